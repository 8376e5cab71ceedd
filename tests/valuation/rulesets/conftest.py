import pytest

from tests.valuation.rulesets.amending import Bureau


@pytest.fixture
def bureau(db):
    return Bureau()
