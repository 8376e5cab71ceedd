"""Pure: a trade, from its row in a report."""

import datetime as dt
import re
from dataclasses import dataclass
from decimal import Decimal

from funds.statements.brokers.instruments import Instrument, currency_code
from funds.statements.brokers.layout import ReportColumn, SectionKind, TradeSide, TradeStatus
from funds.statements.brokers.rows import ReportRow
from navsite.money import HUNDRED, ZERO, r2
from navsite.tables.problems import Place, refusal_at
from navsite.text import N_, Labelled, Message

C = ReportColumn
_REPO = re.compile(r"\b(репо|repo|своп|swap)\b", re.IGNORECASE)
_CANCELLED = re.compile(r"\b(отмен|аннул|сторн|расторг|расторж|cancel)", re.IGNORECASE)
_USUAL_FACES = (100, 500, 1000, 10_000, 100_000)
_KOPECK = Decimal("0.01")


class DealKind(Labelled):
    SECURITY = "security", N_("In a security")
    CURRENCY = "currency", N_("In a currency")
    DERIVATIVE = "derivative", N_("In a future or an option")
    REPO = "repo", N_("A leg of a repo or a swap")
    FREE = "free", N_("Paid and delivered on different days")


@dataclass
class Trade:
    place: Place
    number: str
    date: dt.date
    settle_date: dt.date
    settled: bool
    deal: DealKind
    side: TradeSide
    instrument: Instrument
    quantity: Decimal
    price: Decimal | None
    #: All that changes hands, accrued coupon included. None for a derivative.
    amount: Decimal | None
    accrued: Decimal
    currency: str
    commission: Decimal
    commission_currency: str
    comment: str
    #: The price showed that the amount's header is wrong about the accrued coupon.
    header_overruled: bool = False
    cancelled: bool = False

    @property
    def identity(self) -> tuple[dt.date, str, TradeSide]:
        return self.date, self.number, self.side

    @property
    def dealt_currency(self) -> str:
        pair = self.instrument.currencies if self.deal is not DealKind.DERIVATIVE else None
        return pair[0] if pair else ""

    def cash(self) -> list[tuple[str, Decimal]]:
        """What it does to each currency when it settles."""
        sign = 1 if self.side is TradeSide.BUY else -1
        dealt = [(self.dealt_currency, sign * self.quantity)] if self.dealt_currency else []
        return [(self.currency, -sign * (self.amount or ZERO)), (self.commission_currency, -self.commission), *dealt]


def read_trade(row: ReportRow, end: dt.date) -> Trade:
    """`end` is the report's last day."""
    section, instrument = row.table.section, row.instrument
    row.needed(C.NAME, instrument.code)
    derivative = section.holds is SectionKind.DERIVATIVES
    date = row.needed(C.DATE, row.day(C.DATE))
    settle_date = date if derivative else row.needed(C.SETTLE_DATE, row.day(C.SETTLE_DATE))
    side, quantity = _side_and_quantity(row)
    pair = None if derivative else instrument.currencies
    currency, price = row.currency(pair[1] if pair else ""), row.figure(C.PRICE)
    accrued = abs(row.figure(C.ACCRUED) or ZERO)
    amount, overruled = (None, False) if derivative else _amount(row, quantity * (price or ZERO), accrued)
    settled = section.holds is not SectionKind.UNSETTLED and settle_date <= end
    status = row.meaning(C.STATUS, row.table.layout.statuses) if row.has(C.STATUS) else None
    cancelled = status is TradeStatus.CANCELLED or _reads_as_cancelled(row, side)
    settled = not cancelled and (status is TradeStatus.SETTLED if status else settled)
    return Trade(
        row.place(),
        row.needed(C.NUMBER, row.text(C.NUMBER).replace(" ", "-")),
        date,
        settle_date,
        settled,
        _deal(
            row, settle_date, DealKind.DERIVATIVE if derivative else DealKind.CURRENCY if pair else DealKind.SECURITY
        ),
        side,
        instrument,
        quantity,
        price,
        amount,
        r2(accrued),
        currency,
        r2(sum((abs(Decimal(value)) for value in row.values(C.COMMISSION).values()), ZERO)),
        currency_code(row.text(C.COMMISSION_CURRENCY)) or section.commission_currency or currency,
        row.text(C.COMMENT),
        overruled,
        cancelled,
    )


def _remarks(row: ReportRow) -> tuple[str, ...]:
    return *row.table.block.titles[:1], row.group, row.text(C.SIDE), row.text(C.COMMENT)


def _reads_as_cancelled(row: ReportRow, side: TradeSide) -> bool:
    """By its words; or it is a purchase of less than nothing, which takes another back."""
    negative = any((row.figure(column) or ZERO) < 0 for column in (C.QUANTITY, C.SIGNED_QUANTITY))
    return (negative and side is TradeSide.BUY) or any(map(_CANCELLED.search, _remarks(row)))


def _side_and_quantity(row: ReportRow) -> tuple[TradeSide, Decimal]:
    column = C.SIGNED_QUANTITY if row.has(C.SIGNED_QUANTITY) else C.QUANTITY
    quantity = row.needed(column, row.figure(column))
    if not quantity:
        raise refusal_at(row.place(column), Message("The trade's quantity is zero."))
    if row.has(C.SIDE):
        return row.meaning(C.SIDE, row.table.layout.sides), abs(quantity)
    return TradeSide.BUY if quantity > 0 else TradeSide.SELL, abs(quantity)


def _deal(row: ReportRow, settle_date: dt.date, otherwise: DealKind) -> DealKind:
    marked = any(text.strip("0.,%") for text in row.texts(C.REPO))
    if marked or any(map(_REPO.search, _remarks(row))):
        return DealKind.REPO
    return otherwise if row.day(C.DELIVERY_DATE) in (None, settle_date) else DealKind.FREE


def _amount(row: ReportRow, per_cents: Decimal, accrued: Decimal) -> tuple[Decimal, bool]:
    """With accrued coupon; and whether the header was overruled, since only the other reading fits a usual face."""
    column = C.AMOUNT if row.has(C.AMOUNT) else C.CLEAN_AMOUNT
    stated = abs(row.needed(column, row.figure(column)))
    said, other = (stated, stated + accrued) if column is C.AMOUNT else (stated + accrued, stated)

    def fits(whole: Decimal) -> bool:
        return any(abs(per_cents * face / HUNDRED + accrued - whole) <= _KOPECK for face in _USUAL_FACES)

    overruled = bool(per_cents) and fits(other) and not fits(said)
    return r2(other if overruled else said), overruled
