"""The main menu of each role."""

from functools import cache

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from navsite.people.roles import Role
from navsite.screens.heading import Link
from navsite.screens.registry import Menu, Text, pages, resources

#: A menu with more entries than this is divided under headings.
SHORT_MENU = 6
#: Each heading, and the `order` from which entries stand under it.
HEADINGS: dict[Menu, dict[int, Text]] = {
    Menu.NAV: {0: _("Calculating"), 40: _("Work with the depositary"), 80: _("Checks of past NAVs")},
    Menu.BOOKS: {0: _("Funds and their rules"), 20: _("Operations and contracts"), 60: _("Statements received")},
    Menu.RISK: {0: _("Watching risk"), 20: _("Decisions"), 50: _("Facts on debtors"), 59: _("Appraisers' work")},
    Menu.MARKET: {
        0: _("Prices of securities"),
        20: _("Indices and curves"),
        30: _("Exchange and interest rates"),
        40: _("Credit quality"),
        70: _("Calendars"),
    },
    Menu.DATA: {0: _("From files"), 40: _("From sources"), 90: _("In the background")},
}


@cache
def _entries(role: Role, group: Menu) -> list[tuple[int, Link]]:
    found = [
        (page.order, Link(page.title, reverse(page.name)))
        for page in pages()
        if page.menu is group and role in (page.roles or ())
    ] + [
        (resource.order, Link(resource.title, reverse(f"{resource.name}:list")))
        for resource in resources().values()
        if resource.menu is group and role in resource.readers
    ]
    return sorted(found, key=lambda entry: entry[0])


def menu(role: Role) -> list[tuple[Menu, list[Link]]]:
    return [(group, [link for _order, link in found]) for group in Menu if (found := _entries(role, group))]


@cache
def sections(role: Role, group: Menu) -> list[tuple[Text, list[Link]]]:
    """One menu's entries under their headings; a short menu has one blank heading."""
    entries = _entries(role, group)
    headings = HEADINGS.get(group, {0: ""}) if len(entries) > SHORT_MENU else {0: ""}
    under: dict[int, list[Link]] = {}
    for order, link in entries:
        under.setdefault(max(start for start in headings if start <= order), []).append(link)
    return [(headings[start], links) for start, links in under.items()]
