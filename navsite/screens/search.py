"""The search box: records by name or code, and the menu's entries by title."""

from typing import NamedTuple

from django.urls import reverse
from django.utils.http import urlencode

from navsite.people.models import User
from navsite.screens.columns import Cell
from navsite.screens.filters import matching
from navsite.screens.heading import Link
from navsite.screens.menu import menu
from navsite.screens.registry import resources
from navsite.screens.resources import Resource

FOUND_OF_EACH = 15


class Group(NamedTuple):
    resource: Resource
    table: list[list[Cell]]
    #: The list of all that match, if the table holds only the first.
    more_url: str


def records_found(user: User, text: str) -> list[Group]:
    groups = []
    for resource in resources().values():
        if not (text and resource.searched_globally and user.role in resource.readers):
            continue
        rows = list(matching(resource, resource.listed(user), text)[: FOUND_OF_EACH + 1])
        table = [resource.cells(row, resource.list_columns, user) for row in rows[:FOUND_OF_EACH]]
        everything = f"{reverse(f'{resource.name}:list')}?{urlencode({'q': text})}"
        if table:
            groups.append(Group(resource, table, everything if len(rows) > FOUND_OF_EACH else ""))
    return groups


def sections_found(user: User, text: str) -> list[Link]:
    words = _plain(text).split()
    return [
        link._replace(label=f"{group.label} → {link.label}")
        for group, links in menu(user.role)
        for link in links
        if words and all(word in _plain(str(link.label)) for word in words)
    ]


def _plain(text: str) -> str:
    return text.lower().replace("ё", "е")
