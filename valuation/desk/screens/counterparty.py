"""A counterparty's credit risk, on its own page."""

from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty
from navsite.api.queries import query
from navsite.money import total
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.registry import Request
from navsite.screens.tabs import tab_page
from valuation.desk.exposure import exposures, monitored_stages, timeline
from valuation.market.models import Rating
from valuation.nav.naming import with_names
from valuation.risk.models import FinancialStatement

LATEST = 12


@tab_page(Counterparty, "credit", _("Credit risk"), "desk/counterparty.html", STAFF, order=5)
def credit_risk(request: Request, party: Counterparty) -> dict[str, Any]:
    rows = exposures(request.user, party)
    add_rating = f"{reverse('ratings:create')}?{urlencode({'subject': party.code})}"
    return {
        "exposures": rows,
        "total": total(row.value for row in rows),
        "noted": [
            (row, with_names([row.reason])) for row in monitored_stages(request.user, party).select_related("fund")
        ],
        "timeline": timeline(request.user, party),
        "ratings": Rating.current().filter(subject=party.code).order_by("-date", "agency")[:LATEST],
        "add_rating": add_rating if request.user.role in Rating.writers else "",
        "statements": FinancialStatement.objects.filter(counterparty=party.spv_of_id or party.pk)[:LATEST],
        "group": Counterparty.objects.filter(group=party.group).exclude(pk=party.pk) if party.group else (),
    }


@query(Counterparty, "credit", _("Credit risk"), STAFF)
def credit_risk_json(user: User, party: Counterparty) -> dict[str, Any]:
    rows = [
        {"fund": row.nav.fund_id, "nav": row.nav, "value": row.value, "per_cent": row.share, "stage": row.stage}
        for row in exposures(user, party)
    ]
    return {"exposures": rows, "timeline": timeline(user, party)}
