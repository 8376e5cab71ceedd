"""What the apps have declared: resources, pages, and panels on each other's pages."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any, TypeVar

from django.apps import apps
from django.db.models import Model
from django.http import HttpRequest
from django.utils.module_loading import module_has_submodule

from navsite.people.models import User
from navsite.people.roles import NOBODY, STAFF, Roles
from navsite.text import N_, Labelled

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise as Text

    from navsite.screens.actions import Action, Download
    from navsite.screens.resources import Resource
else:
    Text = str

V = TypeVar("V", bound=Callable[..., Any])
R = TypeVar("R", bound=type["Resource"])


class Request(HttpRequest):
    """A request that has passed the access check."""

    user: User


class Menu(Labelled):
    NAV = "nav", N_("NAV")
    BOOKS = "books", N_("Books")
    RISK = "risk", N_("Risk")
    REFERENCE = "reference", N_("Directories")
    MARKET = "market", N_("Market data")
    DATA = "data", N_("Loading")
    SETTINGS = "settings", N_("Administration")


@dataclass(frozen=True)
class Page:
    route: str
    name: str
    view: Callable[..., Any]
    #: None: open to all, signed in or not.
    roles: Roles | None
    title: Text = ""
    menu: Menu | None = None
    order: int = 50
    #: The roles that land here when they sign in.
    home_of: Roles = NOBODY
    #: The model whose id the route's `pk` is, if it has one.
    subject: type[Model] | None = None


@dataclass(frozen=True)
class Tab:
    route_name: str
    title: Text
    roles: Roles
    order: int
    #: Whether the tab makes sense for a record; None: for all.
    when: Callable[[Any], bool] | None = None


@dataclass(frozen=True)
class Panel:
    template: str
    context: Callable[[Request, Any], dict[str, Any] | None]
    roles: Roles
    order: int


TABS: dict[type[Model], list[Tab]] = defaultdict(list)
_resources: dict[str, "Resource"] = {}
_pages: list[Page] = []
_panels: dict[type[Model], list[Panel]] = defaultdict(list)


def register(resource: R) -> R:
    declared = resource()
    if _resources.setdefault(declared.name, declared) is not declared:
        raise ValueError(f"Two resources are called {declared.name}")
    return resource


def add_action(resource: type["Resource"], action: "Action") -> None:
    """Put a button on a lower app's resource."""
    declared = _declared(resource)
    declared.actions = [*declared.actions, action]


def add_download(resource: type["Resource"], download: "Download") -> None:
    """Offer a file on a lower app's resource."""
    declared = _declared(resource)
    declared.downloads = [*declared.downloads, download]


def _declared(resource: type["Resource"]) -> "Resource":
    return next(found for found in _resources.values() if type(found) is resource)


def page(route: str, name: str, roles: Roles | None, **placement: Any) -> Callable[[V], V]:
    """Declare a view with its route, who may open it, and any of `Page`'s other fields."""

    def declare(view: V) -> V:
        _pages.append(Page(route, name, view, roles, **placement))
        return view

    return declare


def panel(model: type[Model], template: str, roles: Roles = STAFF, order: int = 50) -> Callable[[V], V]:
    """Add a section to a model's page. The function gives its context, or None to leave it out."""

    def declare(context: V) -> V:
        _panels[model].append(Panel(template, context, roles, order))
        return context

    return declare


@cache
def _discover() -> None:
    """Import each app's `screens`, and if that is a package, every module in it."""
    for app in apps.get_app_configs():
        if module_has_submodule(app.module, "screens"):
            screens = import_module(f"{app.name}.screens")
            for found in iter_modules(getattr(screens, "__path__", ())):
                import_module(f"{screens.__name__}.{found.name}")


def resources() -> dict[str, "Resource"]:
    _discover()
    return _resources


def pages() -> list[Page]:
    _discover()
    return _pages


def panels(model: type[Model]) -> list[Panel]:
    return sorted(_panels[model], key=lambda panel: panel.order)


@cache
def resource_for(model: type[Model]) -> "Resource | None":
    return next((resource for resource in resources().values() if resource.model is model), None)
