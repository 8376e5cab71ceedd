import pytest

from funds.models import Counterparty


@pytest.mark.parametrize(
    ("wanted", "followed"),
    [("/board/?date=30.09.2021", True), ("//elsewhere.invalid/", False), ("https://elsewhere.invalid/", False)],
)
def test_a_form_leads_back_only_within_the_site(as_role, wanted, followed):
    fields = {"code": "A", "name": "A", "kind": "company", "country": "RU"}
    reply = as_role("accountant").post("/counterparties/new/", fields, query_params={"next": wanted})
    assert reply.url == (wanted if followed else Counterparty.objects.get().get_absolute_url())


def test_an_action_that_makes_a_record_leads_back_too(as_role):
    reply = as_role("administrator").post("/feeds/bank/?next=/setup/", {"address": "http://127.0.0.1:1"})
    assert reply.url == "/setup/"
