"""A log line for each request, and the way to the first-run page."""

import logging
import time
import uuid
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from navsite.logs import request_id
from navsite.people.models import User
from navsite.screens.middleware import Middleware

log = logging.getLogger("navsite.requests")

UNLOGGED = ("/health/", "/ready/")


class RequestLogMiddleware(Middleware):
    """Behind a proxy it also gives the request its client's address: the one that the proxy itself added."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if settings.BEHIND_PROXY and (forwarded := request.headers.get("X-Forwarded-For")):
            request.META["REMOTE_ADDR"] = forwarded.rpartition(",")[2].strip()
        began, outer = time.monotonic(), request_id.set(uuid.uuid4().hex[:16])
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = request_id.get()
            if request.path not in UNLOGGED or response.status_code != 200:
                log.info("Request", extra=_facts(request, response) | {"ms": round((time.monotonic() - began) * 1000)})
            return response
        finally:
            request_id.reset(outer)


def _facts(request: HttpRequest, response: HttpResponse) -> dict[str, Any]:
    """Never the query string, which may hold what was searched for. The user only if already known."""
    return {
        "method": request.method,
        "path": request.path,
        "status": response.status_code,
        "user": getattr(getattr(request, "_cached_user", None), "pk", None),
        "address": request.META.get("REMOTE_ADDR"),
    }


class FirstRunMiddleware(Middleware):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        signing_in = request.resolver_match and request.resolver_match.view_name == "sign-in"
        return redirect("first-run") if signing_in and not User.objects.exists() else None
