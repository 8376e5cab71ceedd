"""Searching, filtering and sorting a resource's rows from a query string."""

import re
from functools import cache, reduce
from operator import or_
from typing import TYPE_CHECKING, Any

import django_filters
from django import forms
from django.db import models
from django.db.models import Q, QuerySet
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import DayInput, Publisher, PublisherInput
from navsite.people.models import User
from navsite.screens.forms import restrict

if TYPE_CHECKING:
    from navsite.screens.resources import Resource


class DayFilter(django_filters.DateFilter):
    field_class = DayInput


class PublisherFilter(django_filters.CharFilter):
    field_class = PublisherInput


def _filters_for(model: type[models.Model], name: str) -> dict[str, Any]:
    field: Any = None
    for step in name.split("__"):
        field = model._meta.get_field(step)
        model = field.related_model
    label = field.verbose_name
    if field.is_relation:
        return {name: django_filters.ModelChoiceFilter(name, label=label, queryset=model._default_manager.all())}
    if field.choices:
        return {name: django_filters.ChoiceFilter(name, label=label, choices=field.choices, empty_label=_("Any"))}
    if isinstance(field, models.DateField):
        day = f"{name}__date" if isinstance(field, models.DateTimeField) else name
        return {
            f"{name}_from": DayFilter(day, "gte", label=format_lazy(_("{label} from"), label=label)),
            f"{name}_to": DayFilter(day, "lte", label=format_lazy(_("{label} to"), label=label)),
        }
    if isinstance(field, models.BooleanField):
        either = forms.NullBooleanSelect()
        either.choices = [("", _("Any")), ("true", _("Yes")), ("false", _("No"))]
        return {name: django_filters.BooleanFilter(name, label=label, widget=either)}
    kind = PublisherFilter if isinstance(field, Publisher) else django_filters.CharFilter
    return {name: kind(name, "iexact", label=label)}


@cache
def filterset_class(resource: "Resource") -> Any:
    filters: dict[str, Any] = {}
    if resource.search:
        filters["q"] = django_filters.CharFilter(
            label=_("Search"), method=lambda rows, _name, text: matching(resource, rows, text)
        )
    for name in dict.fromkeys([*resource.filters, *resource.shown_on]):
        filters |= _filters_for(resource.model, name)
    return type(f"{type(resource).__name__}Filters", (django_filters.FilterSet,), filters)


def matching(resource: "Resource", rows: QuerySet[Any], text: str) -> QuerySet[Any]:
    """The rows in which every word is found in one of the searched fields. People type е for ё."""
    for word in text.replace("\0", "").split()[:8] if resource.search else ():
        pattern, spelt_two_ways = re.subn("[её]", "[её]", re.escape(word.lower()))
        lookup, wanted = ("iregex", pattern) if spelt_two_ways else ("icontains", word)
        rows = rows.filter(reduce(or_, (Q(**{f"{name}__{lookup}": wanted}) for name in resource.search)))
    return rows


def filtered(resource: "Resource", user: User, query: Any) -> tuple[Any, QuerySet[Any]]:
    """The filter form and the rows that pass it, sorted. A filter that cannot be read lets no row through."""
    filters = filterset_class(resource)(query, queryset=resource.listed(user))
    restrict(filters.form, user, query.get("fund"))
    rows = filters.qs if filters.is_valid() else filters.queryset.none()
    wanted = query.get("sort", "")
    lookup = next((column.sort for column in resource.list_columns if column.name == wanted.lstrip("-")), "")
    if lookup:
        rows = rows.order_by(f"-{lookup}" if wanted.startswith("-") else lookup, "pk")
    return filters.form, rows if rows.ordered else rows.order_by("-pk")
