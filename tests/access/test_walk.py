"""Every route, as every role and signed out, on our records and on another fund's and depositary's."""

import json
import zlib
from urllib.parse import parse_qs, urlencode, urljoin, urlsplit

from django.urls import resolve

from navsite.people import services
from navsite.people.models import AuditEntry, Event
from navsite.people.roles import Role
from navsite.screens.registry import resource_for, resources
from tests.access.books import Books
from tests.access.planting import INSIDE, OURS, THEIRS
from tests.access.routes import all_routes
from tests.access.rules import PUBLIC, RULES, of_others
from tests.access.visitor import Visitor

NO_RECORD = 10**12
#: Every role sees these in full. The other routes show the same to any staff, so one of them takes each in turn.
SEEN_BY_ALL = ("list", "detail")


def test_every_route_declares_the_roles_that_the_table_gives_it():
    routes = list(all_routes())
    assert [str(route) for route in routes if route.name not in RULES] == []
    assert [str(route) for route in routes if route.roles != RULES[route.name]] == []
    assert dict(of_others()).keys() - {route.name for route in routes} == set()


def test_nobody_reaches_or_is_shown_what_is_not_theirs(db):
    walk = Walk(Books())
    assert [name for name, resource in resources().items() if not resource.model.objects.exists()] == []
    for visitor in walk.visitors:
        for route in walk.routes:
            walk.visit(visitor, route)
        walk.follow_links(visitor)
    walk.import_into_their_fund()
    walk.require_a_second_factor()
    assert not walk.faults, "\n".join(walk.faults[:60])
    # The walk can see a marker in every kind of reply, and the depositary does reach what is behind its NAVs.
    depositary = next(visitor for visitor in walk.visitors if visitor.role is Role.DEPOSITARY)
    assert depositary.shown_ours == {"page", "json", "workbook", "pdf", "xml", "zip", "file"}
    assert {f"{name}:detail" for name in resources() if Role.DEPOSITARY in RULES[f"{name}:detail"]} <= walk.opened
    assert {"appraisals:file", "judgements:document", "judgement-files:content", "navs:package"} <= walk.opened
    _assert_the_log_leads_to_records()


def _assert_the_log_leads_to_records():
    entries = AuditEntry.objects.all()
    assert {Event.CHANGED, Event.IMPORTED, Event.APPROVED, Event.SIGNED} <= {entry.event for entry in entries}
    assert {entry.subject_type for entry in entries if not resource_for(entry.subject_model)} == set()


class Walk:
    def __init__(self, books):
        self.books, self.routes, self.faults = books, list(all_routes()), []
        self.visitors = [Visitor(user, self.faults) for user in (None, *books.ours.users.values())]
        #: The routes that gave the depositary a page or a file; and the links that the current visitor was shown.
        self.opened, self.links = set(), {}

    def visit(self, visitor, route):
        allowed = RULES[route.name]
        if allowed is PUBLIC:
            for method in ("GET", "POST") if route.name != "api-schema" else ():
                self._admitted(visitor, route, method, route.path())
        elif visitor.role not in allowed:
            self._refused(visitor, route)
        elif route.takes_id:
            self._visit_records(visitor, route)
        else:
            self._visit_list(visitor, route)

    def _methods(self, route):
        """A page that takes no form is posted to as well."""
        return [route.endpoint.method] if route.endpoint else ["GET", "POST"]

    def _has_the_turn(self, visitor, route):
        staff = sorted(RULES[route.name] - {Role.DEPOSITARY, Role.ADMINISTRATOR}) or [visitor.role]
        return visitor.role in (Role.DEPOSITARY, staff[zlib.crc32(str(route).encode()) % len(staff)])

    def _refused(self, visitor, route):
        pk = route.takes_id and route.resource.model.objects.values_list("pk", flat=True).first()
        for method in self._methods(route):
            reply = visitor.ask(method, route.path(pk))
            expected = 403 if visitor.user else 401 if route.endpoint else 302
            if reply.status != expected or (expected == 302 and not reply.location.startswith("/sign-in/")):
                visitor.fault(route, f"{method} answers {reply.status}, not {expected}")

    def _admitted(self, visitor, route, method, path, data=""):
        reply = visitor.ask(method, path, data)
        if method == "GET" and (reply.status in (401, 403) or reply.location.startswith("/sign-in/?")):
            visitor.fault(route, f"{path} is refused")
        if reply.status == 200 and visitor.role is Role.DEPOSITARY:
            self.opened.add(route.name)
        for link in reply.links:
            self._note_link(visitor, urljoin(path, link))
        return reply

    def _not_ours(self, visitor, model):
        marks = [THEIRS, INSIDE] if visitor.role is Role.DEPOSITARY else [THEIRS]
        return sorted(pk for mark in marks if visitor.hidden for pk in self.books.made[mark][model])

    def _visit_records(self, visitor, route):
        resource, thorough = route.resource, self._has_the_turn(visitor, route)
        hidden = self._not_ours(visitor, resource.model) or [NO_RECORD]
        for pk in hidden[:12] if thorough and route.verb == "detail" else hidden[-1:]:
            for method in self._methods(route) if thorough else self._methods(route)[-1:]:
                if (status := visitor.ask(method, route.path(pk)).status) not in (404, 405):
                    visitor.fault(route, f"{method} of record {pk}, which is not ours, answers {status}")
        if thorough or (route.verb in SEEN_BY_ALL and not route.endpoint):
            for row in self._samples(visitor, route, several=thorough):
                for method in self._methods(route) if self._takes_a_form(route) else self._methods(route)[:1]:
                    self._admitted(visitor, route, method, route.path(row.pk))

    def _takes_a_form(self, route):
        return route.verb in ("create", "edit", *(one.name for one in getattr(route.resource, "actions", ())))

    def _samples(self, visitor, route, *, several):
        """Records for which the route is on offer: one in each state, for a card."""
        resource = route.resource
        offer = next((one for one in (*resource.actions, *resource.downloads) if one.name == route.verb), None)
        rows = list(resource.rows(visitor.user)[:8])
        rows = [row for row in rows if not offer or offer.offered(visitor.user, row)] or rows[:1]
        kinds = {(getattr(row, "state", ""), row.owning_fund_id): row for row in rows}
        return list(kinds.values()) if several and (route.verb == "detail" or ":" not in route.name) else rows[:1]

    def _visit_list(self, visitor, route):
        thorough = self._has_the_turn(visitor, route)
        for method in self._methods(route) if thorough or self._takes_a_form(route) else self._methods(route)[:1]:
            # Our own search is echoed, so it holds only a part of the marker.
            self._admitted(visitor, route, method, route.path() + ("?q=SMARK" if route.name == "search" else ""))
        if thorough and visitor.hidden:
            self._name_their_records(visitor, route)

    def _name_their_records(self, visitor, route):
        """In a filter, in a form's starting values, and in what is sent."""
        resource, theirs = route.resource, {"fund": self.books.theirs.fund.pk}
        for field in resource.model._meta.fields if resource else ():
            if field.is_relation and (found := self.books.made[THEIRS][field.related_model]):
                theirs[field.name] = max(found)
        if not route.endpoint:
            visitor.ask("GET", f"{route.path()}?{urlencode(theirs)}")
        elif route.endpoint.body:
            sent = {name: pk for name, pk in theirs.items() if name in route.endpoint.body()["properties"]}
            reply = visitor.ask("POST", route.path(), json.dumps(sent))
            if sent and (reply.status not in (409, 422) or sent.keys() - json.loads(reply.body)["fields"].keys()):
                visitor.fault(route, f"accepts another fund's {sent}: {reply.body.decode()}")

    def _note_link(self, visitor, link):
        """Those with a query reach what no route shows by itself, such as a line's reasons."""
        parts = urlsplit(link)
        asked = parse_qs(parts.query, keep_blank_values=True).keys() - {"sort", "next", "page"}
        if asked and not link.startswith("/static/"):
            name = resolve(parts.path).view_name
            if visitor.role is Role.DEPOSITARY:
                self.links[link] = link
            elif not name.endswith((":create", ":export")) and visitor.role is Role.ACCOUNTANT:
                self.links[name, *sorted(asked)] = link

    def follow_links(self, visitor):
        links, self.links = self.links, {}
        for link in links.values():
            if (status := visitor.ask("GET", link).status) in (403, 404):
                visitor.fault(link, f"is offered but answers {status}")

    def import_into_their_fund(self):
        """The refusal may repeat the code that was typed, and nothing more."""
        ours, code = self.books.ours, self.books.theirs.fund.code
        ours.preview(ours.accountant, OURS, fund=code, code="RUB", kind="broker")
        upload = resources()["imports"].rows(ours.accountant).first()
        assert (upload.state, upload.report["parts"]) == ("refused", [])
        assert THEIRS not in json.dumps(upload.report).replace(json.dumps(code)[1:-1], "")

    def require_a_second_factor(self):
        """Then nobody who lacks one reaches anything but the page that sets it up."""
        services.set_policy(None, second_factor_required=True, reason="walk")
        for route in self.routes:
            if RULES[route.name] is not PUBLIC and route.name != "second-factor":
                visitor = next(one for one in self.visitors if one.role in RULES[route.name])
                reply = visitor.ask(self._methods(route)[-1], route.path(NO_RECORD))
                if (reply.status, reply.location) != ((403, "") if route.endpoint else (302, "/second-factor/")):
                    visitor.fault(route, "is open without a second factor")
