"""Verifications of valuations, and their sampled prices."""

from operator import attrgetter
from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import DayInput, NumberInput, not_negative
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from valuation.desk import verifying
from valuation.desk.models.verification import PriceVerification, Verified, VerifiedPrice
from valuation.desk.screens.forms import text_field
from valuation.desk.verifying import VERIFIERS


class SampleForm(ActionForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))
    date = DayInput(label=_("NAV date"))


class CheckForm(ActionForm):
    checked_price = NumberInput(
        label=_("Independent price"),
        validators=[not_negative],
        max_digits=30,
        decimal_places=12,
        help_text=_("Clean; a bond's in per cent of its outstanding face."),
    )
    source = text_field(_("Source of the information"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """Starts from this price's own check, or else from the source of another in the sample."""
        super().__init__(*args, **kwargs)
        other = self.row.verification.prices.exclude(source="").values_list("source", flat=True).last()
        self.initial = {"checked_price": self.row.checked_price, "source": self.row.source or other, **self.initial}


class ConclusionForm(ActionForm):
    conclusion = text_field(_("Conclusion"))


@register
class Verifications(Resource):
    model, name, menu, order = PriceVerification, "verifications", Menu.RISK, 32
    columns = ("date", "fund", "state", "drawn_by", "completed_by")
    shown = ("fund", "date", "drawn_by", "completed_by", "conclusion")
    filters = ("fund",)
    detail_template = "desk/verification.html"
    empty_hint = _("Draw a sample from a NAV, and check each price in it against an independent source.")
    actions = (
        Action("draw", _("Draw a sample"), VERIFIERS, verifying.draw, SampleForm, on_list=True, primary=True),
        Action(
            "complete",
            _("Complete the verification"),
            VERIFIERS,
            verifying.complete,
            ConclusionForm,
            lambda user, row: row.state is Verified.OPEN,
            primary=True,
        ),
    )

    def detail_context(self, request: Request, row: PriceVerification) -> dict[str, Any]:
        return {
            "prices": row.prices.select_related("security", "checked_by"),
            "may_check": row.state is Verified.OPEN and request.user.role in VERIFIERS,
        }


@register
class VerifiedPrices(Resource):
    model, name = VerifiedPrice, "sampled-prices"
    columns = (
        *("security", "verification", "level", "value", "price", "checked_price"),
        Column("deviation", format_lazy("{}, %", _("Deviation")), attrgetter("deviation"), "n"),
        *("source", "checked_by"),
    )
    filters = ("verification",)
    actions = (
        Action(
            "check",
            _("Check the price"),
            VERIFIERS,
            verifying.check,
            CheckForm,
            lambda user, row: row.verification.state is Verified.OPEN,
        ),
    )
