"""A page of one's own as a tab of a record, which may belong to a lower app."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from navsite.facts.base import Fact
from navsite.people.access import Guarded
from navsite.people.roles import Roles
from navsite.screens.heading import heading
from navsite.screens.registry import TABS, Request, Tab, Text, page, resource_for

Context = Callable[[Request, Any], dict[str, Any]]


def tab_page(
    model: type[Guarded],
    slug: str,
    title: Text,
    template: str,
    roles: Roles,
    order: int = 50,
    when: Callable[[Any], bool] | None = None,
) -> Callable[[Context], Context]:
    """The function gives the template's context. The route is named like `fund-positions`."""
    name = f"{model._meta.model_name}-{slug}"
    folder = model.table.replace("_", "-") if issubclass(model, Fact) and model.table else f"{model._meta.model_name}s"

    def declare(context: Context) -> Context:
        @page(f"{folder}/<int:pk>/{slug}/", name, roles, subject=model)
        def view(request: Request, pk: int) -> HttpResponse:
            resource = resource_for(model)
            assert resource
            row = get_object_or_404(resource.rows(request.user), pk=pk)
            top = {"row": row, "heading": heading(resource, request.user, row, name)}
            return render(request, template, top | context(request, row))

        TABS[model].append(Tab(name, title, roles, order, when))
        return context

    return declare
