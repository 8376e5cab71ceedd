"""The explanatory note to the NAV statement."""

from decimal import Decimal

import pytest
from defusedxml.ElementTree import fromstring
from django.urls import reverse
from msgspec.structs import replace

from navsite.dates import DAY
from reconciliation.acts import draw_up
from reconciliation.comparing import StatementRow
from reconciliation.explaining import note_file
from reconciliation.models import Reconciliation
from reconciliation.statements import compare_again, hand_in
from tests import company
from tests.valuation.engine import tiny
from tests.valuation.nav.closing import FRIDAY, THURSDAY, Office
from tests.valuation.reports import reading
from valuation.engine.results import Side
from valuation.nav.corrections import correct, propose
from valuation.nav.recalculation import notice
from valuation.reports.forms import written
from valuation.reports.note import Narrative, note


def told(nav, table, *columns):
    rows = reading.rows(fromstring(note_file(nav, "xml").content), table, *columns)
    return [tuple(" ".join(cell.split()) for cell in row) for row in rows]


def test_it_tells_of_a_disagreement_and_of_the_correction_that_settled_it(db):
    office, depositary = Office(), company.person("depositary")
    nav = Reconciliation.objects.get(pk=office.close(THURSDAY).pk)
    assert told(nav, "errors", "text") == told(nav, "disagreements", "text") == [("Сведений нет.",)]
    hand_in(depositary, nav, [StatementRow("RUB", Side.ASSET, Decimal(1007000))])
    assert told(nav, "disagreements", "disagreement_measures") == [("Расхождение не устранено.",)]

    office.book("income", THURSDAY, 7000)
    correct(office.chief, propose(office.accountant, notice(None, office.fund), "Выписка пришла поздно."))
    nav = compare_again(depositary, Reconciliation.current(depositary).get())
    draw_up(office.chief, nav, "removed", "Не учтён доход.", "Выписки запрашиваются утром.")
    [(error, consequences)] = told(nav, "errors", "error", "consequences")
    assert error.endswith("Выписка пришла поздно.")
    assert "до исправления — 1 000 000,00, после — 1 007 000,00" in consequences
    [(fact, measures)] = told(nav, "disagreements", "disagreement", "disagreement_measures")
    assert "1 007 000,00. Расхождений: 1. BANK, RUB: 7 000,00" in fact
    assert "данные сторон совпали" in measures
    assert measures.endswith("Не учтён доход. Выписки запрашиваются утром.")


def test_the_manager_s_latest_words_reach_the_depositary_in_every_format(day, client):
    client.force_login(day.accountant)
    for events in ("Черновик", "=Дефолт эмитента.\nПродано здание."):
        client.post(reverse("reconciliations:explain", args=[day.nav.pk]), {"events": events, "other": ""})
    assert told(day.nav, "events", "text") == [("=Дефолт эмитента.",), ("Продано здание.",)]
    client.force_login(day.depositary)
    pdf, xlsx = (client.get(reverse(f"navs:note-{kind}", args=[day.nav.pk])).content for kind in ("pdf", "xlsx"))
    assert "Продано здание." in " ".join(reading.pages(pdf))
    assert ("=Дефолт эмитента.", "s") in [(cell.value, cell.data_type) for cell in reading.workbook(xlsx).active["A"]]


@pytest.mark.parametrize(("priced_on", "value"), [(THURSDAY, "3000.00"), (THURSDAY - DAY, "-")])
def test_a_future_s_underlying_is_valued_only_at_the_day_s_clearing_price(priced_on, value):
    inputs = tiny.inputs(
        "pension-reserves",
        "2021-09-30",
        {"kind": "pension"},
        counterparties="code, name, kind \n CO, Завод, company",
        securities="""code, name, kind, issuer, currency, multiplier, underlying
            FUT, Фьючерс, future, CO, RUB, 10, SHARE
            SHARE, Акция, share, CO, RUB, ,""",
        operations="""id, date, kind, security, quantity
            1, 2021-09-29, derivative_sell, FUT, 3
            2, 2021-09-29, opening_holding, SHARE, 25""",
        appraisers="code, name, practising_since \n AP, Оценщик, 2010-01-01",
        appraisals="subject, valued_on, received_on, value, appraiser \n SHARE, 2021-09-30, 2021-09-30, 99, AP",
        quotes="date, security, venue, close, clearing_price \n 2021-09-30, FUT, MOEX, 98, 100",
    )
    quotes = tuple(replace(row, date=priced_on) for row in inputs.quotes)
    nav = reading.draft(replace(inputs, quotes=quotes), reading.draft(inputs).figures.result)
    file = written(nav, lambda source: note(source, Narrative([], [], "", "")), "xml")
    root = fromstring(file.content)
    assert reading.rows(root, "futures", "future", "position", "underlying_value") == [("Фьючерс", "-3", value)]
    [(underlying, cover)] = reading.rows(root, "futures", "underlying", "cover")
    assert (underlying.split(", ")[0], cover) == ("Завод", "25")
    assert root.findtext("table[@code='futures']/total/underlying_value", "-") == value


def test_a_correction_is_told_by_the_date_that_it_moved_most(db):
    office = Office()
    nav = office.close(FRIDAY)
    office.book("income", THURSDAY, 7000)
    office.book("expense", FRIDAY, 6990)
    correct(office.chief, propose(office.accountant, notice(None, office.fund), "Выписка"))
    [(consequences,)] = told(office.nav(nav.date), "errors", "consequences")
    assert "30.09.2021 до исправления — 1 000 000,00, после — 1 007 000,00" in consequences
