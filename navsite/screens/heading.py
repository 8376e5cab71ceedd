"""The top of a record's page: its name, buttons and tabs."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from navsite.facts.base import Observed
from navsite.people.models import User
from navsite.people.roles import COMPANY
from navsite.screens.registry import TABS, Text, resources

if TYPE_CHECKING:
    from navsite.screens.resources import Resource


class Link(NamedTuple):
    label: Text
    url: str
    active: bool = False
    #: A button that posts at once.
    immediate: bool = False
    primary: bool = False


@dataclass
class Heading:
    title: str
    above: list[Link]
    buttons: list[Link]
    downloads: list[Link]
    tabs: list[Link]
    state: Any = None
    more_tabs: Sequence[Link] = ()


def has_history(resource: "Resource") -> bool:
    return hasattr(resource.model, "history") or issubclass(resource.model, Observed)


def action_links(resource: "Resource", user: User, row: Any = None) -> list[Link]:
    args = [row.pk] if row is not None else []
    return [
        Link(
            action.label, reverse(f"{resource.name}:{action.name}", args=args), False, action.immediate, action.primary
        )
        for action in resource.actions
        if action.on_list == (row is None) and action.offered(user, row)
    ]


def _tabs(resource: "Resource", user: User, row: Any, active: str) -> dict[str, Link]:
    """By the name that `active` calls each."""
    found = [
        (tab.order, tab.route_name, tab.title, reverse(tab.route_name, args=[row.pk]))
        for tab in TABS[resource.model]
        if user.role in tab.roles and (tab.when is None or tab.when(row))
    ] + [
        (child.order, child.name, child.title, f"{reverse(f'{child.name}:list')}?{name}={row.pk}")
        for child in resources().values()
        for name in child.shown_on
        if user.role in child.readers
        and child.model._meta.get_field(name).related_model is resource.model
        and child.is_tab_of(row)
    ]
    tabs = {"": Link(_("Overview"), reverse(f"{resource.name}:detail", args=[row.pk]), not active)}
    tabs |= {name: Link(title, url, name == active) for _order, name, title, url in sorted(found, key=itemgetter(0))}
    if has_history(resource) and user.role in COMPANY:
        tabs["history"] = Link(_("History"), reverse(f"{resource.name}:history", args=[row.pk]), active == "history")
    return tabs if len(tabs) > 1 else {}


def _folded(tabs: dict[str, Link], main: Sequence[str]) -> tuple[list[Link], list[Link]]:
    """Those in sight, which include the open one, and the rest."""
    if not main or len(tabs) <= len(main):
        return list(tabs.values()), []
    in_sight = dict.fromkeys(["", *main, *(name for name, tab in tabs.items() if tab.active)])
    return [tabs[name] for name in in_sight if name in tabs], [tabs[name] for name in tabs if name not in in_sight]


def links_above(resource: "Resource", row: Any = None) -> list[Link]:
    """The way up from a record: its list, and before that its parent's part of the list."""
    listed = Link(resource.title, reverse(f"{resource.name}:list"))
    parents = ((name, getattr(row, name, None)) for name in resource.shown_on[:1])
    return [*(Link(str(parent), f"{listed.url}?{name}={parent.pk}") for name, parent in parents if parent), listed]


def heading(resource: "Resource", user: User, row: Any, active: str = "") -> Heading:
    """`active` is the open tab: a child resource's name, "history", or blank for the overview."""
    buttons = action_links(resource, user, row)
    if user.role in resource.writers and resource.editable(user, row):
        label = _("Correct") if isinstance(row, Observed) else _("Edit")
        buttons.insert(sum(b.primary for b in buttons), Link(label, reverse(f"{resource.name}:edit", args=[row.pk])))
    downloads = [
        Link(download.label, reverse(f"{resource.name}:{download.name}", args=[row.pk]))
        for download in resource.downloads
        if download.offered(user, row)
    ]
    tabs, more_tabs = _folded(_tabs(resource, user, row, active), resource.main_tabs)
    return Heading(
        str(row), links_above(resource, row), buttons, downloads, tabs, getattr(row, "state", None), more_tabs
    )
