import pytest

from tests import company


@pytest.mark.parametrize("text", ["ковер", "КОВЁР", "(ковер)"])
def test_the_search_box_finds_funds_securities_and_counterparties_however_they_are_spelt(as_role, text):
    company.fund(name="Фонд (Ковёр)")
    company.security("S", name="Акция (Ковер)", issuer=company.counterparty("K", name="ПАО (КОВЁР)"))
    company.counterparty("OTHER", name="ПАО (Ковар)")
    groups = as_role("auditor").get("/search/", {"q": text}).context["groups"]
    assert {row.code for _resource, rows in groups for row in rows} == {"F", "S", "K"}
