"""The list of NAVs, and a NAV's page."""

import datetime as dt
from operator import attrgetter
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import DayInput
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, DEPOSITARY, STAFF
from navsite.screens.actions import Action, Download
from navsite.screens.charts import Chart, Point, line_chart
from navsite.screens.columns import Column
from navsite.screens.files import File, spreadsheet
from navsite.screens.forms import ActionForm
from navsite.screens.heading import Link
from navsite.screens.registry import Menu, Request, panel, register
from navsite.screens.resources import Resource
from valuation.engine.warnings.write_downs import write_downs_among
from valuation.nav import layout, write_downs
from valuation.nav.jobs import start_calculation
from valuation.nav.models import Nav
from valuation.nav.presenting import nav_json, problem_json
from valuation.nav.screens import approving, seals
from valuation.nav.screens.fixes import with_fixes
from valuation.nav.staleness import stale

READERS = STAFF | DEPOSITARY
LINES_ON_A_PAGE = 300


class CalculationForm(ActionForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))
    date = DayInput(
        label=_("Date"),
        validators=[approving.has_come],
        help_text=_("Earlier NAV dates that are missing or stale are calculated first."),
    )


def trail_to(nav: Nav) -> list[Link]:
    """Above a page that is a part of the NAV."""
    name = _("{nav}, revision {revision}").format(nav=nav, revision=nav.revision) if nav.revised else str(nav)
    return [Link(str(nav.fund), f"{reverse('navs:list')}?fund={nav.fund_id}"), Link(name, nav.get_absolute_url())]


def _lines_file(user: User, nav: Nav) -> File:
    columns = [
        Column("title", _("Name"), attrgetter("title")),
        Column("key", _("Code"), attrgetter("line.key")),
        Column("side", _("Asset or liability"), attrgetter("line.side")),
        Column("section", _("Section"), attrgetter("line.section")),
        Column("quantity", _("Quantity"), attrgetter("line.quantity")),
        Column("price", _("Price"), attrgetter("line.price")),
        Column("accrued", _("Accrued coupon"), attrgetter("line.accrued")),
        Column("currency", _("Currency"), attrgetter("line.currency")),
        Column("fx_rate", _("Exchange rate"), attrgetter("line.fx_rate")),
        Column("level", _("Level"), attrgetter("line.level")),
        Column("method", _("Method"), attrgetter("method")),
        Column("value", _("Value, RUB"), attrgetter("line.value"), "money"),
    ]
    return spreadsheet(str(nav), columns, layout.rows_of(nav.result, None))


@register
class Navs(Resource):
    model, name, menu, order, readers = Nav, "navs", Menu.NAV, 20, READERS
    columns = ("date", "fund", "state", "revision", "nav", "unit_price", "average_nav")
    shown = (
        "fund",
        "revision",
        "scheduled",
        "ruleset",
        "calculated_at",
        "calculated_by",
        "approved_at",
        "approved_by",
        "correction",
        "seal",
    )
    filters = ("state", "date")
    shown_on = named_with = ("fund",)
    detail_template = "nav/nav.html"
    empty_hint = _("Load the fund's operations and market data, then calculate its first NAV.")
    actions = (
        *approving.ACTIONS,
        Action(
            "calculate", _("Calculate NAV"), ACCOUNTING, start_calculation, CalculationForm, on_list=True, primary=True
        ),
        Action(
            "recalculate",
            _("Calculate again"),
            ACCOUNTING,
            lambda user, nav: start_calculation(user, nav.fund, nav.date),
            when=lambda user, nav: not nav.sealed,
        ),
    )
    downloads = (Download("lines", _("Lines in Excel"), READERS, _lines_file), seals.PACKAGE)

    def rows(self, user: User) -> QuerySet[Any]:
        return super().rows(user).defer(*Nav.PACKED, "ruleset__document", "correction__packed_finding")

    def api_fields(self, row: Nav) -> dict[str, Any]:
        """As `navsite nav --json`; an approval names the fingerprint, and each write-down's tick."""
        flags, ticks = [problem_json(flag) for flag in row.flags], [found.json for found in write_downs.of_nav(row)]
        return nav_json(row) | {"fingerprint": row.fingerprint, "flags": flags, "write_downs": ticks}

    def detail_context(self, request: Request, row: Nav) -> dict[str, Any]:
        previous = row.previous(request.user)
        rows, wanted = layout.rows_of(row.result, previous), request.GET.get("q", "").casefold()
        found = [entry for entry in rows if wanted in f"{entry.title} {entry.line.key}".casefold()] if wanted else rows
        page = Paginator(found, LINES_ON_A_PAGE).get_page(request.GET.get("page"))
        inferred = write_downs_among(row.result.warnings)
        return {
            "previous": previous,
            "nav_change": layout.change(row.nav, previous.nav if previous else None),
            "price_change": layout.change(row.unit_price, previous.unit_price if previous else None),
            "maybe_stale": bool(stale([row])),
            "may_supply": request.user.role in ACCOUNTING,
            "problems": with_fixes(request.user, row, row.result.problems),
            "write_downs": with_fixes(request.user, row, inferred),
            "warnings": with_fixes(request.user, row, tuple(one for one in row.result.warnings if one not in inferred)),
            "page": page,
            "groups": layout.groups_of(list(page), row.result),
            "levels": layout.levels_of(row.result),
            "level_changes": [entry for entry in rows if entry.former_level and entry.line.level],
            "chart": _chart(request.user, row.fund_id, row.date),
        }


def _chart(user: User, fund_id: int, through: dt.date) -> Chart | None:
    """A year of the unit price, or of the NAV where there are no units."""
    year = Nav.feeding().for_user(user).filter(fund=fund_id, date__range=(through - dt.timedelta(366), through))
    figures = list(year.order_by("date").values_list("date", "unit_price", "nav"))
    if len(figures) < 2:
        return None
    if figures[-1][1] is None:
        return line_chart(str(_("NAV, RUB")), [Point(date, nav) for date, _price, nav in figures])
    return line_chart(str(_("Unit price, RUB")), [Point(date, price) for date, price, _nav in figures if price])


@panel(Fund, "nav/fund_panel.html", READERS, order=10)
def latest_nav(request: Request, fund: Fund) -> dict[str, Any] | None:
    latest = Nav.standing().for_user(request.user).filter(fund=fund).first()
    if latest is None and request.user.role in ACCOUNTING:
        return None  # The checklist for moving in leads them to it.
    return {
        "nav": latest,
        "chart": latest and _chart(request.user, fund.pk, latest.date),
        "may_calculate": request.user.role in ACCOUNTING,
    }
