"""Securities, their schedules and dividends."""

from typing import Any

from django.contrib import messages
from django.db.models import BooleanField
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import BILLS, SecurityKind
from funds.models import BondEvent, CorporateAction, Dividend, Security
from funds.models.securities import SCHEDULED
from navsite.screens.columns import Column
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import way_back


def _shown(field: Any) -> Column | str:
    """A flag appears on the card only when it is set."""
    if isinstance(field, BooleanField):
        return Column(field.name, field.verbose_name, lambda row: getattr(row, field.name) or None)
    return field.name


@register
class Securities(Resource):
    model, menu, order = Security, Menu.REFERENCE, 20
    columns = ("name", "code", "kind", "issuer", "isin", "currency")
    shown = tuple(map(_shown, Security.input_fields()))
    search = ("code", "name", "isin", "ticker")
    filters = ("kind",)
    shown_on = ("issuer",)
    searched_globally = True

    def detail_response(self, request: Request, row: Security) -> HttpResponse:
        """A job that adds a security ends here, and the errand that started it goes on."""
        if back := way_back(request):
            messages.success(request, _("“{name}” is added to the securities.").format(name=row))
            return redirect(back)
        return super().detail_response(request, row)


@register
class BondEvents(Resource):
    model, menu, order = BondEvent, Menu.REFERENCE, 22
    columns = ("date", "security", "kind", "amount", "rate")
    filters = ("kind", "date")
    shown_on = ("security",)

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind in SCHEDULED


@register
class Dividends(Resource):
    model, menu, order = Dividend, Menu.REFERENCE, 24
    columns = ("record_date", "security", "amount", "currency", "declared_on", "tax", "fee")
    filters = ("record_date",)
    shown_on = ("security",)

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind not in (SecurityKind.BOND, *BILLS) and not parent.kind.derivative


@register
class CorporateActions(Resource):
    model, menu, order = CorporateAction, Menu.REFERENCE, 23
    columns = ("date", "security", "kind", "old_quantity", "new_quantity", "new_security", "share")
    filters = ("kind", "date")
    shown_on = ("security",)
    named_with = ("security",)
    empty_hint = _("Enter a split, conversion, merger or spin-off once: it moves every fund's holding.")

    def is_tab_of(self, parent: Any) -> bool:
        return not parent.kind.derivative
