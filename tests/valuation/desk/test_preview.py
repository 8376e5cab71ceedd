import pytest

from tests.company import person
from tests.valuation.desk.books import lender, submitted
from valuation.desk.screens import judgements

pytestmark = pytest.mark.django_db


def test_the_effect_on_many_funds_is_worked_out_only_when_asked_for(client, monkeypatch):
    monkeypatch.setattr(judgements, "TRIED_AT_ONCE", 0)
    lender()
    address = submitted(author := person("risk_manager")).get_absolute_url()
    client.force_login(author)
    page = client.get(address)
    assert (page.context["effects"], 'href="?effect"' in page.text) == ([], True)
    assert [effect.change for effect in client.get(f"{address}?effect").context["effects"]] == [10_000]
