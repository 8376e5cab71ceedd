"""Fee terms, and what earlier NAVs pass on to this one."""

import datetime as dt
from decimal import Decimal

from funds.ledger.kinds import CapKind, FeePeriod, Recipient
from navsite.money import ZERO
from navsite.records import Record


class FeeRate(Record):
    recipient: Recipient
    date: dt.date
    rate: Decimal
    annual_cap: Decimal | None = None


class FixedFee(Record):
    """A sum for each calendar period, from `date` until the recipient's next row."""

    recipient: Recipient
    date: dt.date
    amount: Decimal
    period: FeePeriod


class PerformanceFee(Record):
    """The manager's fee for the results of the period that ended on `period_end`."""

    period_end: dt.date
    amount: Decimal


class FeeCap(Record):
    """The most that a year may cost the fund, in per cent of average annual NAV."""

    kind: CapKind
    date: dt.date
    rate: Decimal


class OpeningFee(Record):
    """A recipient's fee at the end of `date`, as the books that the fund moved from had it."""

    date: dt.date
    recipient: Recipient
    #: Since the year's start.
    accrued: Decimal
    reserve: Decimal
    payable: Decimal


class EarlierNav(Record, array_like=True):
    date: dt.date
    nav: Decimal


class CarriedPrice(Record, array_like=True):
    """A security's clean price, in its currency and as it is quoted, at one of this fund's NAVs."""

    date: dt.date
    price: Decimal
    level: int
    #: Blank: the security's.
    currency: str = ""
    #: False where the price is a bond's whole value, accrued coupon included.
    accrues: bool = True
    #: It came over a corporate action, and the security has had no price of its own since.
    converted: bool = False


class FeeWorking(Record):
    """The figures of one date's accrual: D, T, ΣN and B, and each group's average rate."""

    length: int
    count: int
    earlier: Decimal
    before: Decimal
    rates: dict[Recipient, Decimal]


class Arisen(Record, array_like=True):
    """A part of a claim, and the NAV date on which it first stood."""

    date: dt.date
    amount: Decimal


class FeeBalances(Record):
    """The fee accounts at the end of a NAV date. Reserves and payables are kept for the manager and for the others."""

    #: This year's accruals for each recipient.
    by_rate: dict[Recipient, Decimal] = {}
    fixed: dict[Recipient, Decimal] = {}
    #: This year's fees that no accrual foresaw: for performance, and invoices with no reserve behind them.
    unaccrued: Decimal = ZERO
    #: Negative where invoices have outrun it.
    reserve: dict[Recipient, Decimal] = {}
    payable: dict[Recipient, Decimal] = {}
    #: What the manager owes for earlier years and disallowed expenses; what it has refunded of this year's excess.
    claim: Decimal = ZERO
    refunded: Decimal = ZERO
    #: Each cap in roubles.
    limits: dict[CapKind, Decimal] = {}
    #: The journal's totals that these balances hold, so that an entry made late is still taken in once.
    booked: dict[str, Decimal] = {}
    #: For the fee screen: what each group accrued on the date, and from what.
    accruals: dict[Recipient, Decimal] = {}
    working: FeeWorking | None = None
    #: All that the manager owes for costs above the caps, oldest first.
    arisen: tuple[Arisen, ...] = ()
    #: By contract: the roubles of an unpaid expense that are above the cap, and so no debt of the fund.
    unrecognised: dict[str, Decimal] = {}


class RepoRisk(Record, array_like=True):
    """An unrated borrower's annual PD and its LGD, as the NAV of `date` fixed them."""

    date: dt.date
    pd: Decimal
    lgd: Decimal


class Carried(Record):
    """What a NAV hands to the fund's next one."""

    date: dt.date
    prices: dict[str, CarriedPrice] = {}
    fees: FeeBalances | None = None
    #: By contract.
    repo_risks: dict[str, RepoRisk] = {}
    #: By line: the stages by which it stood written down.
    write_downs: dict[str, tuple[str, ...]] = {}
