"""The buttons of a step, which lead back to the fund's page."""

from typing import Any

from django.utils.translation import gettext as _

from navsite.screens.heading import Link
from valuation.onboarding.moving_in.books import FirstBooks
from valuation.onboarding.steps import link


def errand(books: FirstBooks, label: str, route: str, *args: Any, **query: Any) -> Link:
    return link(label, route, *args, **query, next=books.fund.get_absolute_url())


def template(books: FirstBooks, *tables: str) -> Link:
    return link(_("Template"), "moving-in-workbook", books.fund.pk, table=tables)


def by_hand(books: FirstBooks, resource: str, **start: Any) -> Link:
    return errand(books, _("Type in"), f"{resource}:create", fund=books.fund.pk, **start)
