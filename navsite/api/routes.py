"""Every endpoint, and its route."""

from collections import defaultdict
from functools import cache

from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.decorators.csrf import csrf_exempt

from navsite.api import queries, reading, writing
from navsite.api.endpoints import Endpoint, failure, view_of
from navsite.api.rows import PREFIX
from navsite.screens.registry import resources
from navsite.screens.routes import guarded
from navsite.text import Message


@cache
def endpoints_by_path() -> dict[str, dict[str, Endpoint]]:
    declared = [found for one in resources().values() for part in (reading, writing) for found in part.endpoints(one)]
    paths: dict[str, dict[str, Endpoint]] = defaultdict(dict)
    for endpoint in [*declared, *queries.endpoints()]:
        if paths[endpoint.path].setdefault(endpoint.method, endpoint) is not endpoint:
            raise ValueError(f"Two endpoints are {endpoint.method} {endpoint.path}")
    return dict(sorted(paths.items()))


@csrf_exempt
def _unknown(request: HttpRequest) -> HttpResponse:
    return failure(404, Message("The API has no such address. Each ends with a slash."))


def api_routes() -> list[URLPattern | URLResolver]:
    root = PREFIX.lstrip("/")
    folders = defaultdict(list)  # So that a request is matched against its own resource's routes, not against all.
    for address, endpoints in endpoints_by_path().items():
        folder, _slash, rest = address.replace("{id}", "<int:pk>").partition("/")
        folders[folder].append(path(rest, view_of(endpoints)))
    known = [path(f"{root}{folder}/", include(routes)) for folder, routes in folders.items()]
    return [*known, re_path(f"^{root}", guarded(_unknown, None), name="api-unknown")]
