"""What awaits a party across its funds. It is the depositary's home."""

from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, Window
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.api.queries import query
from navsite.api.rows import pointer
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY
from navsite.screens.registry import Menu, Request, page
from reconciliation.dispute import Dispute
from reconciliation.models import Act, Agreement, Message, Party, Reconciliation, Signature
from reconciliation.models.acts import DocumentKind
from reconciliation.screens.reconciliations import READERS
from reconciliation.standing import acts_due, compared, ready_to_sign
from valuation.rulesets.models import Amendment

TITLE = _("Reconciliation desk")
SHOWN = 100


def _matters(user: User) -> dict[str, Any]:
    party, navs = Party.of(user), Reconciliation.current(user)
    waiting = navs.filter(Q(outcome=None) | Q(outcome__state=Agreement.WITH_DEPOSITARY), ~compared())
    first = list(waiting.annotate(of_all=Window(Count("pk")))[:SHOWN])
    acts = Act.in_force().for_user(user).select_related("fund").order_by("pk")
    unsigned = acts.filter(~Exists(Signature.objects.filter(act=OuterRef("pk"), party=party)))
    requests = list(Message.open_requests().for_user(user).exclude(party=party).select_related("fund")[:SHOWN])
    asked_about = navs.filter(fund__in={row.fund_id for row in requests}, date__in={row.date for row in requests})
    pages = {(nav.fund_id, nav.date): nav for nav in asked_about}
    return {
        "amendments": Amendment.awaiting(user)[:SHOWN],
        "disputed": navs.filter(outcome__state=Agreement.DISPUTED).prefetch_related("ruleset")[:SHOWN],
        "agreed": ready_to_sign(navs)[:SHOWN],
        "waiting": first,
        "waiting_count": first[0].of_all if first else 0,
        "acts_due": acts_due(navs)[:SHOWN],
        "unsigned": unsigned.exclude(kind=DocumentKind.AGREEMENT)[:SHOWN],
        "notices": acts.filter(notify_by__isnull=False, notices=None).order_by("notify_by")[:SHOWN],
        "requests": [(row, pages.get((row.fund_id, row.date))) for row in requests],
    }


def _with_last_word(nav: Reconciliation) -> tuple[Dispute, Message | None]:
    return Dispute(nav), Message.objects.filter(fund=nav.fund_id, date=nav.date, act=None).last()


@page("desk/depositary/", "depositary-desk", READERS, title=TITLE, menu=Menu.NAV, order=40, home_of=DEPOSITARY)
def desk(request: Request) -> HttpResponse:
    found, funds = _matters(request.user), Fund.objects.for_user(request.user)
    context = {
        "title": TITLE,
        "now": timezone.localtime(),
        "disputes": [_with_last_word(nav) for nav in found["disputed"]],
        "serves_none": request.user.role in DEPOSITARY and not request.user.fund_ids,
        "unserved": funds.filter(depositary=None)[:SHOWN],
    }
    return render(request, "reconciliation/desk.html", context | found)


@query(None, "reconciliation-desk", TITLE, READERS)
def desk_json(user: User) -> dict[str, Any]:
    """The first hundred of each kind."""
    found = _matters(user)
    found["requests"] = [message for message, _nav in found["requests"]]
    found["acts_due"] = dict.fromkeys(nav for nav, _title in found["acts_due"])
    return {"waiting_count": found.pop("waiting_count")} | {
        name: [pointer(row) for row in rows] for name, rows in found.items()
    }
