"""What awaits a party across its funds. It is the depositary's home."""

from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, Window
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.api.queries import query
from navsite.api.rows import pointer
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY
from navsite.screens.registry import Menu, Request, page
from reconciliation.models import Act, Agreement, Message, Party, Reconciliation, Signature
from reconciliation.models.acts import DocumentKind
from reconciliation.screens.reconciliations import READERS
from valuation.nav.models import Nav, NavState
from valuation.rulesets.models import Amendment

TITLE = _("Reconciliation desk")
SHOWN = 100


def _matters(user: User) -> dict[str, Any]:
    party = Party.of(user)
    navs = Reconciliation.objects.for_user(user).filter(state=NavState.APPROVED).defer(*Nav.PACKED)
    navs = navs.select_related("fund", "outcome").order_by("date", "fund__code")
    waiting = navs.filter(Q(outcome=None) | Q(outcome__state=Agreement.WITH_DEPOSITARY))
    first = list(waiting.annotate(of_all=Window(Count("pk")))[:SHOWN])
    acts = Act.in_force().for_user(user).select_related("fund").order_by("pk")
    unsigned = acts.filter(~Exists(Signature.objects.filter(act=OuterRef("pk"), party=party)))
    requests = list(Message.open_requests().for_user(user).exclude(party=party).select_related("fund")[:SHOWN])
    asked_about = navs.filter(fund__in={row.fund_id for row in requests}, date__in={row.date for row in requests})
    pages = {(nav.fund_id, nav.date): nav for nav in asked_about}
    return {
        "amendments": Amendment.awaiting(user)[:SHOWN],
        "disputed": navs.filter(outcome__state=Agreement.DISPUTED)[:SHOWN],
        "waiting": first,
        "waiting_count": first[0].of_all if first else 0,
        "unsigned": unsigned.exclude(kind=DocumentKind.AGREEMENT)[:SHOWN],
        "notices": acts.filter(notify_by__isnull=False, notices=None).order_by("notify_by")[:SHOWN],
        "requests": [(row, pages.get((row.fund_id, row.date))) for row in requests],
    }


@page("desk/depositary/", "depositary-desk", READERS, title=TITLE, menu=Menu.NAV, order=40, home_of=DEPOSITARY)
def desk(request: Request) -> HttpResponse:
    context = {"title": TITLE, "today": timezone.localdate()}
    return render(request, "reconciliation/desk.html", context | _matters(request.user))


@query(None, "reconciliation-desk", TITLE, READERS)
def desk_json(user: User) -> dict[str, Any]:
    """The first hundred of each kind."""
    found = _matters(user)
    found["requests"] = [message for message, _nav in found["requests"]]
    return {"waiting_count": found.pop("waiting_count")} | {
        name: [pointer(row) for row in rows] for name, rows in found.items()
    }
