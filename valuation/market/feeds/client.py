"""Asking a publisher's server: within time and size limits, with pauses and retries, keeping every reply."""

import time
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import httpx

from navsite.imports import archive
from navsite.jobs.kinds import PassingRefusal
from navsite.tables import limits
from navsite.tables.sheets import Document
from navsite.text import Message, Refusal

_BUSY = (408, 429, 500, 502, 503, 504)


class Patience(NamedTuple):
    """In seconds."""

    between_requests: float = 0.3
    before_retries: tuple[float, ...] = (2, 10, 30)
    #: To connect, and for each piece of a reply.
    silence: float = 30
    whole_reply: float = 120
    #: The longest pause that a server may ask for.
    asked_pause: float = 60


PATIENCE = Patience()


class Unreachable(PassingRefusal):
    """Every attempt failed, so the next request would fare no better."""


class _Busy(Exception):
    def __init__(self, cause: Message, pause: float = 0) -> None:
        self.cause, self.pause = cause, pause


class Client:
    """Talks only to its address: a redirect is refused."""

    def __init__(self, address: str) -> None:
        self.address = address.rstrip("/")
        self.replies: list[dict[str, Any]] = []
        self._http = httpx.Client(
            timeout=PATIENCE.silence,
            headers={"User-Agent": "navsite", "Accept-Encoding": "identity"},
            trust_env=httpx.URL(address).host not in ("127.0.0.1", "::1", "localhost"),  # no proxy for this machine
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._http.close()

    def get(self, name: str, path: str, parameters: Mapping[str, Any]) -> Document:
        return self._ask(name, self._http.build_request("GET", self.address + path, params=parameters))

    def post(self, name: str, path: str, content: str, headers: Mapping[str, str]) -> Document:
        return self._ask(name, self._http.build_request("POST", self.address + path, content=content, headers=headers))

    def _ask(self, name: str, request: httpx.Request) -> Document:
        asked_pause = 0.0
        for pause in (PATIENCE.between_requests, *PATIENCE.before_retries):
            time.sleep(max(pause, asked_pause))
            asked_pause = 0
            try:
                return self._attempt(name, request)
            except _Busy as busy:
                asked_pause, cause = busy.pause, busy.cause
            except httpx.TimeoutException:
                cause = Message("it did not answer in time")
            except httpx.RequestError:
                cause = Message("the connection failed or was broken")
        count = 1 + len(PATIENCE.before_retries)
        raise Unreachable(
            "The server {host} failed {count} times: {cause}.", host=request.url.host, count=count, cause=cause
        )

    def _attempt(self, name: str, request: httpx.Request) -> Document:
        deadline, content = time.monotonic() + PATIENCE.whole_reply, bytearray()
        response = self._http.send(request, stream=True)
        try:
            for piece in response.iter_bytes():
                content += piece
                if len(content) > limits.DOCUMENT_SIZE:
                    raise Refusal("The reply is larger than {limit} MB.", limit=limits.DOCUMENT_SIZE // limits.MEGABYTE)
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("", request=request)
        finally:
            response.close()
        document, status = Document(name, bytes(content)), response.status_code
        self.replies.append(archive.keep_document(document) | {"url": str(request.url), "status": status})
        if status in _BUSY:
            asked = response.headers.get("Retry-After", "")
            pause = min(int(asked[:9]), PATIENCE.asked_pause) if asked.isascii() and asked.isdigit() else 0
            raise _Busy(Message("it answered with the error {status}", status=status), pause)
        if status != 200:
            raise Refusal("The server answered with the code {status}. Check the feed's address.", status=status)
        if not document.head:
            raise _Busy(Message("its reply was empty"))
        if "html" in response.headers.get("Content-Type", "") and "<html" in document.head.lower():
            raise Refusal("The server answered with a web page, not data: perhaps an error or a check for robots.")
        return document
