"""Fee terms, fund events, and what a fund brings when it moves in."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from funds.models import EarlierNav, FeeCap, FeeRate, FixedFee, Fund, FundEvent, OpeningFee, PerformanceFee
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


class FeeTerms(Resource):
    """Opened from the fund's Fees tab, so that each list need not be a tab of its own."""

    shown_on = ("fund",)

    def is_tab_of(self, parent: Any) -> bool:
        return False


@register
class FeeRates(FeeTerms):
    model, menu, order = FeeRate, Menu.BOOKS, 50
    columns = ("date", "fund", "recipient", "rate", "annual_cap")
    filters = ("recipient",)
    empty_hint = _("Add the rates of the fund's trust rules. For a change of rate, add a row with its date.")


@register
class FixedFees(FeeTerms):
    model = FixedFee
    columns = ("date", "fund", "recipient", "amount", "period")
    empty_hint = _("Add a fee that is a sum for each month, quarter or year.")


@register
class PerformanceFees(FeeTerms):
    model = PerformanceFee
    columns = ("period_end", "fund", "amount")
    empty_hint = _("Add the fee from the management company's calculation for the period.")


@register
class FeeCaps(FeeTerms):
    model = FeeCap
    columns = ("date", "fund", "kind", "rate")
    empty_hint = _("Add the caps of the fund's trust rules. The management company bears what exceeds them.")


@register
class OpeningFees(FeeTerms):
    model = OpeningFee
    columns = ("date", "fund", "recipient", "accrued", "reserve", "payable")
    empty_hint = _("Add a row for each recipient, from the books that the fund moved from.")


@register
class EarlierNavs(FeeTerms):
    model = EarlierNav
    columns = ("date", "fund", "nav")
    filters = ("date",)
    empty_hint = _("Load the NAV of every earlier NAV date of the year, and the last NAV of the year before.")


@register
class FundEvents(Resource):
    model, order = FundEvent, 55
    columns = ("date", "fund", "kind")
    shown_on = ("fund",)
    empty_hint = _("Add an event that calls for a NAV outside the usual dates, or the ground for termination.")

    def is_tab_of(self, parent: Fund) -> bool:
        return not parent.parent_id
