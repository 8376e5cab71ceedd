"""What a fund holds on any date, from its journal."""

import datetime as dt
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Account, Fund, Security
from funds.sums import balances_on, holdings_on
from navsite.api.queries import query
from navsite.facts.fields import DayInput
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.forms import ActionForm, chosen_day
from navsite.screens.registry import Request
from navsite.screens.tabs import tab_page


@tab_page(Fund, "positions", _("Balances"), "funds/positions.html", STAFF, order=15)
def positions(request: Request, fund: Fund) -> dict[str, Any]:
    form, day = chosen_day(request.GET)
    found, held = balances_on(fund.pk, day), holdings_on(fund.pk, day)
    accounts = Account.objects.filter(fund=fund, code__in=found.cash).select_related("counterparty")
    return {
        "form": form,
        "units": found.units,
        "cash": [(account, found.cash[account.code]) for account in accounts],
        "holdings": [(security, held[security.code]) for security in Security.objects.filter(code__in=held)],
    }


class _On(ActionForm):
    date = DayInput(label=_("Date"), required=False, help_text=_("If blank, today."))


@query(Fund, "positions", _("Balances"), STAFF, _On)
def positions_json(user: User, fund: Fund, date: dt.date | None) -> dict[str, Any]:
    date = date or timezone.localdate()
    found = balances_on(fund.pk, date)
    return {"date": date, "cash": found.cash, "holdings": holdings_on(fund.pk, date), "units": found.units}
