"""The calendar of expected payments: of all funds, of one, and of one contract."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import LEASES, SHAPES
from funds.ledger.operations import OperationKind
from funds.models import Contract, Fund, Operation
from navsite import text
from navsite.api.endpoints import Invalid
from navsite.api.queries import OnDate, query
from navsite.dates import add_months
from navsite.facts.fields import DayInput
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import STAFF
from navsite.screens.columns import Column
from navsite.screens.files import File, spreadsheet
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, Request, page
from navsite.screens.tabs import tab_page
from navsite.screens.way_back import returning
from navsite.text import Refusal
from valuation.nav.expected import Expected, Row, expected, rows_of, totals

PAGE_SIZE = 100
#: Each fund's whole journal is read, so a company with more sees them in groups.
FUNDS_AT_ONCE = 20
TITLE, TEMPLATE = _("Expected payments"), "nav/payments.html"


_SHOWN = {
    "late": (_("Late payments"), lambda payment: payment.days_late),
    "in": (_("Receipts"), lambda payment: payment.incoming),
    "out": (_("Payments out"), lambda payment: not payment.incoming),
}


class CalendarForm(ActionForm):
    date = DayInput(label=_("As of"))
    through = DayInput(label=_("Falling due by"), required=False)
    shown = forms.ChoiceField(
        label=_("Which payments"),
        choices=[("", _("All payments")), *((name, label) for name, (label, _test) in _SHOWN.items())],
        required=False,
    )
    q = forms.CharField(label=_("Search"), required=False, max_length=200)

    def offer(self, funds: list[Fund], *, searchable: bool) -> None:
        if not searchable:
            del self.fields["q"]
        if len(funds) > FUNDS_AT_ONCE:
            groups = {first: funds[first : first + FUNDS_AT_ONCE] for first in range(0, len(funds), FUNDS_AT_ONCE)}
            choices = [(first, f"{group[0].code} – {group[-1].code}") for first, group in groups.items()]
            self.fields["funds"] = forms.TypedChoiceField(label=_("Funds"), choices=choices, coerce=int, required=False)


COLUMNS = [
    Column("date", _("Due"), lambda row: row.payment.date),
    Column("kind", _("Kind"), lambda row: row.payment.kind),
    Column("subject", _("Contract or security"), lambda row: row.subject),
    Column("counterparty", _("Counterparty"), lambda row: row.counterparty),
    Column("in", _("To receive"), lambda row: row.amount(incoming=True), "money"),
    Column("out", _("To pay"), lambda row: row.amount(incoming=False), "money"),
    Column("currency", _("Currency"), lambda row: row.payment.currency),
    Column("days_late", _("Days late"), lambda row: row.payment.days_late or None, "n"),
    Column("state", _("Payment status"), lambda row: row.state, "state"),
]
ACROSS_FUNDS = [COLUMNS[0], Column("fund", _("Fund"), lambda row: row.fund), *COLUMNS[1:]]


def _calendar(
    user: User, sent: Mapping[str, Any], funds: list[Fund], contract: Contract | None = None
) -> tuple[CalendarForm, Expected]:
    """The form, and what it asks for; nothing if it has errors."""
    asked = {name: given for name, given in sent.items() if given}
    form = CalendarForm({"date": timezone.localdate()} | asked, user=user)
    form.offer(funds, searchable=contract is None)
    if not form.is_valid():
        return form, Expected([], [])
    day, shown, sought = form.cleaned_data["date"], form.cleaned_data["shown"], form.cleaned_data.get("q")
    through = form.cleaned_data["through"] or (_horizon(contract, day) if contract else add_months(day, 1))
    form.data = {**form.data, "through": through}
    first = form.cleaned_data.get("funds") or 0
    found = expected(funds[first : first + FUNDS_AT_ONCE], day, through, contract)
    due = [(fund, payment) for fund, payment in found.due if not shown or _SHOWN[shown][1](payment)]
    if sought:
        due = [(row.fund, row.payment) for row in rows_of(due) if row.mentions(sought)]
    return form, found._replace(due=due)


def _horizon(contract: Contract, day: dt.date) -> dt.date:
    """A lease's rent for a year ahead; any other contract to its end."""
    year_on = add_months(day, 12)
    end: dt.date = contract.end or day
    return year_on if contract.kind in LEASES else max(year_on, end)


def _entry(fund: Fund, kind: str, day: dt.date, amount: Decimal, **subject: object) -> str:
    """The address of the journal's form, filled in."""
    query = {"fund": fund.pk, "kind": kind, "date": text.day(day), "amount": text.number(amount, 2)} | subject
    return f"{reverse('operations:create')}?{urlencode(query)}"


def _booking(row: Row, back: str) -> str:
    """Trades and transfers are in the journal already, and settle by themselves."""
    payment = row.payment
    if row.subject is None or isinstance(payment.kind, OperationKind):
        return ""
    if payment.contract:
        kind, subject = OperationKind.RECEIVE if payment.incoming else OperationKind.PAY, "contract"
    else:
        kind, subject = OperationKind(payment.kind.value), "security"
    named = {subject: row.subject.pk} | ({"for_date": text.day(payment.for_date)} if payment.for_date else {})
    return returning(_entry(row.fund, kind, timezone.localdate(), payment.amount, **named), back)


def _context(request: Request, funds: list[Fund], contract: Contract | None = None) -> dict[str, Any]:
    form, found = _calendar(request.user, request.GET, funds, contract)
    shown = Paginator(found.due, PAGE_SIZE).get_page(request.GET.get("page"))
    may_book, back = request.user.role in Operation.writers, request.get_full_path()
    table = [(row, _booking(row, back) if may_book else "") for row in rows_of(list(shown))]
    context = {"form": form, "problems": found.problems, "standing": found.standing, "totals": totals(found.due)}
    return context | {"page": shown, "table": table}


def _file(request: Request, funds: list[Fund], columns: list[Column]) -> File:
    form, found = _calendar(request.user, request.GET, funds)
    if form.errors or found.problems:
        raise Refusal("The calendar is incomplete. Open it to see why.")
    return spreadsheet(str(TITLE), columns, rows_of(found.due))


@page("payments/", "payments", STAFF, title=TITLE, menu=Menu.BOOKS, order=34)
def of_all_funds(request: Request) -> HttpResponse:
    context = _context(request, list(Fund.objects.for_user(request.user)))
    return render(
        request, TEMPLATE, context | {"title": TITLE, "across": True, "export": reverse("all-payments-export")}
    )


@page("payments/export/", "all-payments-export", STAFF)
def export_all(request: Request) -> HttpResponse:
    file = _file(request, list(Fund.objects.for_user(request.user)), ACROSS_FUNDS)
    audit.record(request.user, Event.EXPORTED, str(TITLE), file.name)
    return file.response()


@tab_page(Fund, "payments", TITLE, TEMPLATE, STAFF, order=17)
def of_fund(request: Request, fund: Fund) -> dict[str, Any]:
    return _context(request, [fund]) | {"export": reverse("payments-export", args=[fund.pk])}


@page("funds/<int:pk>/payments/export/", "payments-export", STAFF, subject=Fund)
def export(request: Request, pk: int) -> HttpResponse:
    fund = get_object_or_404(Fund.objects.for_user(request.user), pk=pk)
    file = _file(request, [fund], COLUMNS)
    audit.record(request.user, Event.EXPORTED, fund, file.name)
    return file.response()


@tab_page(Contract, "payments", TITLE, TEMPLATE, STAFF, order=10)
def of_contract(request: Request, contract: Contract) -> dict[str, Any]:
    context = _context(request, [contract.fund], contract)
    if request.user.role in Operation.writers:
        kind = OperationKind.RECEIVE if SHAPES[contract.kind].owes else OperationKind.PAY
        context["funding"] = _entry(contract.fund, kind, contract.start, contract.amount, contract=contract.pk)
    return context


class CalendarQuery(OnDate, CalendarForm):
    pass


@query(Fund, "payments", TITLE, STAFF, CalendarQuery)
def payments_json(user: User, fund: Fund, contract: Contract | None = None, **asked: Any) -> dict[str, Any]:
    """With any `problems`, the calendar is incomplete."""
    form, found = _calendar(user, asked, [fund], contract)
    if form.errors:
        raise Invalid(form)
    answer = {
        "problems": found.problems,
        "standing": found.standing,
        "results": [payment for _fund, payment in found.due],
    }
    return {name: form.data[name] for name in ("date", "through")} | answer


@query(Contract, "payments", TITLE, STAFF, CalendarQuery)
def contract_payments_json(user: User, contract: Contract, **asked: Any) -> dict[str, Any]:
    return payments_json(user, contract.fund, contract, **asked)
