"""What cash leaves the fund owing: overdrafts, exchanges not yet settled, and income received early."""

from typing import Any

from funds.ledger.operations import Operation, OperationKind
from navsite.money import ZERO
from navsite.reasons import Phrase
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.cash import BALANCE, BANK_UNKNOWN, brokers_bank, follows_bank
from valuation.engine.contracts.income import Entitlement, entitled, paying_securities
from valuation.engine.contracts.values.basics import Valued, line, line_name
from valuation.engine.debts import DebtKind
from valuation.engine.market.fx import rate
from valuation.engine.results import Line, Section, Side
from valuation.engine.trades import is_valued

OVERDRAFT = Phrase("cash.overdraft", "Overdraft")
OVERDRAWN = Phrase(
    "cash.overdrawn", "The account is overdrawn by {amount:money} {currency:currency}. Is a receipt missing?"
)
EXCHANGE = Phrase("cash.exchange", "Currency bought less currency sold, at official rates")
LEGS = Phrase("cash.exchange_legs", "Settles on {day:date}: {bought:money} RUB to receive, {sold:money} RUB to pay.")
EARLY = Phrase("income.early", "Received before it is due")
NOT_DUE = Phrase("income.not_due", "{received:money} {currency:currency} has come for what is due on {day:date}.")


def value_cash_debts(book: Book, sheet: Sheet) -> None:
    for code, balance in sorted(book.balances.cash.items()):
        if balance < 0:
            _overdraft(book, sheet, code)
        elif balance:
            _check_bank(book, sheet, code)
    deals = (row for row in book.inputs.operations if row.kind is OperationKind.EXCHANGE)
    for deal in sorted((row for row in deals if row.date <= book.date < row.settles_on), key=lambda row: row.id):
        with sheet.valuing(f"trade:{deal.id}"):
            if is_valued(book, deal):
                sheet.add(_exchange(book, deal))
    for code in paying_securities(book):
        with sheet.looking_over(f"security:{code}"):
            for row in entitled(book, code):
                if row.received and row.arises_on > book.date and row.kind is not DebtKind.DIVIDEND:
                    _received_early(book, sheet, row)


def _check_bank(book: Book, sheet: Sheet, code: str) -> None:
    account = book.accounts[code]
    if account.bank_bik and follows_bank(book, account) and not brokers_bank(book, account):
        name = line_name(book, account.counterparty, code)
        sheet.warn(f"account:{code}", BANK_UNKNOWN(clause=book.rules.contracts.brokers.clause), name)


def _overdraft(book: Book, sheet: Sheet, code: str) -> None:
    account, balance = book.accounts[code], book.balances.cash[code]
    key, name = f"account:{code}", line_name(book, account.counterparty, code)
    sheet.warn(key, OVERDRAWN(amount=-balance, currency=account.currency), name)
    valued = Valued(-balance, OVERDRAFT.code, (BALANCE(amount=balance, currency=account.currency),))
    with sheet.valuing(key, name):
        fields: dict[str, Any] = {"name": name, "account": code, "counterparty": account.counterparty}
        sheet.add(line(book, key, Side.LIABILITY, Section.PAYABLES, account.currency, valued, **fields))


def _exchange(book: Book, deal: Operation) -> Line:
    sold, selling = rate(book, book.accounts[deal.account or ""].currency).convert(deal.amount or ZERO)
    bought, buying = rate(book, book.accounts[deal.to_account or ""].currency).convert(deal.to_amount or ZERO)
    clause = book.rules.securities.trades.clause
    return Line(
        key=f"trade:{deal.id}",
        side=Side.ASSET if bought >= sold else Side.LIABILITY,
        section=Section.TRADES,
        value=abs(bought - sold),
        method=EXCHANGE.code,
        name=f"{deal.account} → {deal.to_account}",
        trace=(LEGS(day=deal.settles_on, bought=bought, sold=sold, clause=clause, details=(*buying, *selling)),),
    )


def _received_early(book: Book, sheet: Sheet, row: Entitlement) -> None:
    """The bond's value still holds this sum, so the money is owed back until the due date."""
    valued = Valued(row.received, EARLY.code, (NOT_DUE(received=row.received, currency=row.currency, day=row.date),))
    with sheet.valuing(row.key, row.security.name):
        fields: dict[str, Any] = {"name": row.security.name, "security": row.security.code}
        sheet.add(line(book, row.key, Side.LIABILITY, Section.PAYABLES, row.currency, valued, **fields))
