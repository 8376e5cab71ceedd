"""Where the presets differ, as the manual of methods gives it. The presets' own files are not read."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from simulation.lives.model.days import DAY, next_working, working_after


class Grace(NamedTuple):
    days: int
    working: bool = True

    def last_day(self, due: dt.date) -> dt.date:
        start = next_working(due)
        return working_after(start, self.days) if self.working else start + DAY * self.days


NO_GRACE, _SEVEN = Grace(0), Grace(7)


@dataclass(frozen=True, kw_only=True)
class Rulebook:
    preset: str
    fund_kind: str
    monthly: bool = False
    fees: Literal["simple", "solved", "payable", "none"]

    #: The order of level-1 prices on a Russian venue, and on a foreign one.
    at_home: tuple[str, ...]
    abroad: tuple[str, ...] = ("bid in range", "close")
    #: The source that prices an unlisted eurobond.
    vendor: str = "BGN"
    corporate_bonds_by_vendor: bool = False
    unit_value_of_day_before: bool = False
    accrued_converted_per_bond: bool = False
    certificates_as_deposits: bool = False
    options_on_exchange: bool = False

    #: An unsettled deal has a line if it settles at least this many working days after its date.
    deals_from: int = 0
    accrued_at_settlement: bool = False

    coupon_grace: Grace = _SEVEN
    redemption_grace: Grace = _SEVEN
    dividend_working_days: int = 25
    dividends_net: bool = False
    waits_for_declaration: bool = False
    foreign_from_ex_date: bool = False

    deposits: Literal["volatility", "fifth", "points", "amortised"]
    credit_model: bool = False
    repos_by_market: bool = False
    discounts_long_claims: bool = False
    discounts_long_debts: bool = False

    @property
    def pension(self) -> bool:
        return self.fund_kind == "pension"


_OPEN_BOND = Rulebook(
    preset="open-bond",
    fund_kind="open",
    fees="solved",
    at_home=("waprice in spread", "close"),
    accrued_converted_per_bond=True,
    certificates_as_deposits=True,
    coupon_grace=Grace(7, working=False),
    redemption_grace=Grace(7, working=False),
    dividends_net=True,
    waits_for_declaration=True,
    foreign_from_ex_date=True,
    deposits="volatility",
    credit_model=True,
    repos_by_market=True,
    discounts_long_debts=True,
)
RULEBOOKS = (
    _OPEN_BOND,
    Rulebook(
        preset="closed-real-estate",
        fund_kind="closed",
        monthly=True,
        fees="payable",
        at_home=("bid in range", "waprice in spread", "close"),
        accrued_at_settlement=True,
        dividends_net=True,
        deposits="volatility",
        credit_model=True,
        discounts_long_debts=True,
    ),
    Rulebook(
        preset="fund-of-funds",
        fund_kind="open",
        fees="simple",
        at_home=("bid in range", "close"),
        unit_value_of_day_before=True,
        options_on_exchange=True,
        deals_from=5,
        coupon_grace=Grace(30, working=False),
        redemption_grace=Grace(10, working=False),
        dividend_working_days=10,
        waits_for_declaration=True,
        deposits="fifth",
    ),
    Rulebook(
        preset="money-market",
        fund_kind="closed",
        monthly=True,
        fees="solved",
        at_home=("close",),
        abroad=("close",),
        corporate_bonds_by_vendor=True,
        unit_value_of_day_before=True,
        certificates_as_deposits=True,
        deposits="points",
        discounts_long_claims=True,
    ),
    Rulebook(
        preset="pension-reserves",
        fund_kind="pension",
        fees="none",
        at_home=("market price clamped",),
        abroad=(),
        vendor="BVAL",
        certificates_as_deposits=True,
        options_on_exchange=True,
        deals_from=3,
        coupon_grace=Grace(10),
        waits_for_declaration=True,
        deposits="amortised",
    ),
    replace(_OPEN_BOND, preset="current", vendor="NSD", options_on_exchange=True),
)
