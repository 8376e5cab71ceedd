"""A form that is sent twice is done once.

Django masks the CSRF token anew for each page, so the same token with the same entries is the same form sent again.
The work is not put in a transaction here, since services choose their own.
"""

import datetime as dt
import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import msgspec
from django.contrib import messages
from django.db import Error, connection
from django.http import Http404, HttpRequest, HttpResponse
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from navsite.reasons import Missing
from navsite.screens.models import SentForm
from navsite.text import Refusal

#: No session lasts longer, and a page's token ends with its session.
REMEMBERED = dt.timedelta(days=7)
#: A script may send the cookie's own token, which never changes. Only its immediate repeats can be known.
REMEMBERED_WITHOUT_A_PAGE = dt.timedelta(seconds=2)


def posted(request: HttpRequest) -> list[Any]:
    """A form's texts, and its files by their digests."""
    parts: list[Any] = [sorted(request.POST.lists())]
    for name, files in sorted(request.FILES.lists()):
        for file in files:
            parts.append([name, file.name, hashlib.file_digest(file.open(), "sha256").hexdigest()])
            file.seek(0)
    return parts


def shown_once(response: HttpResponse) -> HttpResponse:
    """Mark a page that answers a form which was done, where a redirection usually does."""
    vars(response)["form_is_done"] = True
    return response


def once(view: Callable[..., HttpResponse], request: HttpRequest, /, **arguments: Any) -> HttpResponse:
    token = request.POST.get("csrfmiddlewaretoken") if request.method == "POST" else None
    if not token:
        return view(request, **arguments)
    parts = [request.user.pk, request.get_full_path(), *posted(request)]
    fingerprint = salted_hmac(__name__, msgspec.json.encode(parts), algorithm="sha256").hexdigest()
    with _in_turn(fingerprint):
        SentForm.objects.filter(expires_at__lt=timezone.now()).delete()
        sent, first = SentForm.objects.get_or_create(pk=fingerprint, defaults={"expires_at": _expiry(token)})
        if not first:
            return _repeated(request, sent)
        try:
            response = view(request, **arguments)
        except (Refusal, Missing, Http404):
            sent.delete()
            raise
        if "Location" in response or hasattr(response, "form_is_done"):
            sent.led_to, sent.expires_at = response.get("Location", ""), _expiry(token)
            sent.save()
        else:
            sent.delete()
        return response


def _expiry(token: str) -> dt.datetime:
    return timezone.now() + (REMEMBERED if len(token) == CSRF_TOKEN_LENGTH else REMEMBERED_WITHOUT_A_PAGE)


def _repeated(request: HttpRequest, sent: SentForm) -> HttpResponse:
    if not sent.led_to:
        raise Refusal("This form has already been sent. See whether it was done before you fill it in again.")
    messages.info(request, _("The form was sent twice, and was done once."))
    return redirect(sent.led_to)


@contextmanager
def _in_turn(fingerprint: str) -> Iterator[None]:
    """A repeat waits for the first to end. The database frees the lock if the process dies."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtextextended(%s, 0))", [fingerprint])
    try:
        yield
    finally:
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(hashtextextended(%s, 0))", [fingerprint])
