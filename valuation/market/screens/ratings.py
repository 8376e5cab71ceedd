"""Ratings and default rates."""

from operator import attrgetter
from typing import Any

from django.db.models import CharField, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty, Security
from navsite.people.models import User
from navsite.screens.columns import Column
from navsite.screens.registry import register
from valuation.market import models
from valuation.market.screens.base import MarketData


@register
class Ratings(MarketData):
    model, order = models.Rating, 40
    columns = (
        Column("name", _("Counterparty or security"), attrgetter("name"), sort="name"),
        Column("subject", _("Code"), sort="subject"),
        *("agency", "date", Column("rating", _("Rating"), attrgetter("worded")), "outlook"),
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
