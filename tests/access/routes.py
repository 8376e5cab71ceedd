"""Every route of the site, from its URL configuration."""

import re
from typing import NamedTuple

from django.urls import URLResolver, get_resolver

from navsite.imports.models import Upload
from navsite.screens.registry import pages, resource_for, resources

UNDECLARED = "declares no rule"


class Route(NamedTuple):
    name: str
    pattern: str
    view: object
    #: As the code declares them.
    roles: object
    #: The API's endpoint; None for a page.
    endpoint: object = None

    @property
    def verb(self):
        return self.name.rpartition(":")[2]

    @property
    def methods(self):
        return [self.endpoint.method] if self.endpoint else ["GET", "POST"]

    @property
    def hand_written(self):
        return ":" not in self.name

    @property
    def takes_id(self):
        return "<int:pk>" in self.pattern

    @property
    def resource(self):
        """The one that it belongs to, or whose record's id it takes."""
        if ":" in self.name:
            return resources().get(self.name.partition(":")[0])
        subjects = {page.name: page.subject for page in pages()} | {"import-file": Upload}
        return resource_for(subjects.get(self.name))

    def path(self, pk=None):
        values = {"pk": pk, "position": 0, "table": "counterparties", "slug": "auditor"}
        return "/" + re.sub(r"<\w+:(\w+)>", lambda found: str(values[found[1]]), self.pattern.lstrip("^"))

    def __str__(self):
        return f"{self.name} (API)" if self.endpoint else self.name


def all_routes(patterns=None, prefix="", namespace=""):
    for found in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(found.pattern)
        if isinstance(found, URLResolver):
            yield from all_routes(found.url_patterns, pattern, f"{found.namespace}:" if found.namespace else "")
        elif hasattr(found.callback, "endpoints"):
            yield from (
                Route(one.name, pattern, found.callback, one.roles, one) for one in found.callback.endpoints.values()
            )
        else:
            yield Route(
                f"{namespace}{found.name}", pattern, found.callback, getattr(found.callback, "roles", UNDECLARED)
            )
