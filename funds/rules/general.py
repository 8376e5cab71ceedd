"""When a NAV is due, and how its totals and currencies are treated."""

from pydantic import ConfigDict, Field

from funds.rules.base import Rule
from navsite.text import N_, Labelled


class NavDay(Labelled):
    WORKING_DAYS = "working_days", N_("Every working day")
    LAST_WORKING_DAY = "last_working_day_of_month", N_("The last working day of the month")
    MONTH_END = "calendar_month_end", N_("The last calendar day of the month")
    OPERATION_DAYS = "operation_days", N_("Days with operations")
    EVENTS = "events", N_("Event dates")


class NavRules(Rule):
    model_config = ConfigDict(title=N_("NAV dates and totals"))

    dates: list[NavDay] = Field(min_length=1, title=N_("NAV dates"))
    unit_price_places: int = Field(2, ge=2, le=8, title=N_("Decimal places in the unit price"))
    paid_in_appraisal_months: int | None = Field(
        None, ge=1, le=12, title=N_("Greatest age of an appraisal of property paid in for units, months")
    )
    totals_clause: str = Field("", title=N_("Clause on NAV"))
    unit_price_clause: str = Field("", title=N_("Clause on the unit price"))
    average_clause: str = Field("", title=N_("Clause on average annual NAV"))
    units_clause: str = Field("", title=N_("Clause on what is owed on units"))


class CurrencyRules(Rule):
    model_config = ConfigDict(title=N_("Currencies"))

    cross_leg_of_previous_day: bool = Field(False, title=N_("A cross rate takes the previous day's dollar leg"))
    accrued_coupon_per_bond: bool = Field(False, title=N_("Accrued coupon is converted per bond"))
