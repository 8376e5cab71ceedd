"""Every route, as every role and signed out, on our records and on another fund's and depositary's."""

import pytest

from navsite.people.models import AuditEntry, Event, SignInPolicy, User
from navsite.people.roles import Role
from navsite.screens.registry import resource_for, resources
from tests.access.books import Books
from tests.access.gate import ADMITTED, gate
from tests.access.routes import all_routes
from tests.access.rules import PUBLIC, RULES, of_others
from tests.access.walk import Walk


def test_every_route_declares_the_roles_that_the_table_gives_it():
    routes = list(all_routes())
    assert [str(route) for route in routes if route.name not in RULES] == []
    assert [str(route) for route in routes if route.roles != RULES[route.name]] == []
    assert dict(of_others()).keys() - {route.name for route in routes} == set()


def _expected(route, role, *, code_lacking):
    allowed = RULES[route.name]
    if allowed is PUBLIC:
        return ADMITTED
    if role is None:
        return 401 if route.endpoint else "/sign-in/"
    if code_lacking and route.name != "second-factor":
        return 403 if route.endpoint else "/second-factor/"
    return ADMITTED if role in allowed else 403


@pytest.mark.parametrize("codes_required", [False, True])
@pytest.mark.parametrize("role", [None, *Role])
def test_each_route_admits_only_its_roles(role, codes_required, monkeypatch):
    monkeypatch.setattr("navsite.people.second_factor.is_on", lambda user: False)
    with gate(role and User(pk=1, role=role), SignInPolicy(second_factor_required=codes_required)) as answer:
        wrong = [
            f"{method} {route}: {found}"
            for route in all_routes()
            for method in route.methods
            if (found := answer(route, method)) != _expected(route, role, code_lacking=codes_required)
        ]
    assert wrong == []


@pytest.mark.slow
def test_nobody_reaches_or_is_shown_what_is_not_theirs(db, settings):
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"  # Spares each request its writes.
    walk = Walk(Books())
    assert [name for name, resource in resources().items() if not resource.model.objects.exists()] == []
    for visitor in walk.visitors:
        for route in walk.routes:
            walk.visit(visitor, route)
        walk.follow_links(visitor)
    walk.import_into_their_fund()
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
