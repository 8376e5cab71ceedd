"""URL patterns for everything declared, each carrying its access rule."""

from collections.abc import Callable, Iterator
from functools import partial, update_wrapper
from typing import Any

from django.urls import URLPattern, URLResolver, include, path

from navsite.people.roles import COMPANY, Roles
from navsite.screens import lists, views
from navsite.screens.heading import has_history
from navsite.screens.registry import pages, resources
from navsite.screens.resources import Resource
from navsite.screens.sent_once import once


def guarded(view: Callable[..., Any], roles: Roles | None, **arguments: Any) -> Callable[..., Any]:
    """The view with the roles that may open it (None: anybody). A route without them is refused."""
    answer = partial(view, **arguments) if roles is None else partial(once, view, **arguments)
    bound: Any = update_wrapper(answer, view)
    bound.roles = roles
    return bound


def _resource_routes(resource: Resource) -> Iterator[URLPattern]:
    def route(pattern: str, name: str, view: Callable[..., Any], roles: Roles, **arguments: Any) -> URLPattern:
        return path(pattern, guarded(view, roles, resource=resource, **arguments), name=name)

    yield route("", "list", lists.listing, resource.readers)
    yield route("export/", "export", lists.export, resource.readers)
    yield route("choices/", "choices", lists.choices, resource.readers)
    yield route("<int:pk>/", "detail", views.detail, resource.readers)
    if has_history(resource):
        yield route("<int:pk>/history/", "history", views.history, resource.readers & COMPANY)
    if resource.writers:
        yield route("new/", "create", views.edit, resource.writers)
        yield route("<int:pk>/edit/", "edit", views.edit, resource.writers)
    for action in resource.actions:
        pattern = f"{action.name}/" if action.on_list else f"<int:pk>/{action.name}/"
        yield route(pattern, action.name, views.act, action.roles, action=action)
    for offer in resource.downloads:
        yield route(f"<int:pk>/{offer.name}/", offer.name, views.download, offer.roles, offer=offer)


def declared_routes() -> list[URLPattern | URLResolver]:
    return [
        *(path(page.route, guarded(page.view, page.roles), name=page.name) for page in pages()),
        *(path(f"{name}/", include((list(_resource_routes(found)), name))) for name, found in resources().items()),
    ]
