"""Securities, their schedules and dividends."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import BILLS, SecurityKind
from funds.models import BondEvent, CorporateAction, Dividend, Security
from funds.models.securities import SCHEDULED
from funds.screens.common import BooksForm, card_of
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import way_back


@register
class Securities(Resource):
    model, menu, order, form = Security, Menu.REFERENCE, 20, BooksForm
    columns = ("name", "code", "kind", "issuer", "isin", "currency")
    shown = card_of(Security)
    search = ("code", "name", "isin", "ticker")
    filters = ("kind",)
    shown_on = ("issuer",)
    searched_globally = True
    main_tabs = ("quotes", "prices", "operations", "bond-events", "dividends", "history")
    empty_hint = _("Add a security by its ISIN or by hand, or load a table of them.")

    def detail_response(self, request: Request, row: Security) -> HttpResponse:
        """A job that adds a security ends here, and the errand that started it goes on."""
        if back := way_back(request):
            messages.success(request, _("“{name}” is added to the securities.").format(name=row))
            return redirect(back)
        return super().detail_response(request, row)


@register
class BondEvents(Resource):
    model, menu, order = BondEvent, Menu.REFERENCE, 22
    columns = ("date", "security", "kind", "amount", "rate", "fixed_on", "price")
    empty_hint = _("A bond needs all its coupons and redemptions, past ones too: accrued coupon runs from the last.")
    filters = ("kind", "date")
    shown_on = ("security",)

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind in SCHEDULED


@register
class Dividends(Resource):
    model, menu, order, form = Dividend, Menu.REFERENCE, 24, BooksForm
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
