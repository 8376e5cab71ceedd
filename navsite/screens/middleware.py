"""The reader's language, and the access rule that every route must declare."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation

from navsite.reasons import Missing
from navsite.text import Forbidden, Refusal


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


class AccessMiddleware(Middleware):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if not hasattr(view, "roles"):
            raise ImproperlyConfigured(f"{request.path} declares no access rule")
        if view.roles is None:
            return None
        if not request.user.is_authenticated:
            if "HX-Request" in request.headers:  # Reload, so that signing in does not appear inside the page.
                return HttpResponse(headers={"HX-Refresh": "true"})
            return redirect_to_login(request.get_full_path())
        if request.user.role not in view.roles:
            return self.process_exception(request, Forbidden("Your role does not allow this."))
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Forbidden):
            return render(request, "403.html", {"refusal": str(error)}, status=403)
        if isinstance(error, Refusal | Missing):
            return render(request, "screens/refusal.html", {"refusal": str(error)}, status=409)
        return None
