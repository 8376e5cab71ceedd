"""The calendar of expected payments: of a fund, and of one contract."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from funds.ledger.contracts import LEASES, SHAPES
from funds.ledger.operations import OperationKind
from funds.models import Contract, Counterparty, Fund, Operation, Security
from navsite import text
from navsite.api.endpoints import Invalid
from navsite.api.queries import OnDate, query
from navsite.dates import add_months
from navsite.facts.fields import DayInput
from navsite.money import ZERO
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import STAFF
from navsite.screens.columns import Column
from navsite.screens.files import spreadsheet
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, Request, page
from navsite.screens.tabs import tab_page
from navsite.text import N_, Labelled, Refusal
from valuation.engine.contracts.expected import Payment, expected_payments, settlements
from valuation.engine.inputs import Inputs
from valuation.nav.gather import gather
from valuation.nav.gather.contracts import with_future

PAGE_SIZE = 100
TITLE, TEMPLATE = _("Expected payments"), "nav/payments.html"


class PaymentState(Labelled):
    EXPECTED = "expected", N_("Expected")
    ON_DEMAND = "on_demand", N_("On demand")
    IN_GRACE = "awaiting", N_("Late, within its grace")
    OVERDUE = "overdue", N_("Payment overdue")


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


@dataclass(frozen=True)
class Row:
    payment: Payment
    subject: Contract | Security | None
    counterparty: Counterparty | None

    @property
    def state(self) -> PaymentState:
        if self.payment.days_late:
            return PaymentState.OVERDUE if self.payment.overdue else PaymentState.IN_GRACE
        return PaymentState.EXPECTED if self.payment.date else PaymentState.ON_DEMAND

    def amount(self, *, incoming: bool) -> Decimal | None:
        return self.payment.amount if self.payment.incoming is incoming else None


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


def _rows(fund: Fund, payments: list[Payment]) -> list[Row]:
    def named(rows: Any, codes: set[str]) -> dict[str, Any]:
        return {row.code: row for row in rows.filter(code__in=codes - {""})}

    contracts = named(Contract.objects.filter(fund=fund), {payment.contract for payment in payments})
    securities = named(Security.objects, {payment.security for payment in payments})
    parties = named(Counterparty.objects, {payment.counterparty for payment in payments})
    return [
        Row(one, contracts.get(one.contract) or securities.get(one.security), parties.get(one.counterparty))
        for one in payments
    ]


def _matching(inputs: Inputs, payments: list[Payment], shown: str, sought: str) -> list[Payment]:
    parties = {row.code: row.name for row in inputs.counterparties}
    securities = {row.code: row.name for row in inputs.securities}

    def words(one: Payment) -> str:
        return f"{one.contract} {one.security} {securities.get(one.security, '')} {parties.get(one.counterparty, '')}"

    test = _SHOWN[shown][1] if shown else bool
    return [one for one in payments if test(one) and (not sought or sought.casefold() in words(one).casefold())]


def _totals(payments: list[Payment]) -> list[tuple[str, list[Decimal]]]:
    """For each currency: to receive and how much of that is late, then the same to pay."""
    sums: dict[str, list[Decimal]] = defaultdict(lambda: [ZERO] * 4)
    for payment in payments:
        place = 0 if payment.incoming else 2
        sums[payment.currency][place] += payment.amount
        sums[payment.currency][place + 1] += payment.amount if payment.days_late else ZERO
    return sorted(sums.items(), key=lambda pair: (pair[0] != "RUB", pair[0]))


def _calendar(
    user: User, sent: Mapping[str, Any], fund: Fund, contract: Contract | None = None
) -> tuple[dict[str, Any], list[Payment]]:
    """The form with any problems, and the payments that it asks for."""
    today = timezone.localdate()
    asked = {name: given for name, given in sent.items() if given}
    form = CalendarForm({"date": today} | asked, user=user)
    if contract:
        del form.fields["q"]
    if not form.is_valid():
        return {"form": form}, []
    day = form.cleaned_data["date"]
    through = form.cleaned_data["through"] or (_horizon(contract, day) if contract else add_months(day, 1))
    form.data = {**form.data, "through": through}
    try:
        inputs = with_future(gather(fund, day, whole=True, priced=False), fund)
    except Refusal as refusal:
        return {"form": form, "problems": [str(refusal)]}, []
    if contract:
        own = tuple(row for row in inputs.contracts if row.code == contract.code)
        inputs = replace(inputs, contracts=own, bond_events=(), dividends=())
    payments, problems = expected_payments(inputs, through)
    payments = [one for one in payments if not contract or one.contract == contract.code]
    texts = [f"{problem.key.partition(':')[2]}: {problem.reason.text}" for problem in problems]
    shown = _matching(inputs, payments, form.cleaned_data["shown"], form.cleaned_data.get("q", ""))
    context = {"form": form, "problems": texts}
    if contract and not problems:
        context["standing"] = settlements(inputs, contract.code)
    return context, shown


def _horizon(contract: Contract, day: dt.date) -> dt.date:
    """A lease's rent for a year ahead; any other contract to its end."""
    year_on = add_months(day, 12)
    end: dt.date = contract.end or day
    return year_on if contract.kind in LEASES else max(year_on, end)


def _entry(fund: Fund, kind: str, day: dt.date, amount: Decimal, **subject: int) -> str:
    """The address of the journal's form, filled in."""
    query = {"fund": fund.pk, "kind": kind, "date": text.day(day), "amount": text.number(amount, 2)} | subject
    return f"{reverse('operations:create')}?{urlencode(query)}"


def _booking(fund: Fund, row: Row) -> str:
    """Trades and transfers are in the journal already, and settle by themselves."""
    payment, today = row.payment, timezone.localdate()
    if row.subject is None or isinstance(payment.kind, OperationKind):
        return ""
    if payment.contract:
        kind = OperationKind.RECEIVE if payment.incoming else OperationKind.PAY
        return _entry(fund, kind, today, payment.amount, contract=row.subject.pk)
    return _entry(fund, OperationKind(payment.kind.value), today, payment.amount, security=row.subject.pk)


def _context(request: Request, fund: Fund, contract: Contract | None = None) -> dict[str, Any]:
    context, payments = _calendar(request.user, request.GET, fund, contract)
    shown = Paginator(payments, PAGE_SIZE).get_page(request.GET.get("page"))
    books = request.user.role in Operation.writers
    table = [
        ([column.cell(row, request.user) for column in COLUMNS], _booking(fund, row) if books else "")
        for row in _rows(fund, list(shown))
    ]
    if contract and books:
        kind = OperationKind.RECEIVE if SHAPES[contract.kind].owes else OperationKind.PAY
        context["funding"] = _entry(fund, kind, contract.start, contract.amount, contract=contract.pk)
    export = "" if contract else reverse("payments-export", args=[fund.pk])
    return context | {"page": shown, "columns": COLUMNS, "table": table, "totals": _totals(payments), "export": export}


@tab_page(Fund, "payments", TITLE, TEMPLATE, STAFF, order=17)
def of_fund(request: Request, fund: Fund) -> dict[str, Any]:
    return _context(request, fund)


@tab_page(Contract, "payments", TITLE, TEMPLATE, STAFF, order=10)
def of_contract(request: Request, contract: Contract) -> dict[str, Any]:
    return _context(request, contract.fund, contract)


@page("funds/<int:pk>/payments/export/", "payments-export", STAFF, subject=Fund)
def export(request: Request, pk: int) -> HttpResponse:
    fund = get_object_or_404(Fund.objects.for_user(request.user), pk=pk)
    context, payments = _calendar(request.user, request.GET, fund)
    if context["form"].errors or context["problems"]:
        raise Refusal("The calendar is incomplete. Open it to see why.")
    file = spreadsheet(str(TITLE), COLUMNS, _rows(fund, payments))
    audit.record(request.user, Event.EXPORTED, fund, file.name)
    return file.response()


@page("payments/", "payments", STAFF, title=TITLE, menu=Menu.BOOKS, order=34)
def choose_fund(request: Request) -> HttpResponse:
    funds = list(Fund.objects.for_user(request.user))
    if len(funds) == 1:
        return redirect("fund-payments", funds[0].pk)
    return render(request, "nav/payments_of.html", {"title": TITLE, "funds": funds})


class CalendarQuery(OnDate, CalendarForm):
    pass


@query(Fund, "payments", TITLE, STAFF, CalendarQuery)
def payments_json(user: User, fund: Fund, contract: Contract | None = None, **asked: Any) -> dict[str, Any]:
    """With any `problems`, the calendar is incomplete."""
    found, payments = _calendar(user, asked, fund, contract)
    if found["form"].errors:
        raise Invalid(found["form"])
    span = {name: found["form"].data[name] for name in ("date", "through")}
    return span | {"problems": found["problems"], "standing": found.get("standing"), "results": payments}


@query(Contract, "payments", TITLE, STAFF, CalendarQuery)
def contract_payments_json(user: User, contract: Contract, **asked: Any) -> dict[str, Any]:
    return payments_json(user, contract.fund, contract, **asked)
