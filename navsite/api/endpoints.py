"""An endpoint, and the view that authenticates, authorises, answers repeats and words failures for all of them."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import msgspec
from django import forms
from django.core.exceptions import SuspiciousOperation
from django.db import transaction
from django.http import Http404, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.utils import translation
from django.utils.crypto import salted_hmac
from django.views.decorators.csrf import csrf_exempt

from navsite.api.models import Answer
from navsite.api.rows import as_json
from navsite.api.shapes import Malformed, Schema, checked
from navsite.api.tokens import bearer
from navsite.people import second_factor
from navsite.people.models import SignInPolicy
from navsite.people.roles import Roles
from navsite.reasons import Missing
from navsite.screens.registry import Request, Text
from navsite.screens.sent_once import posted
from navsite.text import Forbidden, Message, Refusal

JSON, MULTIPART = "application/json", "multipart/form-data"
LONGEST_KEY = 200


@dataclass(frozen=True)
class Endpoint:
    #: Below the API's prefix, with `{id}` for a record's.
    path: str
    method: str
    #: `accounts:list`; also the route's name for the first endpoint of a path.
    name: str
    summary: Text
    roles: Roles
    answer: Callable[..., HttpResponse]
    #: Schemas, made only when asked for: of the query's parameters, the request's body and the reply. No reply: a file.
    parameters: Callable[[], dict[str, Schema]] = field(default=dict)
    body: Callable[[], Schema] | None = None
    reply: Schema | None = None
    status: int = 200


class Invalid(Exception):
    """Well formed, but the form or its service refused it."""

    def __init__(self, form: forms.BaseForm) -> None:
        self.fields = {name: [str(message) for message in messages] for name, messages in form.errors.items()}


def reply(data: Any, status: int = 200) -> HttpResponse:
    return HttpResponse(msgspec.json.encode(as_json(data)), JSON, status=status)


def failure(status: int, message: object, fields: Mapping[str, list[str]] | None = None) -> HttpResponse:
    general = dict(fields or {}).get("__all__", [])
    named = {name: messages for name, messages in (fields or {}).items() if name != "__all__"}
    return reply({"error": " ".join(general) or str(message), "fields": named}, status)


def given(request: Request) -> Mapping[str, Any]:
    """The request's body: a JSON object, or a multipart form's texts."""
    if request.content_type == MULTIPART:
        return request.POST
    try:
        if request.body and request.content_type != JSON:
            raise ValueError
        return msgspec.json.decode(request.body or b"{}", type=dict[str, Any])
    except (ValueError, RecursionError) as error:
        raise Malformed({"__all__": Message("The body must be a JSON object, or a multipart form.")}) from error


def _fingerprint(request: Request) -> str:
    """Keyed, since a body may hold a password."""
    parts = [request.method, request.path, *(posted(request) if request.content_type == MULTIPART else [request.body])]
    return salted_hmac(__name__, msgspec.json.encode(parts), algorithm="sha256").hexdigest()


def _once(request: Request, work: Callable[[], HttpResponse]) -> HttpResponse:
    """With an `Idempotency-Key`, a write that succeeded is not done again: its answer is repeated."""
    key = request.headers.get("Idempotency-Key")
    if request.method == "GET" or not key:
        return _worded(work)
    if len(key) > LONGEST_KEY or "\0" in key:
        return failure(400, Message("An idempotency key is at most 200 printable characters."))
    fingerprint = _fingerprint(request)
    with transaction.atomic():
        # A second request with this key waits here, on the unique index, until the first has committed.
        kept, first = Answer.objects.get_or_create(user=request.user, key=key, defaults={"request": fingerprint})
        if not first and kept.request != fingerprint:
            return failure(409, Message("This idempotency key was used for another request."))
        if not first:
            return HttpResponse(bytes(kept.body), JSON, status=kept.status, headers={"Idempotent-Replay": "true"})
        response = _worded(work)
        kept.status, kept.body = response.status_code, response.content
        kept.save() if response.status_code < 400 else kept.delete()
        return response


def _worded(work: Callable[[], HttpResponse]) -> HttpResponse:
    try:
        return work()
    except Malformed as error:
        return failure(400, Message("The request does not match the schema."), error.fields)
    except (SuspiciousOperation, MultiPartParserError):
        return failure(400, Message("The request is too large, or cannot be read."))
    except Invalid as error:
        return failure(422, Message("Some values were refused."), error.fields)
    except Forbidden as error:
        return failure(403, error)
    except (Refusal, Missing) as error:
        return failure(409, error)
    except Http404:
        return failure(404, Message("There is no such record among those that you may see."))


def _answer(endpoint: Endpoint, request: Request, arguments: Mapping[str, Any]) -> HttpResponse:
    """A form may adapt itself to its record. What the schema allows but that form does not is no malformed request."""
    try:
        return endpoint.answer(request, **arguments)
    except Malformed as error:
        if endpoint.body is None:
            raise
        schema, sent = endpoint.body(), copy(given(request))
        if not error.fields.keys() <= sent.keys():
            raise
        for name in sent.keys() - schema["properties"].keys() if schema["additionalProperties"] else ():
            del sent[name]  # type: ignore[attr-defined]
        checked(sent, schema["properties"])
        return failure(422, Message("Some values were refused."), error.fields)


def view_of(endpoints: Mapping[str, Endpoint]) -> Callable[..., HttpResponse]:
    """The view of one path. Only tokens are accepted, never a session, so there is nothing to forge."""

    @csrf_exempt
    def view(request: Request, **arguments: Any) -> HttpResponse:
        english = request.headers.get("Accept-Language", "").lower().startswith("en")
        with translation.override("en" if english else "ru"):
            endpoint = endpoints.get(request.method or "")
            if endpoint is None:
                response = failure(405, Message("This address does not take this method."))
                response["Allow"] = ", ".join(endpoints)
                return response
            user = bearer(request.headers.get("Authorization", ""))
            if user is None:
                response = failure(401, Message("Send a working token as “Authorization: Bearer …”."))
                response["WWW-Authenticate"] = "Bearer"
                return response
            if second_factor.is_lacking(user, SignInPolicy.in_force()):
                return failure(403, Message("The token's user must first turn on sign-in with a code."))
            if user.role not in endpoint.roles:
                return failure(403, Message("Your role does not allow this."))
            request.user = user
            return _worded(lambda: _once(request, lambda: _answer(endpoint, request, arguments)))

    # To the session's access check the route is open; each endpoint's own roles are checked above.
    vars(view).update(roles=None, endpoints=endpoints)
    return view
