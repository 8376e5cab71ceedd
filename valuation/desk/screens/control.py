"""The special-control list and its individual calculations."""

import re
from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import FundKind
from navsite.facts.fields import NumberInput, not_negative
from navsite.people.models import User
from navsite.people.roles import COMMITTEE, DEPOSITARY, STAFF
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column, as_text
from navsite.screens.forms import ActionForm, ReasonForm, RecordForm
from navsite.screens.heading import heading
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from valuation.desk import control_list
from valuation.desk.delisting import take_off
from valuation.desk.documents import DECISION, calculation_document, minutes_column
from valuation.desk.screens.forms import MinutesForm, day_field, text_field
from valuation.risk.deciding import may_decide
from valuation.risk.models import ControlEntry, IndividualCalculation
from valuation.risk.models.special_control import ControlStatus

READERS = STAFF | DEPOSITARY


class ProposalForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["listed_on"].initial = timezone.localdate()


class RefusalForm(MinutesForm):
    note = text_field(_("Reason"))


class RemovalForm(RefusalForm):
    field_order = ["minutes_number", "minutes_date", "removed_on"]

    removed_on = day_field(_("Off the list from"))


def _price(**more: Any) -> NumberInput:
    return NumberInput(validators=[not_negative], max_digits=30, decimal_places=12, **more)


class CalculationForm(ActionForm):
    calculated_on = day_field(_("Valuation date"))
    price = _price(label=_("Fair value"), help_text=_("Clean; a bond's in per cent of its outstanding face."))
    method = text_field(_("Description of the model"))
    estimates = text_field(
        _("Prices by several models"),
        required=False,
        help_text=_("If several were used: each one's price on its own line."),
    )
    sources = text_field(_("Sources of information"))

    def clean_estimates(self) -> list[Decimal]:
        typed = [each for each in re.split(r"[;\n]", self.cleaned_data["estimates"]) if each.strip()]
        if len(typed) == 1:
            raise ValidationError(_("Give two prices or more, or none."))
        return [_price().clean(each) for each in typed]


class Final(Resource):
    """Submitted as soon as it is saved, and never edited."""

    readers = READERS

    def editable(self, user: User, row: Any) -> bool:
        return False


def _is_listed(user: User, row: ControlEntry) -> bool:
    return row.status is ControlStatus.ON


@register
class ControlEntries(Final):
    model, name, menu, order, form = ControlEntry, "special-control", Menu.RISK, 30, ProposalForm
    columns = (
        "security",
        "fund",
        "criterion",
        Column("status", _("Status"), attrgetter("status"), "state"),
        "listed_on",
        "removed_on",
    )
    shown = (
        "security",
        "fund",
        "criterion",
        "listed_on",
        "grounds",
        *DECISION[1:],
        "removed_on",
        "removed_by",
        minutes_column("removal_minutes", _("Minutes on taking it off")),
        "removal",
    )
    search = ("security__code", "security__name", "security__isin")
    filters = ("criterion",)
    shown_on = ("fund", "security")
    named_with = ("security",)
    empty_hint = _("The risk manager proposes a security, and the investment committee decides.")
    actions = (
        Action("approve", _("Put on the list"), COMMITTEE, control_list.put_on, MinutesForm, may_decide, primary=True),
        Action("refuse", _("Turn down"), COMMITTEE, control_list.turn_down, RefusalForm, may_decide),
        Action(
            "calculate",
            _("Enter a calculation"),
            IndividualCalculation.writers,
            control_list.calculate,
            CalculationForm,
            _is_listed,
            primary=True,
        ),
        Action("remove", _("Take off the list"), COMMITTEE, take_off, RemovalForm, _is_listed),
    )

    def is_tab_of(self, parent: Any) -> bool:
        return (
            parent.kind is FundKind.PENSION or ControlEntry.objects.filter(**{parent._meta.model_name: parent}).exists()
        )

    def save(self, user: User, form: RecordForm) -> ControlEntry:
        return control_list.propose(user, form.instance)

    def detail_context(self, request: Request, row: ControlEntry) -> dict[str, Any]:
        top = heading(self, request.user, row)
        top.state = row.status
        return {"heading": top}


@register
class Calculations(Final):
    model, name, writers = IndividualCalculation, "individual-calculations", frozenset()
    columns = ("calculated_on", "entry", "price", "state", "author")
    shown = (
        *("entry__security__kind", "entry__security", "entry__security__isin", "fund", "calculated_on", "price"),
        Column("estimates", _("Prices by several models"), lambda row: "; ".join(map(as_text, row.prices))),
        Column("span", _("Their range, % of the mean"), attrgetter("span"), "n2"),
        *DECISION[1:],
    )
    shown_on = ("entry",)
    detail_template = "desk/calculation.html"
    empty_hint = _("A calculation is entered on the page of the list's entry, at least once a month.")
    actions = (
        Action(
            "approve",
            _("Approve the calculation"),
            COMMITTEE,
            control_list.approve_calculation,
            MinutesForm,
            may_decide,
            primary=True,
        ),
        Action("return", _("Return to the author"), COMMITTEE, control_list.return_calculation, ReasonForm, may_decide),
    )
    downloads = (Download("document", _("Document in PDF"), READERS, calculation_document),)
