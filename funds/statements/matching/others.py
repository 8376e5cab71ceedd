"""Money for units, fees, transfers between the fund's own accounts, and the bank's own charges."""

from collections.abc import Iterator
from decimal import Decimal

from funds.ledger.kinds import Recipient
from funds.ledger.operations import Operation, OperationKind
from funds.statements.matching.books import Books, Clue, Payment, Proposal, agreeing
from navsite.money import ZERO, total

_K = OperationKind
#: Units, and not the fund's own name, in which they are an adjective.
_UNITS = r"\bпа(й|я|и|ев|ёв)\b"
_RECIPIENTS = {
    Recipient.MANAGER: r"управляющ|\bУК\b",
    Recipient.DEPOSITARY: "депозитар",
    Recipient.REGISTRAR: "регистратор|реестр",
    Recipient.AUDITOR: "аудит",
    Recipient.APPRAISER: "оценщик|оценк",
    Recipient.EXCHANGE: r"\bбирж[аеи]\b",
    Recipient.OTHERS: r"депозитар|регистратор|реестр|аудит|оценщик|оценк|\bбирж[аеи]\b",
}
_WORDED = frozenset({Clue.WORDING})


def proposals(books: Books, payment: Payment) -> Iterator[Proposal]:
    yield from _transfers(books, payment)
    if payment.says(_UNITS):
        yield from _units(books, payment)
    if not payment.incoming:
        yield from _fees(books, payment)
    if payment.says("процент.*остат" if payment.incoming else "комисси"):
        yield Proposal(_K.INCOME if payment.incoming else _K.EXPENSE, _WORDED)


def _transfers(books: Books, payment: Payment) -> Iterator[Proposal]:
    """A broker keeps its clients' money in one account, so only the INN or the purpose tells whose it is."""
    for code, account in books.accounts.items():
        if code == payment.account or account.currency != books.accounts[payment.account].currency:
            continue
        clues = agreeing(
            account=account.number and account.number == payment.party_account,
            inn=account.at_broker and account.inn and account.inn == payment.inn,
            name=account.at_broker and payment.names(account.number),
        )
        if clues:
            sure = Clue.ACCOUNT in clues and payment.date > books.opened_on(code)
            yield Proposal(_K.TRANSFER, clues, sure, other_account=code)


def _owed(raised: list[Operation], settled: list[Operation], amount: Decimal) -> bool:
    """Whether the amount is all that is owed, or one debt that has not been paid as it stands."""
    debts, paid = ([row.amount or ZERO for row in rows] for rows in (raised, settled))
    left = total(debts) - total(paid)
    return amount == left or (amount < left and debts.count(amount) > paid.count(amount))


def _units(books: Books, payment: Payment) -> Iterator[Proposal]:
    if payment.says(r"собственн\w+ (денежн\w+ )?средств"):
        yield Proposal(_K.MANAGER_LOAN if payment.incoming else _K.MANAGER_LOAN_REPAID, _WORDED)
    elif payment.says("обмен"):
        yield Proposal(_K.UNITS_EXCHANGE_RECEIVED if payment.incoming else _K.UNITS_EXCHANGE_PAID, _WORDED)
    elif payment.incoming:
        # The fund may itself hold units of another, whose redemption or income is worded much the same.
        if not payment.says("погашени|компенсаци|доход|возврат|продаж"):
            yield Proposal(_K.SUBSCRIPTION, _WORDED, payment.says("оплат|приобретени|выдач|покупк"))
    elif payment.says(r"^(\w+ )?(налог|НДФЛ)"):
        yield Proposal(_K.HOLDER_TAX_PAID, _WORDED)
    elif payment.says("погашени|компенсаци"):
        raised = books.filed("", _K.UNITS_REDEEMED, _K.OPENING_TO_PAY)
        fits = _owed(raised, books.filed("", _K.REDEMPTION_PAID), payment.amount)
        yield Proposal(_K.REDEMPTION_PAID, agreeing(wording=True, amount=fits), fits)
    elif payment.says("возврат"):
        yield Proposal(_K.SUBSCRIPTION_RETURNED, _WORDED)
    elif payment.says("доход"):
        yield Proposal(_K.HOLDER_INCOME_PAID, _WORDED)


def _fees(books: Books, payment: Payment) -> Iterator[Proposal]:
    """The manager's name is in every purpose that names the fund, so wording alone needs the word for a fee."""
    is_fee = payment.says("вознагражд|услуг")
    for recipient, pattern in _RECIPIENTS.items():
        invoices = books.filed(recipient, _K.FEE_INVOICE)
        to_depositary = books.depositary_inn and payment.inn == books.depositary_inn
        clues = agreeing(
            amount=_owed(invoices, books.filed(recipient, _K.FEE_PAYMENT), payment.amount),
            inn=to_depositary and recipient in (Recipient.DEPOSITARY, Recipient.OTHERS),
            wording=is_fee and payment.says(pattern),
        )
        if clues and (invoices or recipient is not Recipient.OTHERS):
            yield Proposal(_K.FEE_PAYMENT, clues, Clue.AMOUNT in clues and len(clues) > 1, recipient=recipient)
