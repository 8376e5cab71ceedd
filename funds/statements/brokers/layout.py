"""Pure: a broker's layout as data. It names the report's sections, their headers, and the broker's words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
import yaml

from funds.statements.brokers.blocks import Block, filled, key, stem
from funds.statements.natures import PaymentNature
from navsite.text import N_, Labelled


class SectionKind(Labelled):
    TRADES = "trades", N_("Trades in securities or currency")
    UNSETTLED = "unsettled", N_("Trades that are not settled yet")
    DERIVATIVES = "derivatives", N_("Trades in futures and options")
    CASH = "cash", N_("Movements of money")
    BALANCES = "balances", N_("Closing balances of money")
    HOLDINGS = "holdings", N_("Closing balances of securities")
    DIRECTORY = "directory", N_("List of securities with their codes")
    MOVES = "moves", N_("Movements of securities")
    NOTHING = "nothing", N_("Nothing to read")


class ReportColumn(Labelled):
    NUMBER = "number", N_("Trade number")
    DATE = "date", N_("Date")
    SETTLE_DATE = "settle_date", N_("Settlement date")
    DELIVERY_DATE = "delivery_date", N_("Date of delivery, if it may differ")
    STATUS = "status", N_("Status of the trade")
    SIDE = "side", N_("Purchase or sale")
    NAME = "name", N_("Name of the instrument")
    ISIN = "isin", N_("ISIN")
    TICKER = "ticker", N_("Ticker or registration number")
    KIND = "kind", N_("Kind of security")
    QUANTITY = "quantity", N_("Quantity")
    SIGNED_QUANTITY = "signed_quantity", N_("Quantity, with a minus for a sale")
    PRICE = "price", N_("Price")
    AMOUNT = "amount", N_("Amount with accrued coupon")
    CLEAN_AMOUNT = "clean_amount", N_("Amount without accrued coupon")
    ACCRUED = "accrued", N_("Accrued coupon of the trade")
    CURRENCY = "currency", N_("Currency")
    COMMISSION = "commission", N_("Commission")
    COMMISSION_CURRENCY = "commission_currency", N_("Currency of the commission")
    REPO = "repo", N_("Filled only for a repo or a swap")
    DESCRIPTION = "description", N_("Kind of movement")
    COMMENT = "comment", N_("Broker's comment")
    SIGNED_AMOUNT = "signed_amount", N_("Amount, with a minus for money out")
    IN_CURRENCY = "in_currency", N_("Amount in the currency that heads the column")
    CREDIT = "credit", N_("Money in")
    DEBIT = "debit", N_("Money out")
    CLOSING = "closing", N_("Closing balance")


class TradeSide(Labelled):
    BUY = "buy", N_("Bought")
    SELL = "sell", N_("Sold")


class TradeStatus(Labelled):
    SETTLED = "settled", N_("The trade is settled")
    UNSETTLED = "unsettled", N_("The trade is not settled")
    CANCELLED = "cancelled", N_("The trade is cancelled")


_NAMES = "name isin ticker"
_DEAL = f"number, date, side signed_quantity, quantity signed_quantity, {_NAMES}"
_TRADE = (
    f"{_DEAL}, settle_date, amount clean_amount",
    "delivery_date status kind price accrued currency commission commission_currency repo comment",
)
#: For each kind of section, the columns that it needs (any one between commas), and the others that it reads.
_COLUMNS = {
    SectionKind.TRADES: _TRADE,
    SectionKind.UNSETTLED: _TRADE,
    SectionKind.DERIVATIVES: (_DEAL, "price currency commission commission_currency comment"),
    SectionKind.CASH: ("date, description, signed_amount in_currency credit debit", "currency comment"),
    SectionKind.BALANCES: ("closing", "currency"),
    SectionKind.HOLDINGS: (f"{_NAMES}, quantity", "kind"),
    SectionKind.DIRECTORY: ("name, isin", "ticker kind"),
}
#: Several headers may mean one of these.
REPEATABLE = (ReportColumn.COMMISSION, ReportColumn.COMMENT, ReportColumn.REPO, ReportColumn.IN_CURRENCY)


def needed_columns(kind: SectionKind) -> list[list[ReportColumn]]:
    groups = _COLUMNS[kind][0].split(",") if kind in _COLUMNS else []
    return [list(map(ReportColumn, group.split())) for group in groups]


def columns_of(kind: SectionKind) -> list[ReportColumn]:
    names = " ".join(_COLUMNS.get(kind, ())).replace(",", " ").split()
    return [column for column in ReportColumn if column in names]


@dataclass(frozen=True)
class Section:
    #: Compared by `stem`. If blank, any table with these headers is the section.
    title: str
    holds: SectionKind
    #: The headers that are read. A report that lacks one is refused.
    columns: dict[str, ReportColumn] = field(default_factory=dict)
    #: For rows that name none. A commission with neither is in the trade's currency.
    currency: str = ""
    commission_currency: str = ""
    #: If given, only the rows with this cell are read.
    only: str = ""

    def missing(self, block: Block) -> list[str]:
        """Which currencies have a column depends on the client."""
        fixed = (header for header, column in self.columns.items() if column is not ReportColumn.IN_CURRENCY)
        return [header for header in fixed if block.position(header) is None]

    def is_titled(self, block: Block) -> bool:
        """Headers confirm a title that is further off. A section with none to read may go by a header instead."""
        if self.columns:
            titles = block.titles or block.inherited
        else:
            titles = block.titles[:1]
            titles += [cell for cells in block.header[:1] for cell in filled(cells)]
        return bool(self.title) and key(stem(self.title)) in (key(stem(title)) for title in titles)


@dataclass(frozen=True)
class ReportLayout:
    name: str
    #: Where two state a closing balance of one currency, the earlier is taken.
    sections: tuple[Section, ...]
    sides: dict[str, TradeSide] = field(default_factory=dict)
    statuses: dict[str, TradeStatus] = field(default_factory=dict)
    #: Words within a movement's description and comment, and what they make it. The longest that is found decides.
    movements: dict[str, PaymentNature] = field(default_factory=dict)
    #: How rows of totals begin, besides the usual words.
    totals: tuple[str, ...] = ()

    def section_of(self, block: Block) -> Section | None:
        """The section that the table is; it may lack some of its headers."""
        titled = [section for section in self.sections if section.is_titled(block)]
        untitled = (section for section in self.sections if not section.title)
        whole = (section for section in (*titled, *untitled) if section.columns and not section.missing(block))
        partly = (section for section in titled if 2 * len(section.missing(block)) < len(section.columns))
        return next(whole, None) or next(partly, None) or next((one for one in titled if not one.columns), None)

    def fit(self, blocks: Sequence[Block]) -> tuple[int, int]:
        """How many tables it reads, and how many it knows. Nothing if that is too little to know a report by."""
        found = [(block, section) for block in blocks if (section := self.section_of(block))]
        read = sum(bool(section.columns) and not section.missing(block) for block, section in found)
        return (read, len(found)) if read and len(found) >= min(2, len(self.sections)) else (0, 0)

    def phrase_in(self, text: str) -> str:
        folded = key(text)
        return max((phrase for phrase in self.movements if key(phrase) and key(phrase) in folded), key=len, default="")

    def nature_of(self, text: str) -> PaymentNature:
        return self.movements.get(self.phrase_in(text), PaymentNature.OTHER)

    def as_document(self) -> dict[str, Any]:
        document: dict[str, Any] = msgspec.to_builtins(self)
        return document


def from_document(document: Any) -> ReportLayout:
    return msgspec.convert(document, ReportLayout)


@cache
def built_in() -> tuple[ReportLayout, ...]:
    files = sorted(Path(__file__).with_name("layouts").glob("*.yaml"))
    return tuple(from_document(yaml.safe_load(file.read_text("utf-8"))) for file in files)


def best_for(blocks: Sequence[Block], layouts: Iterable[ReportLayout]) -> ReportLayout | None:
    """Of equally good ones, the first."""
    best = max(layouts, key=lambda layout: layout.fit(blocks), default=None)
    return best if best and any(best.fit(blocks)) else None
