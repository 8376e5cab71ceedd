"""Whole requests to every route: for our records, for theirs, and naming theirs in filters and forms."""

import json
import zlib
from itertools import product
from urllib.parse import parse_qs, urlencode, urljoin, urlsplit

from django.urls import resolve

from navsite.people.roles import Role
from navsite.screens.registry import panels, resources
from navsite.screens.resources import Resource
from tests.access.planting import INSIDE, OURS, THEIRS
from tests.access.routes import all_routes
from tests.access.rules import PUBLIC, RULES
from tests.access.visitor import Visitor

#: Of the refusals that the gate's test covers, one in so many is asked for in full as well.
REFUSALS_APART = 40


class Walk:
    def __init__(self, books):
        self.books, self.routes, self.faults = books, list(all_routes()), []
        self.visitors = [Visitor(user, self.faults) for user in (None, *books.ours.users.values())]
        #: The routes that gave the depositary a page or a file; and the links that the current visitor was shown.
        self.opened, self.links, self.followed = set(), {}, set()

    def visit(self, visitor, route):
        allowed, lot = RULES[route.name], zlib.crc32(str(route).encode())
        if allowed is PUBLIC:
            for method in route.methods if visitor.role in (None, Role.DEPOSITARY) else ():
                self._admitted(visitor, route, method, route.path())
        elif visitor.role not in allowed:
            if (lot + self.visitors.index(visitor)) % REFUSALS_APART == 0:
                self._refused(visitor, route)
        elif _has_the_turn(visitor.role, allowed, lot):
            (self._visit_records if route.takes_id else self._visit_list)(visitor, route)
        elif _differs_by_role(route) or (visitor.role is Role.AUDITOR and _takes_a_form(route)):
            for pk in [row.pk for row in _samples(visitor, route)[:1]] if route.takes_id else [None]:
                self._open(visitor, route, pk)

    def _refused(self, visitor, route):
        pk = route.takes_id and route.resource.model.objects.values_list("pk", flat=True).first()
        for method in route.methods:
            status, expected = visitor.ask(method, route.path(pk)).status, 401 if route.endpoint else 302
            if status != (403 if visitor.user else expected):
                visitor.fault(route, f"{method} answers {status}")

    def _open(self, visitor, route, pk=None):
        # A search is echoed, so it holds only the end that the markers share.
        path = route.path(pk) + ("?q=MARK" if route.name == "search" else "")
        posted = _takes_a_form(route) or (route.hand_written and visitor.role in (Role.AUDITOR, Role.DEPOSITARY))
        for method in route.methods if posted else route.methods[:1]:
            self._admitted(visitor, route, method, path)

    def _admitted(self, visitor, route, method, path):
        reply = visitor.ask(method, path)
        if method == "GET" and (reply.status in (401, 403) or reply.location.startswith("/sign-in/?")):
            visitor.fault(route, f"{path} is refused")
        if reply.status == 200 and visitor.role is Role.DEPOSITARY:
            self.opened.add(route.name)
        for link in reply.links:
            self._note_link(visitor, urljoin(path, link))

    def _visit_records(self, visitor, route):
        marks = [mark for mark in (THEIRS, INSIDE) if mark in visitor.hidden]
        for ids in (sorted(self.books.made[mark][route.resource.model]) for mark in marks):
            every = route.verb == "detail" and route.endpoint and visitor.role is Role.DEPOSITARY
            for pk, method in product(
                ids if every else ids[-1:], route.methods if _takes_a_form(route) else route.methods[:1]
            ):
                if (status := visitor.ask(method, route.path(pk)).status) not in (404, 405):
                    visitor.fault(route, f"{method} of record {pk}, which is not ours, answers {status}")
        rows = _samples(visitor, route)
        for row in rows if _differs_by_role(route) else rows[:1]:
            self._open(visitor, route, row.pk)

    def _visit_list(self, visitor, route):
        """Their records are named in a filter, in a form's starting values, and in what is sent."""
        self._open(visitor, route)
        theirs = {"fund": self.books.theirs.fund.pk} if route.hand_written else {}
        for field in route.resource.model._meta.fields if route.resource else ():
            if field.is_relation and (found := self.books.made[THEIRS][field.related_model]):
                theirs[field.name] = max(found)
        if not visitor.hidden or theirs.keys() <= {"upload"}:
            return
        if not route.endpoint:
            visitor.ask("GET", f"{route.path()}?{urlencode(theirs)}")
        elif route.endpoint.body:
            sent = {name: pk for name, pk in theirs.items() if name in route.endpoint.body()["properties"]}
            reply = visitor.ask("POST", route.path(), json.dumps(sent))
            if sent and (reply.status != 422 or sent.keys() - json.loads(reply.body)["fields"].keys()):
                visitor.fault(route, f"accepts another fund's {sent}: {reply.body.decode()}")

    def _note_link(self, visitor, link):
        """Those with a query reach what no route shows by itself, such as a line's reasons."""
        parts = urlsplit(link)
        asked = parse_qs(parts.query, keep_blank_values=True).keys() - {"sort", "next", "page"}
        if asked and not link.startswith("/static/"):
            name = resolve(parts.path).view_name
            if visitor.role is Role.DEPOSITARY:
                self.links[link] = link
            elif not name.endswith((":create", ":export", ":list")):
                self.links[name, *sorted(asked)] = link

    def follow_links(self, visitor):
        """Staff follow each kind of link once between them."""
        links, self.links = self.links, {}
        for kind in links.keys() - self.followed:
            self.followed.add(kind)
            link = links[kind]
            if (status := visitor.ask("GET", link).status) in (403, 404):
                visitor.fault(link, f"is offered but answers {status}")

    def import_into_their_fund(self):
        """The refusal may repeat the code that was typed, and nothing more."""
        ours, code = self.books.ours, self.books.theirs.fund.code
        ours.preview(ours.accountant, OURS, fund=code, code="RUB", kind="broker")
        upload = resources()["imports"].rows(ours.accountant).first()
        assert (upload.state, upload.report["parts"]) == ("refused", [])
        assert THEIRS not in json.dumps(upload.report).replace(json.dumps(code)[1:-1], "")


def _has_the_turn(role, allowed, lot):
    """Staff of the same funds get the same rows, so they share the routes out. A depositary takes all its own."""
    staff = sorted(allowed - {Role.DEPOSITARY, Role.ADMINISTRATOR}) or [role]
    return role in (Role.DEPOSITARY, staff[lot % len(staff)])


def _differs_by_role(route):
    """Pages with their own code, which every role opens."""
    if route.hand_written or route.endpoint or route.verb != "detail":
        return route.hand_written
    return bool(panels(route.resource.model)) or route.resource.detail_template != Resource.detail_template


def _takes_a_form(route):
    if route.hand_written:
        return Role.AUDITOR not in (RULES[route.name] or ())
    return route.verb in ("create", "edit", *(action.name for action in getattr(route.resource, "actions", ())))


def _samples(visitor, route):
    """Records for which the route is on offer: one for each fund and state."""
    resource = route.resource
    offers = [offer for offer in (*resource.actions, *resource.downloads) if offer.name == route.verb]
    rows = list(resource.rows(visitor.user)[:8])
    rows = [row for row in rows if all(offer.offered(visitor.user, row) for offer in offers)] or rows[:1]
    return list({(getattr(row, "state", ""), getattr(row, "fund_id", row.pk)): row for row in rows}.values())[:4]
