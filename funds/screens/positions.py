"""What a fund holds on any date, from its journal."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from funds import journal
from funds.ledger.balances import balances
from funds.models import Account, Fund, Security
from navsite.people.roles import STAFF
from navsite.screens.forms import chosen_day
from navsite.screens.registry import Request
from navsite.screens.tabs import tab_page


@tab_page(Fund, "positions", _("Balances"), "funds/positions.html", STAFF, order=15)
def positions(request: Request, fund: Fund) -> dict[str, Any]:
    form, day = chosen_day(request.GET)
    found = balances(journal.entries(fund.pk, day), day)
    held = journal.holdings(fund.pk).on(day)
    accounts = Account.objects.filter(fund=fund, code__in=found.cash).select_related("counterparty")
    return {
        "form": form,
        "units": found.units,
        "cash": [(account, found.cash[account.code]) for account in accounts],
        "holdings": [(security, held[security.code]) for security in Security.objects.filter(code__in=held)],
    }
