"""How fees accrue. Their rates, sums and caps are the fund's own data."""

from pydantic import ConfigDict, Field

from funds.ledger.kinds import Recipient
from funds.rules.base import Rule
from navsite.text import N_, Labelled


class FeeFormula(Labelled):
    NONE = "none", N_("No accrual: a fee is owed when invoiced")
    SIMPLE_RESERVE = "simple_reserve", N_("A reserve, from NAV before the accrual")
    SOLVED_RESERVE = "solved_reserve", N_("A reserve, from NAV solved for the accrual")
    PAYABLE = "payable", N_("A payable, with no reserve")


class AccrualDay(Labelled):
    NAV_DATES = "nav_dates", N_("Every NAV date")
    WORKING_DAYS = "working_days", N_("Every working day")
    LAST_WORKING_DAY = "last_working_day_of_month", N_("The last working day of the month")


class FixedAccrual(Labelled):
    BY_CALENDAR_DAYS = "by_calendar_days", N_("By calendar days, and in full on the period's last working day")
    IN_FULL = "in_full", N_("In full at the period's first accrual")


class FeeRules(Rule):
    model_config = ConfigDict(title=N_("Fees"))

    formula: FeeFormula = Field(FeeFormula.NONE, title=N_("Fee formula"))
    accrues_on: AccrualDay = Field(AccrualDay.NAV_DATES, title=N_("Days of accrual"))
    payable_at_once: list[Recipient] = Field([], title=N_("Recipients whose reserve becomes a payable at once"))
    fixed_fees: FixedAccrual = Field(FixedAccrual.BY_CALENDAR_DAYS, title=N_("Accrual of fixed fees"))
    performance_fee_day: int = Field(
        5, ge=1, le=20, title=N_("Working day of the next month on which a performance fee is recognised")
    )
    excess_in_next_year: bool = Field(False, title=N_("Expenses above the cap become a claim only in the next year"))
    unpaid_excess_unrecognised: bool = Field(
        False, title=N_("An unpaid expense above the cap is not recognised, and gives no claim")
    )
    payable_clause: str = Field("", title=N_("Clause on fees payable"))
    fixed_clause: str = Field("", title=N_("Clause on fixed fees"))
    performance_clause: str = Field("", title=N_("Clause on performance fees"))
    cap_clause: str = Field("", title=N_("Clause on caps"))
    release_clause: str = Field("", title=N_("Clause on releasing the reserve"))
    termination_clause: str = Field("", title=N_("Clause on the end of accrual"))
