"""One person's requests, each undone afterwards and checked against what must hold for every reply."""

import html
import re
from typing import NamedTuple

from django.db import connection, transaction
from django.test import Client, RequestFactory
from django.test.client import ClientHandler

from navsite.api import tokens
from navsite.people.roles import Role
from navsite.screens.middleware import CONTENT_POLICY
from tests.access import replies
from tests.access.planting import INSIDE, OURS, THEIRS

_WRITE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM|COPY) "?(\w+)')
_INLINE = re.compile(
    r"<style|<script(?![^>]*\ssrc=)|<\w[^<>]*\s(?:style|on[a-z]+|hx-on[\w:-]*)=|(?:src|href)=\"https?:"
)
_LINK = re.compile(r'\s(?:href|hx-get)="([/?][^"#]*)')
AUDIT, JOBS = "people_auditentry", "jobs_job"
#: Writing these changes nothing in the books.
HOUSEKEEPING = {AUDIT, "django_session", "api_token"}


class Reply(NamedTuple):
    status: int
    location: str
    body: bytes
    reading: replies.Reading

    @property
    def links(self):
        return map(html.unescape, _LINK.findall(self.body.decode())) if self.reading.kind == "page" else ()


class Visitor:
    """The user is None when signed out. It skips the test client, which copies every template's context."""

    def __init__(self, user, faults):
        self.user, self.role, self.faults = user, user and user.role, faults
        self.handler, self.headers, self.shown_ours = ClientHandler(enforce_csrf_checks=False), {}, set()
        # An administrator has every fund.
        self.hidden = {None: {OURS, THEIRS, INSIDE}, Role.DEPOSITARY: {THEIRS, INSIDE}, Role.ADMINISTRATOR: set()}.get(
            self.role, {THEIRS}
        )
        if user:
            client = Client()
            client.force_login(user)
            self.headers["Cookie"] = client.cookies.output(attrs=[], header="").strip()
            self.headers["Authorization"] = f"Bearer {tokens.issue(user, 'walk')}"

    def fault(self, where, what):
        self.faults.append(f"{where} as {self.role or 'nobody'}: {what}")

    def ask(self, method, path, data=""):
        media_type = "application/json" if path.startswith("/api/v1/") else "application/x-www-form-urlencoded"
        request, written = RequestFactory().generic(method, path, data, media_type, headers=self.headers), set()

        def note_writes(execute, sql, *arguments):
            written.update(_WRITE.findall(sql[:80]) if not sql.startswith("SELECT") else ())
            return execute(sql, *arguments)

        with transaction.atomic(), connection.execute_wrapper(note_writes):
            response = self.handler(request.environ)
            body = response.getvalue()
            transaction.set_rollback(True)
        reply = Reply(response.status_code, response.get("Location", ""), body, replies.read(response, body))
        if OURS in reply.reading.marks:
            self.shown_ours.add(reply.reading.kind)
        for found in (*self._reply_faults(reply, response), *self._write_faults(method, path, response, written)):
            self.fault(f"{method} {path}", found)
        return reply

    def _reply_faults(self, reply, response):
        yield from reply.reading.faults
        yield from (f"shows {mark}" for mark in reply.reading.marks & self.hidden)
        if reply.status >= 500:
            yield "fails"
        if (response.get("Content-Security-Policy"), response.get("Cache-Control")) != (CONTENT_POLICY, "no-store"):
            yield "may be cached, or has no content-security policy"
        if reply.reading.kind == "page" and (found := _INLINE.search(reply.body.decode())):
            yield f"has what the content-security policy blocks: {found[0]}"

    def _write_faults(self, method, path, response, written):
        changed, blank_form = written - HOUSEKEEPING, path.startswith("/import-templates/")
        if changed and (method == "GET" or response.status_code in (401, 403, 404)):
            yield f"writes {changed}"
        if self.role is Role.AUDITOR and changed - ({JOBS} if "seal-checks/run" in path else set()):
            yield f"lets an auditor write {changed}"
        if changed and response.status_code < 400 and not written & {AUDIT, JOBS}:
            yield f"writes {changed} with no audit entry"
        if "Content-Disposition" in response and AUDIT not in written and not blank_form:
            yield "is an export with no audit entry"
