"""The main menu of each role."""

from functools import cache

from django.urls import reverse

from navsite.people.roles import Role
from navsite.screens.heading import Link
from navsite.screens.registry import Menu, pages, resources


@cache
def menu(role: Role) -> list[tuple[Menu, list[Link]]]:
    entries = [
        (page.menu, page.order, Link(page.title, reverse(page.name)))
        for page in pages()
        if page.menu and role in (page.roles or ())
    ] + [
        (resource.menu, resource.order, Link(resource.title, reverse(f"{resource.name}:list")))
        for resource in resources().values()
        if resource.menu and role in resource.readers
    ]
    entries.sort(key=lambda entry: entry[1])
    groups = [(group, [link for place, _order, link in entries if place is group]) for group in Menu]
    return [(group, links) for group, links in groups if links]
