"""From a NAV's line to the facts behind it, and to who changed them."""

import datetime as dt
from decimal import Decimal

import pytest
from django.urls import reverse

from funds import journal
from funds.models import BondEvent, Operation, Security
from navsite.facts.services import remove, save
from navsite.reasons import PHRASES
from tests import company
from tests.company import DAY
from tests.valuation.nav.bond_fund import BondFund
from tests.valuation.nav.closing import FRIDAY
from valuation.market.models import Quote
from valuation.nav.corrections import correct, propose
from valuation.nav.evidence.facts import evidence_of
from valuation.nav.naming import with_names
from valuation.nav.recalculation import notice

pytestmark = pytest.mark.django_db


@pytest.fixture
def office():
    return BondFund()


def behind(nav, key="security:B1"):
    return evidence_of(nav, next(line for line in nav.result.lines if line.key == key))


def used(evidence, model):
    return next(table.rows for table in evidence.used if table.model is model)


def test_a_line_shows_the_quote_it_used_with_its_author_and_later_corrections_apart(office):
    office.correct_close(office.accountant, "101", "Before")
    nav = office.close(DAY)
    office.correct_close(office.chief, "102", "After")
    office.correct_close(office.chief, "96", "Another bond", code="B2")
    save(None, Quote(security=Security.objects.get(code="B1"), date=FRIDAY, venue="MOEX", close=Decimal(1)))

    found = behind(nav)
    assert [(row.close, version.user) for row, version in used(found, Quote)] == [(101, office.accountant)]
    for changes, expected in (found.before, (99, 101, "Before")), (found.after, (101, 102, "After")):
        assert [(one.old.row.close, one.new.row.close, one.new.reason) for one in changes] == [expected]


def test_late_reversed_and_removed_facts_are_named_with_who_did_it(office, as_role):
    bond = Security.objects.get(code="B1")
    mistake = company.operation(office.fund, "opening_holding", security=bond, quantity=7)
    journal.reverse(office.accountant, mistake, "Entered twice")
    nav = office.close(DAY)
    company.operation(office.fund, "opening_holding", security=bond, quantity=5, reference="LATE")
    journal.reverse(office.chief, Operation.objects.get(reference="O1"), "Wrong fund")
    remove(office.accountant, office.quote(), "Not traded")
    coupon = save(None, BondEvent(security=bond, date=dt.date(2022, 1, 1), kind="coupon", amount=Decimal(5)))
    remove(office.chief, coupon, "No coupon")

    found = behind(nav)
    assert [row.id for row, _version in used(found, Operation)] == ["O1"]
    assert [one.new.reason for one in found.before] == ["Entered twice"]
    assert [(one.model, one.new.user, one.new.reason, one.new.removed) for one in found.after] == [
        (BondEvent, office.chief, "No coupon", True),
        (BondEvent, None, "", False),
        (Quote, office.accountant, "Not traded", True),
        (Operation, office.chief, "Wrong fund", True),
        (Operation, None, "", False),
    ]
    page = as_role("auditor").get(reverse("nav-line", args=[nav.pk]), {"key": "security:B1"}).text
    assert all(text in page for text in ("No coupon", "Not traded", "Операция сторнирована", "LATE"))
    assert reverse("bond-events:detail", args=[found.after[0].new.pk]) not in page


def test_another_funds_operations_stay_out_and_the_depositary_sees_only_reasons(office, as_role):
    nav = office.close(DAY)
    company.operation(company.fund("G"), "opening_holding", security=Security.objects.get(code="B1"), quantity=1)
    assert behind(nav).after == []
    office.correct_close(office.chief, "102", "Internal remark")
    page = as_role("depositary").get(reverse("nav-line", args=[nav.pk]), {"key": "security:B1"})
    assert (page.status_code, "Internal remark" in page.text) == (200, False)


def test_reasons_name_a_security_and_keep_a_code_that_is_unknown(office):
    known, unknown = with_names(PHRASES["price.none"](security=code) for code in ("B1", "GONE"))
    assert ("gives Облигация Первая a" in known.text, "gives GONE a" in unknown.text) == (True, True)


def test_an_auditor_goes_from_a_bond_to_both_revisions_and_the_change_between_them(office, as_role):
    office.close(DAY)
    office.correct_close(office.chief, "102.5", "Биржа уточнила итоги")
    office.book("income", DAY, 7)
    found = correct(office.chief, propose(office.accountant, notice(None, office.fund), "Ошибка"))
    office.correct_close(office.chief, "103", "Уже после решения")
    client, card = as_role("auditor"), office.quote().security.get_absolute_url()

    causes = client.get(found.get_absolute_url()).context["causes"]["entries"]
    assert [(entry.kind, entry.version.reason) for entry in causes] == [
        ("Операция", ""),
        ("Котировка", "Биржа уточнила итоги"),
    ]
    assert causes[1].name.count("Облигация Первая") == 1
    assert [change.label for change in causes[1].changes] == ["Цена закрытия"]
    assert "causes" not in as_role("depositary").get(found.get_absolute_url()).context

    client = as_role("auditor")
    assert "не входила ни в одну СЧА" in client.get(card, {"date": "29.09.2021"}).text
    [holder] = client.get(card, {"date": "30.09.2021"}).context["holders"]
    revisions = client.get(holder["url"]).context["elsewhere"]
    assert [(nav.revision, line.value) for nav, line, _method in revisions] == [(1, 99_000), (2, 102_500)]
