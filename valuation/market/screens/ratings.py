"""Ratings and default rates."""

from operator import attrgetter
from typing import Any

from django import forms
from django.db.models import CharField, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import JsonResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty, Security
from navsite.people.models import User
from navsite.screens.columns import Column
from navsite.screens.filters import matching
from navsite.screens.forms import FIRST_CHOICES, RecordForm
from navsite.screens.registry import Request, page, register, resource_for
from valuation.market import models
from valuation.market.screens.base import MarketData


def _subjects(user: User, text: str = "", **conditions: str) -> list[tuple[str, str]]:
    """Counterparties and then securities, by code and name."""
    resources = filter(None, map(resource_for, (Counterparty, Security)))
    found = (matching(one, one.model.objects.for_user(user).filter(**conditions), text) for one in resources)
    return [pair for rows in found for pair in rows.values_list("code", "name")[:FIRST_CHOICES]]


@page("rating-subjects/", "rating-subjects", models.Rating.writers)
def subjects(request: Request) -> JsonResponse:
    found = _subjects(request.user, request.GET.get("q", ""))
    return JsonResponse({"choices": [{"value": code, "text": name} for code, name in found]})


class RatingForm(RecordForm):
    """Its subject is a code from either of two tables, and is picked by name."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        chosen = _subjects(self.user, code=str(self["subject"].value() or "").replace("\0", ""))
        choices = dict([("", ""), *chosen, *_subjects(self.user)])
        self.fields["subject"].widget = forms.Select({"data-search": reverse("rating-subjects")}, [*choices.items()])


@register
class Ratings(MarketData):
    model, order, form = models.Rating, 40, RatingForm
    columns = (
        Column("name", _("Counterparty or security"), attrgetter("name"), sort="name"),
        Column("subject", _("Code"), sort="subject"),
        *("agency", "date", Column("rating", _("Rating"), attrgetter("worded")), "outlook", "currency"),
    )
    search = ("subject", "name")
    filters = ("agency", "date")

    def rows(self, user: User) -> QuerySet[Any]:
        names = (model.objects.filter(code=OuterRef("subject")).values("name") for model in (Counterparty, Security))
        return super().rows(user).annotate(name=Coalesce(*map(Subquery, names), output_field=CharField()))


@register
class DefaultRates(MarketData):
    model, order = models.DefaultRate, 42
    filters = ("agency", "date")
