"""Schemathesis against the published schema. `NAVSITE_API_EXAMPLES=15` searches deeper, on books with every record."""

import json
import os

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.config import SchemathesisConfig
from schemathesis.core.failures import FailureGroup

from navsite.api import tokens
from navsite.api.routes import endpoints_by_path
from navsite.api.rows import PREFIX
from navsite.api.schema import document
from navsite.api.shapes import ID, fits
from navsite.people.roles import Role
from navsite.screens.registry import resources
from tests import company
from tests.access.books import Books

DEEP = "NAVSITE_API_EXAMPLES" in os.environ
EXAMPLES = int(os.environ.get("NAVSITE_API_EXAMPLES", 2))
# 422 is the API's answer to a well-formed request that the books refuse, such as an unknown fund.
CONFIG = {"checks": {"positive_data_acceptance": {"expected-statuses": ["2xx", "401", "403", "404", "409", "422"]}}}


@pytest.fixture
def served(db):
    """Requests run in the test's own transaction, as they do through Django's test client."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    schema = schemathesis.openapi.from_dict(document(), config=SchemathesisConfig.from_dict(CONFIG))
    schema.app = get_wsgi_application()
    yield schema
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def test_the_schema_is_valid_openapi(served):
    served.validate()


@pytest.mark.slow
def test_no_request_finds_a_fault(served):
    users, drawn, faults = _people(), {}, []
    secrets = {role: tokens.issue(user, "test") for role, user in users.items()}
    for path, endpoints in endpoints_by_path().items():
        for method, endpoint in endpoints.items():
            operation, role = served[PREFIX + path][method], min(endpoint.roles)
            # Making a generator costs more than its requests, and many operations take the same input.
            definition = document()["paths"][PREFIX + path][method.lower()]
            shape = json.dumps([definition["parameters"], definition.get("requestBody")])
            if shape not in drawn:
                drawn[shape] = _draw(operation)
            for case in drawn[shape]:
                if fault := _fault(_aimed(case, operation, _record_id(endpoint, users[role])), secrets[role]):
                    faults.append(f"{method} {path}: {fault}")
                    break
    assert not faults, "\n".join(faults)


def _people():
    if DEEP:
        return Books().ours.users
    company.fund()
    return {role: company.person(role) for role in Role}


def _draw(operation):
    modes, cases = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode], []

    @given(case=modes[0] | modes[1])
    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def draw(case):
        cases.append(case)

    draw()
    return cases


def _record_id(endpoint, user):
    """Of a record for which the action or file is on offer, if there is one."""
    name, _colon, verb = endpoint.name.partition(":")
    if "{id}" not in endpoint.path:
        return None
    resource = resources()[name]
    offers = [offer for offer in (*resource.actions, *resource.downloads) if offer.name == verb]
    return next((row.pk for row in resource.rows(user) if all(offer.offered(user, row) for offer in offers)), None)


def _aimed(case, operation, pk):
    """The drawn input, for this operation. A well-formed id is swapped for a record's."""
    ids = case.path_parameters
    ids = {"id": pk} if pk and fits(ids["id"], ID) else ids
    parts = {name: getattr(case, name) for name in ("query", "headers", "body", "media_type")}
    return operation.Case(method=operation.method.upper(), path_parameters=ids, _meta=case.meta, **parts)


def _fault(case, secret):
    with transaction.atomic():
        try:
            case.call_and_validate(headers={"Authorization": f"Bearer {secret}"})
        except FailureGroup as found:
            return f"{[str(one)[:300] for one in found.exceptions]} for {case.query or ''} {case.body!r:.300}"
        finally:
            transaction.set_rollback(True)
    return ""
