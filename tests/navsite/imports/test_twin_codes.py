"""Codes that differ only in case."""

import pytest
from django.core.exceptions import ValidationError

from funds.models import Account, Counterparty, Security
from navsite.facts.services import save
from tests import company
from tests.navsite.imports.loading import counts, errors, load

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("code", "twin"), [("oblig", "OBLIG"), ("Банк", "БАНК")])
def test_a_new_twin_is_refused(as_role, code, twin):
    [error] = errors(counterparties=f"code,name,kind\n{code},A,bank\n{twin},B,bank")
    assert "row 3" in error
    assert f"differs from the code “{code}” only in case" in error
    company.counterparty(code)
    form = {"code": twin, "name": "B", "kind": "bank", "country": "RU"}
    assert "только регистром" in as_role("accountant").post("/counterparties/new/", form).text
    assert counts(load(counterparties=f"code,name,kind\n{twin},Renamed,company")) == (0, 1, 0, 0)
    assert list(Counterparty.objects.values_list("code", "name")) == [(code, "Renamed")]


def test_a_code_is_a_twin_only_within_its_fund():
    first, second = company.fund("A"), company.fund("B")
    terms = {"kind": "bank", "counterparty": company.counterparty("BANK"), "currency": "RUB"}
    save(None, Account(fund=first, code="main", **terms))
    save(None, Account(fund=second, code="MAIN", **terms))
    with pytest.raises(ValidationError, match="only in case"):
        save(None, Account(fund=first, code="MAIN", **terms))
    with pytest.raises(ValidationError, match="only in case"):
        company.fund("a")


def test_stored_twins_are_told_apart_only_by_their_exact_codes():
    lower = company.security("oblig")
    Security.objects.create(code="OBLIG", name="Upper", kind="share", currency="RUB", issuer=lower.issuer)
    tables = {
        "securities": "code,name,kind,currency,issuer\n{},Renamed,share,RUB,ISSUER",
        "quotes": "date,venue,security,close\n2021-09-30,MOEX,{},1",
        "ratings": "subject,agency,date,rating\n{},ACRA,2021-09-30,A(RU)",
    }
    for name, table in tables.items():
        [error] = errors(**{name: table.format("Oblig")})
        assert "“Oblig” is ambiguous: it fits OBLIG, oblig." in error
        assert sum(counts(load(**{name: table.format("OBLIG")}))[:2]) == 1
    assert dict(Security.objects.values_list("code", "name")) == {"oblig": "oblig", "OBLIG": "Renamed"}
    save(None, lower, "a stored twin can still be edited")
