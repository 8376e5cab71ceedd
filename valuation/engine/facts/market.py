"""Market facts. Rates are in per cent a year; bond prices in per cent of the outstanding face."""

import datetime as dt
from decimal import Decimal

from funds.rules.ratings import Agency, Outlook
from navsite.records import Record
from navsite.text import N_, Labelled


class Quote(Record, array_like=True, gc=False):
    """One security's results of one day on a venue's main board."""

    date: dt.date
    security: str
    venue: str
    trades: int | None = None
    volume: Decimal | None = None
    value: Decimal | None = None
    low: Decimal | None = None
    high: Decimal | None = None
    close: Decimal | None = None
    waprice: Decimal | None = None
    market_price2: Decimal | None = None
    bid: Decimal | None = None
    offer: Decimal | None = None
    #: Blank: the security's.
    currency: str = ""
    #: Deals on the negotiated boards, which count only where a ruleset says.
    negotiated_trades: int | None = None
    negotiated_volume: Decimal | None = None
    negotiated_value: Decimal | None = None
    #: A derivative's settlement price.
    clearing_price: Decimal | None = None


class Listing(Record, array_like=True):
    """A security has had a quote row on a venue by the NAV date, perhaps before the quotes in the inputs."""

    security: str
    venue: str


class VenueDay(Record, array_like=True):
    """Something was loaded from a venue for this day, for any security."""

    venue: str
    date: dt.date


class VenueClosure(Record):
    venue: str
    date: dt.date


class Price(Record, gc=False):
    date: dt.date
    security: str
    source: str
    price: Decimal
    score: Decimal | None = None
    #: The number, in the source's own methodology, of the method that gave it.
    method: int | None = None


class Unpriced(Record):
    """From this day until its next price, the source has none for the security."""

    date: dt.date
    security: str
    source: str


class Unloaded(Record):
    """Days for which what was loaded from a venue says nothing of this security."""

    security: str
    venue: str
    dates: tuple[dt.date, ...]


class LastPrice(Record, array_like=True):
    """The last day by the NAV date on which a source priced a security."""

    security: str
    source: str
    date: dt.date


class SourceLoaded(Record, array_like=True):
    """A source's prices were loaded for this day, for any security."""

    source: str
    date: dt.date


class MissingBoard(Record, array_like=True):
    """The day's files have the security on a quieter board, and lack the one that was lately its busiest."""

    security: str
    date: dt.date
    board: str


class Coverage(Record):
    """What tells data that are not loaded from data that do not exist."""

    unloaded: tuple[Unloaded, ...] = ()
    last_prices: tuple[LastPrice, ...] = ()
    source_days: tuple[SourceLoaded, ...] = ()
    #: Days whose files from the home exchange have no negotiated board. Only where the rules count those.
    without_negotiated: tuple[dt.date, ...] = ()
    missing_boards: tuple[MissingBoard, ...] = ()


class BondDay(Record, array_like=True, gc=False):
    """The exchange's accrued coupon and outstanding face of one bond."""

    date: dt.date
    security: str
    accrued: Decimal | None = None
    face_value: Decimal | None = None
    #: Of the board that gave `accrued`. Blank: the security's.
    currency: str = ""
    #: The day whose official rate turned it into that currency. Blank: `date`.
    converted_on: dt.date | None = None


class IndexValue(Record, array_like=True, rename={"yield_": "yield"}):
    """An index's day. A reference rate such as SOFR is an index with only a yield."""

    date: dt.date
    code: str
    close: Decimal | None = None
    yield_: Decimal | None = None


class GCurve(Record, array_like=True):
    date: dt.date
    b1: Decimal
    b2: Decimal
    b3: Decimal
    t1: Decimal
    g1: Decimal
    g2: Decimal
    g3: Decimal
    g4: Decimal
    g5: Decimal
    g6: Decimal
    g7: Decimal
    g8: Decimal
    g9: Decimal


class CurvePoint(Record, array_like=True):
    """A published point of a state's yield curve in a foreign currency."""

    date: dt.date
    currency: str
    country: str
    years: Decimal
    rate: Decimal


class FxRate(Record):
    """`nominal` of `currency` cost `rate` of `base`, from `date`."""

    date: dt.date
    currency: str
    rate: Decimal
    nominal: int = 1
    base: str = "RUB"


class KeyRate(Record):
    date: dt.date
    rate: Decimal


class BankRateKind(Labelled):
    DEPOSIT = "deposit", N_("Deposits")
    LOAN = "loan", N_("Loans")


class BankRate(Record, array_like=True):
    month: dt.date
    published_on: dt.date
    kind: BankRateKind
    currency: str
    days_from: int
    rate: Decimal
    days_to: int | None = None


class RepoRate(Record):
    """The exchange's day in repos against one security, for terms from `days_from` to `days_to`."""

    date: dt.date
    security: str
    days_from: int
    low: Decimal
    high: Decimal
    last: Decimal
    days_to: int | None = None


class Haircut(Record):
    """The clearing house's discount on a security that it takes as collateral, in per cent."""

    date: dt.date
    security: str
    discount: Decimal


class CountryPremium(Record):
    """A country's risk premium in per cent, in force from its date."""

    date: dt.date
    country: str
    premium: Decimal


class Rating(Record):
    #: A counterparty's or a security's code.
    subject: str
    agency: Agency
    date: dt.date
    rating: str
    outlook: Outlook | None = None
    #: Of the debts that an issue's rating is for. Blank: any.
    currency: str = ""


class DefaultRate(Record):
    agency: Agency
    date: dt.date
    rating: str
    pd: Decimal
