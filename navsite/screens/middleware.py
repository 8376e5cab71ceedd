"""The reader's language, what a browser may do with a reply, and the access rule that every route must declare."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from navsite.people import second_factor, sessions, signing_in
from navsite.people.models import Event, SignInPolicy
from navsite.reasons import Missing
from navsite.text import Forbidden, Refusal

#: Only the site's own scripts and styles, none inline. Bootstrap's icons and the QR code are `data:` images.
CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)


class LanguageMiddleware(Middleware):
    """Russian unless the user switched, whatever their browser asks for."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        with translation.override(chosen if chosen in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE):
            return self.get_response(request)


class HeadersMiddleware(Middleware):
    """Static files are answered before this, so they stay cacheable."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_POLICY)
        response["Cache-Control"] = "no-store"
        return response


def _leave(request: HttpRequest, elsewhere: HttpResponse) -> HttpResponse:
    """A part of a page reloads the whole, so that signing in does not appear inside it."""
    return HttpResponse(headers={"HX-Refresh": "true"}) if "HX-Request" in request.headers else elsewhere


class AccessMiddleware(Middleware):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if not hasattr(view, "roles"):
            raise ImproperlyConfigured(f"{request.path} declares no access rule")
        if view.roles is None:
            return None
        if not request.user.is_authenticated:
            return _leave(request, redirect_to_login(request.get_full_path()))
        policy = SignInPolicy.in_force()
        if sessions.has_expired(request.session, policy):
            signing_in.sign_out(request, Event.SESSION_EXPIRED)
            messages.info(request, _("Your session has expired. Sign in again."))
            return _leave(request, redirect_to_login(request.get_full_path()))
        sessions.note_activity(request.session)
        if second_factor.is_lacking(request.user, policy) and request.path != reverse("second-factor"):
            return _leave(request, redirect("second-factor"))
        if request.user.role not in view.roles:
            return self.process_exception(request, Forbidden("Your role does not allow this."))
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Forbidden):
            return render(request, "403.html", {"refusal": str(error)}, status=403)
        if isinstance(error, Refusal | Missing):
            return render(request, "screens/refusal.html", {"refusal": str(error)}, status=409)
        return None
