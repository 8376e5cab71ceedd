"""What the engine returns."""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal

from msgspec.structs import replace

from funds.rules.credit.signs import Stage
from navsite.money import ONE
from navsite.reasons import Reason
from navsite.records import Record
from navsite.text import N_, Labelled
from valuation.engine.facts.history import Carried


class Side(Labelled):
    ASSET = "asset", N_("Asset")
    LIABILITY = "liability", N_("Liability")


class Section(Labelled):
    """The headings that a NAV's lines stand under, in order."""

    CASH = "cash", N_("Cash")
    DEPOSITS = "deposits", N_("Deposits in banks")
    SECURITIES = "securities", N_("Securities")
    PROPERTY = "property", N_("Property and rights")
    LOANS = "loans", N_("Loans and repos")
    TRADES = "trades", N_("Unsettled trades and derivatives")
    INCOME = "income", N_("Income due on securities")
    RECEIVABLES = "receivables", N_("Receivables")
    PAYABLES = "payables", N_("Payables")
    FEES = "fees", N_("Fees and their reserve")
    UNITS = "units", N_("Owed on units")


class CreditFigures(Record):
    """What is owed and how risky it is. Amounts are in the line's currency, and rates are fractions."""

    face: Decimal
    #: None where the ruleset has no stages.
    stage: Stage | None = None
    #: Calendar days since its oldest unpaid flow fell due, grace or no grace.
    days_late: int = 0
    #: Annual, lateness included; an individual's cost of risk. None where no adjustment was made.
    pd: Decimal | None = None
    lgd: Decimal | None = None
    #: After discounts.
    collateral: Decimal | None = None


class Line(Record, kw_only=True):
    key: str
    side: Side
    section: Section
    #: In roubles, and not negative.
    value: Decimal
    #: The code of the phrase, with no figures, that names the method.
    method: str
    #: What users called the thing; blank where the key says it all.
    name: str = ""
    level: int | None = None
    currency: str = "RUB"
    fx_rate: Decimal = ONE
    #: The value in `currency`, where that is not the rouble.
    amount: Decimal | None = None
    quantity: Decimal | None = None
    #: Clean, and as the security is quoted: a bond's in per cent of its outstanding face.
    price: Decimal | None = None
    #: The day that the price is of, where that is not the NAV date.
    price_date: dt.date | None = None
    #: Accrued coupon per bond.
    accrued: Decimal | None = None
    #: Of `value`, in roubles: accrued coupon or interest. And what credit risk or lateness has taken off it.
    interest: Decimal | None = None
    impairment: Decimal | None = None
    credit: CreditFigures | None = None
    account: str | None = None
    security: str | None = None
    contract: str | None = None
    counterparty: str | None = None
    #: The judgements that the value rests on.
    judgements: tuple[int, ...] = ()
    trace: tuple[Reason, ...] = ()
    #: What a derivative's line adds up: cash collateral, pledged securities and the position. Without reasons.
    parts: tuple["Line", ...] = ()

    @property
    def signed(self) -> Decimal:
        return self.value if self.side is Side.ASSET else -self.value


def itemised(lines: Iterable[Line]) -> Iterator[Line]:
    """With each line that has parts replaced by them, under its key."""
    for line in lines:
        yield from [replace(part, key=line.key) for part in line.parts] or [line]


class Problem(Record):
    """Why a line has no value, or as a warning what deserves a look. `reason.details` holds what was tried."""

    key: str
    reason: Reason
    name: str = ""


class Transfer(Record, array_like=True):
    """One side of money that passed between a pension fund's portfolios."""

    portfolio: str
    id: str
    date: dt.date
    currency: str
    #: Negative for what left.
    amount: Decimal
    #: On the NAV date, if it is known.
    fx_rate: Decimal | None
    #: Entered as opening cash, which need not have come from another portfolio.
    opening: bool


class Totals(Record):
    assets: Decimal | None = None
    liabilities: Decimal | None = None
    nav: Decimal | None = None
    units: Decimal | None = None
    unit_price: Decimal | None = None
    average_nav: Decimal | None = None

    @staticmethod
    def of(source: object) -> "Totals":
        """From a result or a stored NAV."""
        return Totals(*(getattr(source, name) for name in Totals.__struct_fields__))


class Result(Totals, kw_only=True):
    """With any problem the NAV is blocked, and has lines but no totals."""

    lines: tuple[Line, ...]
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    #: The working of the totals.
    trace: tuple[Reason, ...] = ()
    carried: Carried | None = None
    #: A pension portfolio's, for the total to match.
    transfers: tuple[Transfer, ...] | None = None

    @property
    def complete(self) -> bool:
        return not self.problems
