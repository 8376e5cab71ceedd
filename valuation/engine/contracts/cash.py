"""Money on accounts and on its way between them, as claims on banks and brokers."""

from decimal import Decimal

from funds.ledger.balances import balances
from funds.ledger.contracts import Purpose
from funds.ledger.kinds import AccountKind, CounterpartyKind
from funds.ledger.operations import Operation
from funds.ledger.parties import Account, Counterparty
from funds.ledger.positions import Instalment
from navsite.money import ZERO
from navsite.reasons import Phrase
from valuation.engine.book import Book
from valuation.engine.contracts.claims import REVOKED, Claim, flows, overdue_from, revocation
from valuation.engine.contracts.grace import receivable_grace
from valuation.engine.debts import Debt, DebtKind
from valuation.engine.results import Section

BALANCE = Phrase("cash.balance", "Balance at the end of the day: {amount:money} {currency:currency}.")
IN_TRANSIT = Phrase(
    "cash.in_transit",
    "{amount:money} {currency:currency} left the account {source} on {day:date} and has not reached {target}.",
)
KEPT_AT = Phrase("cash.kept_at", "The broker keeps it at {bank}, so the credit risk is that bank's.")
BANK_UNKNOWN = Phrase(
    "cash.bank_unknown",
    "The broker's bank is not known, so the credit risk is taken as the broker's own. "
    "Enter the bank's BIK on the account, and add a bank with that BIK to the counterparties.",
    fix="accounts",
)


def follows_bank(book: Book, account: Account) -> bool:
    return account.kind is AccountKind.BROKER and book.rules.contracts.brokers.risk_of_bank


def brokers_bank(book: Book, account: Account) -> Counterparty | None:
    banks = (row for row in book.inputs.counterparties if row.kind is CounterpartyKind.BANK)
    found = (row for row in banks if row.bik == account.bank_bik) if account.bank_bik else ()
    return min(found, key=lambda row: row.code, default=None)


def account_claim(book: Book, account: Account) -> Claim | None:
    balance: Decimal = book.balances.cash.get(account.code, ZERO)
    if balance <= 0:
        return None
    revoked = revocation(book, account.counterparty)
    then = balances(book.journal, revoked.date).cash.get(account.code, ZERO) if revoked else ZERO
    return claim_on_keeper(book, account, balance, BALANCE, then)


def claim_on_keeper(book: Book, account: Account, balance: Decimal, stated: Phrase, then: Decimal = ZERO) -> Claim:
    """For money kept on an account, or posted from it. `then` is what was kept when the licence was revoked."""
    at_bank = account.kind is AccountKind.BANK
    kind = DebtKind.BANK_ACCOUNT if at_bank else DebtKind.BROKER_ACCOUNT
    section, due = Section.CASH if at_bank else Section.RECEIVABLES, Instalment(None, balance, balance)
    rules, debtor = book.rules.contracts, account.counterparty
    clause = rules.cash.clause if at_bank else rules.brokers.clause or rules.cash.clause
    reasons = [stated(amount=balance, currency=account.currency, clause=clause)]
    if revoked := revocation(book, account.counterparty):
        kind, section = DebtKind.RECEIVABLE, Section.RECEIVABLES
        due = Instalment(revoked.date, balance, max(balance, then))
        reasons.append(REVOKED(day=revoked.date))
    elif follows_bank(book, account):
        bank = brokers_bank(book, account)
        debtor = bank.code if bank else debtor
        reasons.append(KEPT_AT(bank=bank.name, clause=clause) if bank else BANK_UNKNOWN(clause=clause))
    debt = Debt(
        f"account:{account.code}",
        kind,
        debtor,
        account.currency,
        flows([due]),
        balance,
        started_on=due.date or book.date,
        overdue_since=overdue_from(book, due.date),
    )
    return Claim(debt, section, (due,), tuple(reasons), not revoked, at_bank, account=account.code)


def transit_claim(book: Book, transfer: Operation) -> Claim:
    """It is due on the day it left, from whoever keeps the account that it is going to."""
    target, amount = book.accounts[transfer.to_account or ""], transfer.amount or ZERO
    due = (Instalment(transfer.date, amount, amount),)
    grace = receivable_grace(book, Purpose.IN_TRANSIT, transfer.date, transfer.date, transfer.date)
    sent = IN_TRANSIT(
        amount=amount, currency=target.currency, source=transfer.account, day=transfer.date, target=target.code
    )
    debt = Debt(
        f"transit:{transfer.id}",
        DebtKind.RECEIVABLE,
        target.counterparty,
        target.currency,
        flows(due),
        amount,
        transfer.date,
        grace.overdue_since,
        purpose=Purpose.IN_TRANSIT,
    )
    at_bank = target.kind is AccountKind.BANK
    return Claim(debt, Section.RECEIVABLES, due, (sent, *grace.reasons), grace.operational, at_bank)
