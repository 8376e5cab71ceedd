"""The product's own access check for one route and user, without the rest of a request.

Every role on every route is some 20,000 questions. So the user and the sign-in rules are not read again for each,
and neither the page of a refusal nor the view behind the check is rendered.
"""

from contextlib import contextmanager
from unittest.mock import patch

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse

from navsite.people import sessions
from navsite.people.models import SignInPolicy
from navsite.screens.middleware import AccessMiddleware

ADMITTED = 200


@contextmanager
def gate(user, policy):
    """Gives `answer(route, method)`: a status, or the path to which the user is sent."""
    middleware = AccessMiddleware(None)

    def answer(route, method):
        request = HttpRequest()
        request.method, request.path, request.user, request.session = method, route.path(1), user or AnonymousUser(), {}
        sessions.begin(request)
        response = middleware.process_view(request, route.view, (), {})
        if response is None and route.endpoint:
            response = route.view(request)
        return ADMITTED if response is None else response.get("Location", "").partition("?")[0] or response.status_code

    with (
        patch.object(SignInPolicy, "in_force", lambda: policy),
        patch("navsite.screens.middleware.render", lambda *page, status: HttpResponse(status=status)),
        patch("navsite.api.endpoints.bearer", lambda header: user),
        patch("navsite.api.endpoints._once", lambda request, work: HttpResponse()),
    ):
        yield answer
