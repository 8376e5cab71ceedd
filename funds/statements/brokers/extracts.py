"""Pure: a broker's report among an import's files, as rows of our tables."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from funds.statements.brokers.accounts import Agreement, BrokerAccount
from funds.statements.brokers.blocks import Block, blocks_of
from funds.statements.brokers.doubts import row_doubts, trade_money_faults
from funds.statements.brokers.instruments import ISIN, Instrument
from funds.statements.brokers.layout import ReportLayout, SectionKind, best_for
from funds.statements.brokers.report import Movement, Report, read_report
from funds.statements.brokers.trades import DealKind, Trade
from funds.statements.client_bank import PaymentDirection
from funds.statements.natures import PaymentNature
from navsite.tables import limits, web_page
from navsite.tables.extracts import Extract
from navsite.tables.grid import Sheet, too_many_rows
from navsite.tables.headers import UnknownHeaders
from navsite.tables.problems import Place, Problem, Problems
from navsite.tables.sheets import Document
from navsite.text import N_, Message, Refusal

_BROKER = re.compile("брокер|broker", re.IGNORECASE)
_INCOME = (PaymentNature.COUPON, PaymentNature.REDEMPTION, PaymentNature.DIVIDEND)
_NO_HOLDINGS = "нет бумаг"
_MARKETS = frozenset({DealKind.SECURITY, DealKind.CURRENCY, DealKind.DERIVATIVE})
#: By table, the columns that are no reason to change a stored row.
_DETAILS = {"broker_trades": ("name", "ticker", "security_kind", "comment"), "bank_payments": ("purpose", "nature")}


@dataclass(frozen=True)
class Listing:
    """What one report covers and lists, to be held against what is stored."""

    KEY: ClassVar[str] = "broker_report"

    fund: str
    accounts: list[str]
    start: dt.date
    end: dt.date
    #: Each one's account, date, number and side.
    trades: set[tuple[Any, ...]]
    #: How many there are of each account, date, direction, amount and number. None if it has no such section.
    payments: Counter[tuple[Any, ...]] | None
    #: Securities, currencies or derivatives, as far as its trades and its table of holdings show.
    markets: frozenset[DealKind] = frozenset()

    def is_of_another_market(self, other: "Listing") -> bool:
        return bool(self.markets and other.markets) and self.markets.isdisjoint(other.markets)


def sheets_of(document: Document) -> list[Sheet]:
    if web_page.is_web_page(document):
        return [web_page.page_sheet(document)]
    return [sheet for sheet in document.sheets if not sheet.hidden]


def blocks_in(sheets: Sequence[Sheet]) -> list[Block]:
    if sum(sheet.count_below(0, limits.RECORDS) for sheet in sheets) > limits.RECORDS:
        raise too_many_rows(limits.RECORDS)
    return [block for sheet in sheets for block in blocks_of(sheet.place, sheet.rows())]


def _opening_blocks(sheets: Sequence[Sheet]) -> list[Block]:
    """Enough to tell a report from a table of a million rows."""
    return [block for sheet in sheets for block in blocks_of(sheet.place, sheet.top)]


def _names_a_broker(sheets: Sequence[Sheet]) -> bool:
    return any(_BROKER.search(cell) for sheet in sheets[:1] for _, cells in sheet.top for cell in cells)


def looks_like_a_report(document: Document, layouts: Sequence[ReportLayout]) -> bool:
    sheets = sheets_of(document)
    blocks = _opening_blocks(sheets)
    several = sum(bool(block.titles and block.header and block.rows) for block in blocks) > 1
    return (
        web_page.is_web_page(document) or (several and _names_a_broker(sheets)) or best_for(blocks, layouts) is not None
    )


def read(
    document: Document, layouts: Sequence[ReportLayout], accounts: Sequence[BrokerAccount]
) -> list[Extract] | None:
    try:
        sheets = sheets_of(document)
    except Refusal:
        if web_page.is_web_page(document) and _BROKER.search(document.head):
            raise
        return None  # it may be another reader's; if not, the same refusal comes again
    if not (web_page.is_web_page(document) or _may_be_one(sheets, layouts)):
        return None
    blocks = blocks_in(sheets)
    if layout := best_for(blocks, layouts):
        report = read_report(sheets, blocks, layout)
        return _Extracts(document.place, report, Agreement(report.heading, accounts)).made()
    if web_page.is_web_page(document) and _names_a_broker(sheets) and any(one.header and one.rows for one in blocks):
        raise UnknownHeaders(N_("This looks like a broker's report in a layout that is not known yet."))
    return None


def _may_be_one(sheets: Sequence[Sheet], layouts: Sequence[ReportLayout]) -> bool:
    return any(layout.section_of(block) for block in _opening_blocks(sheets) for layout in layouts)


class _Extracts:
    def __init__(self, place: Place, report: Report, agreement: Agreement) -> None:
        self.place, self.report, self.agreement = place, report, agreement
        self._found: dict[tuple[str, str], Extract] = {}
        self._seen: Counter[tuple[Any, ...]] = Counter()
        self._faults = trade_money_faults(report)

    def made(self) -> list[Extract]:
        report, agreement = self.report, self.agreement
        self._check_accounts()
        for trade in report.trades:
            self._add("broker_trades", trade.place, self._trade(trade))
        for movement in report.movements:
            if movement.nature is PaymentNature.TRADE:
                self._extract("bank_payments", movement.place).skipped[N_("is booked with its trade")] += 1
            else:
                self._add("bank_payments", movement.place, self._payment(movement))
        for currency, (place, closing) in report.balances.items():
            if agreement.has(currency):
                row = {"account": agreement.account(currency), "date": report.end, "closing": closing}
                self._add("account_balances", place, row)
        for place, instrument, quantity in report.holdings:
            row = {"account": agreement.main, "date": report.end, "instrument": instrument.code, "quantity": quantity}
            self._add("broker_holdings", place, row | instrument._asdict())
        if SectionKind.HOLDINGS in report.sections and not report.holdings:  # or an older report's would stand
            row = {"account": agreement.main, "date": report.end, "instrument": _NO_HOLDINGS, "quantity": 0}
            self._add("broker_holdings", self.place.at(1), row)
        extracts = list(self._found.values()) or [self._extract("broker_trades", self.place)]
        self._remark(extracts[0])
        return extracts

    def _check_accounts(self) -> None:
        """All that are lacking are named at once. A currency with nothing in it needs none."""
        report, problems = self.report, Problems()
        used = {currency for trade in report.trades for currency, amount in trade.cash() if amount}
        used |= {trade.currency for trade in report.trades} | {movement.currency for movement in report.movements}
        for currency in sorted(used | {currency for currency, (_, amount) in report.balances.items() if amount}):
            with problems.catching(self.place):
                self.agreement.account(currency)
        problems.refuse_if_any()

    def _remark(self, extract: Extract) -> None:
        report = self.report
        read_as = Message(
            "A report of {start:date}–{end:date} for the fund {fund}, read by the layout “{name}”.",
            start=report.start,
            end=report.end,
            fund=self.agreement.fund,
            name=report.layout.name,
        )
        extract.notes, extract.mappable, extract.about = [read_as], True, {Listing.KEY: self._listing()}
        if titles := "; ".join(dict.fromkeys(report.passed_over)):
            extract.notes.append(Message("Sections that the layout does not read: {titles}.", titles=titles))
        faults = (Problem(self.place, fault) for fault in self._faults.values())
        extract.warnings = [*report.warnings, *row_doubts(report), *faults]

    def _listing(self) -> Listing:
        report, agreement = self.report, self.agreement
        held = {DealKind.SECURITY} if SectionKind.HOLDINGS in report.sections else set()
        return Listing(
            agreement.fund,
            agreement.accounts,
            report.start,
            report.end,
            {(agreement.account(trade.currency), *trade.identity) for trade in report.trades},
            self._seen if SectionKind.CASH in report.sections else None,
            _MARKETS & ({trade.deal for trade in report.trades} | held),
        )

    def _extract(self, table: str, place: Place) -> Extract:
        as_of = self.report.end if table == "broker_trades" else None
        made = Extract(place.at(None), table, estimated=_DETAILS.get(table, ()), as_of=as_of)
        return self._found.setdefault((table, place.sheet), made)

    def _add(self, table: str, place: Place, row: dict[str, Any]) -> None:
        self._extract(table, place).rows.append((place.row or 0, row | {"fund": self.agreement.fund}))

    def _trade(self, trade: Trade) -> dict[str, Any]:
        account = self.agreement.account
        same = ("number", "date", "settle_date", "deal", "side", "quantity", "price", "amount", "accrued", "commission")
        return {
            **{name: getattr(trade, name) for name in same},
            **trade.instrument._asdict(),
            "account": account(trade.currency),
            "dealt_account": account(trade.dealt_currency) if trade.dealt_currency else None,
            "commission_account": account(trade.commission_currency) if trade.commission else None,
            "settled": str(trade.settled),
            "cancelled": str(trade.cancelled),
            "reported_on": self.report.end,
            "comment": trade.comment[:1000],
        }

    def _payment(self, movement: Movement) -> dict[str, Any]:
        direction = PaymentDirection.IN if movement.amount > 0 else PaymentDirection.OUT
        row = {"account": self.agreement.account(movement.currency), "date": movement.date, "direction": direction}
        row |= {"amount": abs(movement.amount), "number": ""}
        self._seen[identity := tuple(row.values())] += 1
        doubtful = movement.nature is PaymentNature.FEE and movement.currency in self._faults
        nature = PaymentNature.DOUBTFUL_FEE if doubtful else movement.nature
        return row | {"occurrence": self._seen[identity], "nature": nature, "purpose": self._purpose(movement)}

    def _purpose(self, movement: Movement) -> str:
        """The broker names a payer in its own way, so the ISIN that its report gives for that name is added."""

        def named(instrument: Instrument) -> bool:
            names = (re.escape(name) for name in (instrument.name, instrument.ticker) if len(name) > 3)
            return any(re.search(rf"(?<![\w-]){name}(?![\w-])", movement.text) for name in names)

        if movement.nature not in _INCOME or ISIN.search(movement.text):
            return movement.text
        found = {instrument.isin for instrument in self.report.directory if instrument.isin and named(instrument)}
        return f"{movement.text} (ISIN {found.pop()})" if len(found) == 1 else movement.text
