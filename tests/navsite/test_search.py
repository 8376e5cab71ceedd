import pytest

from tests import company


@pytest.mark.parametrize("text", ["ковер", "КОВЁР", "(ковер)"])
def test_the_search_box_finds_funds_securities_and_counterparties_however_they_are_spelt(as_role, text):
    company.fund(name="Фонд (Ковёр)")
    company.security("S", name="Акция (Ковер)", issuer=company.counterparty("K", name="ПАО (КОВЁР)"))
    company.counterparty("OTHER", name="ПАО (Ковар)")
    groups = as_role("auditor").get("/search/", {"q": text}).context["groups"]
    found = {group.resource.name: len(group.table) for group in groups}
    assert found == {"funds": 1, "securities": 1, "counterparties": 1}


def test_it_finds_a_section_of_the_user_s_own_menu(as_role):
    assert as_role("accountant").get("/search/", {"q": "ключевая"}).url == "/key-rate/"
    assert as_role("depositary").get("/search/", {"q": "ключевая"}).context["sections"] == []


def test_it_says_when_it_shows_only_the_first(as_role):
    for number in range(16):
        company.counterparty(f"K{number}", name=f"ООО «Ромашка & {number}»")
    client = as_role("auditor")
    (group,) = client.get("/search/", {"q": "ромашка &"}).context["groups"]
    assert (len(group.table), len(client.get(group.more_url).context["table"])) == (15, 16)
