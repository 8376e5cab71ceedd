import datetime as dt
import io
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from pypdf import PdfReader

from navsite.text import Forbidden, Refusal
from tests.company import DAY, person
from tests.valuation.desk.books import MINUTES, lender, line, load, pension_fund
from valuation.desk import control_list, verifying
from valuation.desk.delisting import take_off
from valuation.desk.exposure import exposures
from valuation.desk.monitoring import monitor
from valuation.desk.tasks import open_tasks
from valuation.nav.calculation import calculate
from valuation.risk.models import ControlEntry

pytestmark = pytest.mark.django_db
NEXT_DAY = dt.date(2021, 10, 1)
CONTENTS = {"method": "Дисконтирование потоков", "sources": "Отчётность эмитента"}


@pytest.fixture
def risk():
    return person("risk_manager")


@pytest.fixture
def committee():
    return person("investment_committee")


def proposal(fund, bond):
    return ControlEntry(fund=fund, security=bond, criterion="subordinated", listed_on=DAY, grounds="Условия выпуска")


@pytest.fixture
def listed(risk, committee):
    return control_list.put_on(committee, control_list.propose(risk, proposal(*pension_fund())), "Решено", MINUTES)


def test_only_the_committee_decides_and_never_on_its_own_proposal(risk, committee):
    fund, bond = pension_fund()
    entry = control_list.propose(committee, proposal(fund, bond))
    for user in (risk, committee):
        with pytest.raises(Forbidden):
            control_list.put_on(user, entry, "Решено", MINUTES)
    other = person("investment_committee")
    for decide in (control_list.put_on, control_list.turn_down):
        with pytest.raises(Refusal, match="minutes"):
            decide(other, entry, "Решено")
        with pytest.raises(Refusal, match="not come yet"):
            decide(other, entry, "Решено", MINUTES._replace(date=dt.date.max))
    with pytest.raises(ValidationError, match="already on the list"):
        control_list.propose(risk, proposal(fund, bond))
    control_list.turn_down(other, entry, "Решено", MINUTES)
    assert line(fund, "security:B").value == 900_000
    with pytest.raises(ValidationError, match="no special-control list"):
        control_list.propose(person("risk_manager"), proposal(lender(), bond))


def test_a_listed_security_needs_an_approved_calculation_until_it_is_taken_off(listed, risk, committee):
    fund = listed.fund
    monitor(fund, DAY)
    assert open_tasks().get(kind="calculation").due_on == DAY
    calculation = control_list.calculate(risk, listed, DAY, price=Decimal(80), **CONTENTS)
    assert [problem.key for problem in calculate(None, fund, DAY).result.problems] == ["security:B"]
    control_list.approve_calculation(committee, calculation, minutes=MINUTES)
    assert not open_tasks().filter(kind="calculation").exists()
    with pytest.raises(Refusal, match="minutes"):
        take_off(committee, listed, NEXT_DAY, "Решено")
    with pytest.raises(Forbidden):
        take_off(risk, listed, NEXT_DAY, "Решено", MINUTES)
    take_off(committee, listed, NEXT_DAY, "Решено", MINUTES)
    assert [line(fund, "security:B", day).value for day in (DAY, NEXT_DAY)] == [800_000, 900_000]
    with pytest.raises(Refusal, match="already off"):
        take_off(committee, listed, DAY, "Решено", MINUTES)


def test_several_models_may_span_a_tenth_of_their_mean_and_the_calculation_prints(listed, risk, client):
    def calculated(price, *estimates):
        return control_list.calculate(
            risk, listed, DAY, list(map(Decimal, estimates)), price=Decimal(price), **CONTENTS
        )

    with pytest.raises(ValidationError, match="not reliable"):
        calculated("80", "76", "84.01")
    with pytest.raises(ValidationError, match="within the models"):
        calculated("85", "76", "84")
    row = calculated("80", "76", "84")
    client.force_login(risk)
    [page] = PdfReader(io.BytesIO(client.get(reverse("individual-calculations:document", args=[row.pk])).content)).pages
    assert all(
        text in page.extract_text()
        for text in ("Облигация", "RU000A0JX0J2", "30.09.2021", "76; 84", *CONTENTS.values())
    )


def test_it_leaves_the_list_when_its_market_becomes_active(risk, committee):
    fund, bond = pension_fund()
    load(
        securities="code,name,kind,issuer,currency\nS,Акция,share,I,RUB",
        operations=f"fund,id,date,kind,quantity,security\nPR,3,{DAY},opening_holding,1,S",
        quotes="date,security,venue,trades,value,close,waprice,bid,offer\n2021-10-01,S,MOEX,50,9000000,10,10,10,10",
    )
    share = type(bond).objects.get(code="S")
    entry = control_list.put_on(committee, control_list.propose(risk, proposal(fund, share)), "Решено", MINUTES)
    for day, removed_on in ((DAY, None), (NEXT_DAY, NEXT_DAY)):
        monitor(fund, day)
        entry.refresh_from_db()
        assert (entry.removed_on, entry.removed_by) == (removed_on, None)


def test_the_quarter_s_verification_is_done_when_every_sampled_price_is_checked(risk, client):
    fund, _ = pension_fund()
    with pytest.raises(Refusal, match="no complete NAV"):
        verifying.draw(risk, fund, DAY)
    line(fund, "security:B")
    monitor(fund, DAY)
    verification = verifying.draw(risk, fund, DAY)
    with pytest.raises(Refusal, match="not yet checked: 1"):
        verifying.complete(risk, verification, "Верно")
    client.force_login(risk)
    client.post(
        reverse("sampled-prices:check", args=[verification.prices.get().pk]),
        {"checked_price": "80,0", "source": "Брокер"},
    )
    assert "12,5" in client.get(verification.get_absolute_url()).text
    assert open_tasks().get(kind="verification").due_on == DAY
    verifying.complete(risk, verification, "Верно")
    monitor(fund, DAY)
    assert not open_tasks().filter(kind="verification").exists()
    with pytest.raises(Refusal, match="is completed"):
        verifying.check(risk, verification.prices.get(), Decimal(90), "Другой")


def test_the_desk_still_sees_a_security_that_is_wholly_pledged(risk):
    fund, bond = pension_fund()
    load(
        securities="code,name,kind,issuer,currency\nF,Фьючерс,future,BANK,RUB",
        operations=f"""
            fund, id, date, kind, account, amount, quantity, security, derivative
            PR, 3, {DAY}, expense, RUB, 99900000, , ,
            PR, 4, {DAY}, collateral_posted, RUB, 30000, , F,
            PR, 5, {DAY}, securities_pledged, , , 100, B, F""",
    )
    assert line(fund, "derivative:F").value == 930_000
    assert {row.counterparty: row.value for row in exposures(risk)} == {"BANK": 100_000, "I": 900_000}
    assert [row.security for row in verifying.draw(risk, fund, DAY).prices.all()] == [bond]
    monitor(fund, NEXT_DAY)
    assert "share_of_nav" in open_tasks().filter(kind="criterion").values_list("cause", flat=True)
