"""The payments of bank statements, and the work list of those that are not in the books yet."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from funds.statements import services
from funds.statements.bookkeeper import Bookkeeper
from funds.statements.models import BankPayment, Match, with_remainder
from funds.statements.screens.forms import AssignForm, ConfirmForm, LinkForm, described, grounds
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, NOBODY, STAFF
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ReasonForm, as_id
from navsite.screens.registry import Menu, Request, page, panel, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import way_back
from navsite.text import N_, Labelled

SHOWN_AT_ONCE = 100


class BookingState(Labelled):
    OPEN = "open", N_("Not in the books")
    MATCHED = "matched", N_("Accounted for")


STATE = Column(
    "state", _("Status"), lambda row: BookingState.OPEN if row.remainder else BookingState.MATCHED, "state", "remainder"
)


def _waiting(user: User) -> QuerySet[Any]:
    return with_remainder(BankPayment.objects.for_user(user)).filter(remainder__gt=0).order_by("date", "pk")


def _is_open(user: User, row: Any) -> bool:
    return bool(row.remainder)


def _match_again(user: User) -> None:
    for fund_id in sorted(set(_waiting(user).values_list("fund", flat=True))):
        services.match_automatically(user, fund_id)


def _action(name: str, label: Any, service: Callable[..., None], form: Any, **options: Any) -> Action:
    return Action(name, label, ACCOUNTING, service, form, _is_open, done=_("Recorded."), **options)


@register
class BankPayments(Resource):
    model, menu, order, writers = BankPayment, Menu.BOOKS, 66, NOBODY
    columns = ("date", "fund", "account", "direction", "amount", "party", "purpose", STATE)
    shown = (
        *(STATE, "fund", "account", "date", "direction", "amount", "number", "party", "party_inn", "party_account"),
        *("purpose", "nature", "upload"),
    )
    search = ("party", "party_inn", "purpose", "number")
    filters = ("fund", "direction", "date")
    shown_on = ("account",)
    empty_hint = _("Enter each account's number on its card, then upload the bank's statement in the 1C format.")
    actions = (
        _action("confirm", _("Confirm a proposal"), services.confirm, ConfirmForm),
        _action("assign", _("Assign by hand"), services.assign, AssignForm),
        _action("link", _("Link to an operation"), services.link, LinkForm),
        _action(
            "set-aside",
            _("Set the payment aside"),
            services.set_aside,
            ReasonForm,
            explanation=_("Nothing is booked, so the account may then differ from the bank's balance."),
        ),
        Action(
            "undo",
            _("Undo the matching"),
            ACCOUNTING,
            services.undo,
            ReasonForm,
            when=lambda user, row: row.remainder != row.amount,
            explanation=_("Operations booked from this payment are reversed. Those that were typed in stay."),
        ),
        Action(
            "match",
            _("Match again"),
            ACCOUNTING,
            _match_again,
            on_list=True,
            done=_("The payments were matched again."),
        ),
    )

    def rows(self, user: User) -> QuerySet[Any]:
        return with_remainder(super().rows(user))


def _offered(keeper: Bookkeeper, payment: BankPayment) -> list[dict[str, str]]:
    return [
        {"key": one.key, "text": described(keeper, one), "grounds": grounds(one.clues)}
        for one in keeper.proposals(payment)
    ]


@panel(BankPayment, "statements/payment.html")
def accounting(request: Request, payment: Any) -> dict[str, Any]:
    matches = Match.standing().filter(payment=payment).select_related("operation", "user")
    return {
        "payment": payment,
        "matches": [(match, grounds(match.clues.split())) for match in matches],
        "proposals": _offered(Bookkeeper(payment.fund), payment) if payment.remainder else [],
        "may_book": request.user.role in ACCOUNTING,
    }


@page("payments-to-assign/", "payments-to-assign", STAFF, title=_("Payments to assign"), menu=Menu.BOOKS, order=65)
def to_assign(request: Request) -> HttpResponse:
    waiting = _waiting(request.user).select_related("fund", "account__counterparty")
    if fund_id := as_id(request.GET.get("fund")):
        waiting = waiting.filter(fund=fund_id)
    keeper_of: Callable[[Fund], Bookkeeper] = cache(Bookkeeper)
    rows = [(payment, _offered(keeper_of(payment.fund), payment)[:1]) for payment in waiting[:SHOWN_AT_ONCE]]
    context = {"rows": rows, "count": waiting.count(), "may_book": request.user.role in ACCOUNTING}
    context |= {"back": request.get_full_path(), "board": way_back(request)}
    return render(request, "statements/to_assign.html", context)
