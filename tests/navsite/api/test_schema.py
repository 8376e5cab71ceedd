"""Schemathesis against the published schema. `NAVSITE_API_EXAMPLES=50` makes the search deeper."""

import os

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.config import SchemathesisConfig

from navsite.api import tokens
from navsite.api.routes import endpoints_by_path
from navsite.api.rows import PREFIX
from navsite.api.schema import document
from tests import company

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


def test_no_request_finds_a_fault(served):
    company.fund()
    secrets = {}
    for path, endpoints in endpoints_by_path().items():
        for method, endpoint in endpoints.items():
            role = min(endpoint.roles)
            secrets[role] = secrets.get(role) or tokens.issue(company.person(role), "test")
            _search(served[PREFIX + path][method], secrets[role])


def _search(operation, secret):
    modes = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

    @given(case=modes[0] | modes[1])
    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def search(case):
        with transaction.atomic():
            case.call_and_validate(headers={"Authorization": f"Bearer {secret}"})
            transaction.set_rollback(True)

    search()
