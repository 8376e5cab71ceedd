"""What each party is told to do next, and the shorter ways of doing it."""

import io
from decimal import Decimal

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from funds.models import Fund
from navsite.people.models import AuditEntry
from reconciliation import signing
from reconciliation.acts import draw_up
from reconciliation.comparing import StatementRow
from reconciliation.models import Reconciliation
from reconciliation.standing import acts_due, agreements
from reconciliation.statements import hand_in
from tests import company
from tests.company import PASSWORD
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, Office
from valuation.engine.results import Side
from valuation.nav.corrections import correct, propose
from valuation.nav.recalculation import notice

DESK = "/desk/depositary/"


def says(depositary, nav, value):
    return hand_in(depositary, Reconciliation.objects.get(pk=nav.pk), totals={"nav": Decimal(value)})


def due(user):
    return [(nav.date, title) for nav, title in acts_due(Reconciliation.current(user))]


def test_the_navs_that_agree_are_signed_together_and_no_other(db, client):
    office, depositary = Office(), company.person("depositary")
    navs = [office.close(date) for date in (THURSDAY, FRIDAY, MONDAY)]
    ids = [says(depositary, nav, value).pk for nav, value in zip(navs, (1000000, 5, 1000000), strict=True)]
    client.force_login(depositary)
    assert [nav.pk for nav in client.get(DESK).context["agreed"]] == [ids[0], ids[2]]
    url = reverse("reconciliations:sign-all")
    assert "navs" in client.post(url, {"navs": ids, "password": PASSWORD}).context["form"].errors
    client.post(url, {"navs": [ids[0], ids[2]], "password": PASSWORD})
    assert list(agreements(ids).values()) == ["signed", "disputed", "signed"]
    assert url not in client.get(DESK).text


def test_a_dispute_shows_its_size_and_the_other_party_s_answer(day, client):
    says(day.depositary, day.nav, 998000)
    client.force_login(day.accountant)
    client.post(reverse("reconciliations:comment", args=[day.nav.pk]), {"text": "Остаток подтверждён выпиской"})
    client.force_login(day.depositary)
    page = client.get(DESK).text
    assert all(text in page for text in ("−2\xa0000,00", "Расхождение достигает", "Остаток подтверждён выпиской"))


def test_a_removed_difference_awaits_its_act_even_after_the_nav_is_signed(day):
    says(day.depositary, day.nav, 999999)
    assert due(day.chief) == []
    says(day.depositary, day.nav, 1000000)
    signing.sign_agreed(day.depositary, day.nav, PASSWORD)
    expected = [
        (THURSDAY, "Акт о причинах расхождения данных в Справке о стоимости чистых активов и факте его устранения")
    ]
    assert due(day.chief) == expected
    act = draw_up(day.accountant, day.nav, "removed", "Опечатка")
    assert due(day.chief) == []
    signing.withdraw(day.chief, act, "Неполный текст")
    assert due(day.chief) == expected


def test_a_material_correction_of_two_dates_awaits_one_act(db):
    office = Office()
    office.close(FRIDAY)
    office.book("income", THURSDAY, 7000)
    correct(office.chief, propose(office.accountant, notice(None, office.fund), "Выписка пришла поздно"))
    assert due(office.chief) == [(THURSDAY, "Act on a deviation found")]
    draw_up(office.chief, Reconciliation.current(office.chief).get(date=FRIDAY), "deviation", "Выписка")
    assert due(office.chief) == []


def test_both_parties_are_told_why_a_fund_with_no_depositary_is_not_reconciled(day, client):
    Fund.objects.update(depositary=None)
    for user, told in ((day.depositary, "У вас пока нет фондов"), (day.accountant, "не указан спецдепозитарий")):
        client.force_login(user)
        assert told in client.get(DESK).text


def test_the_blank_has_the_lines_without_their_figures_and_is_taken_back_filled_in(day, client):
    client.force_login(day.depositary)
    book = openpyxl.load_workbook(io.BytesIO(client.get(reverse("reconciliations:blank", args=[day.nav.pk])).content))
    [(code, _name, side, *figures)] = book.active.iter_rows(min_row=2, values_only=True)
    assert (code, side, set(figures)) == ("account:RUB", "Актив", {None})

    def upload():
        book.save(content := io.BytesIO())
        file = SimpleUploadedFile("расчёт.xlsx", content.getvalue())
        return client.post(reverse("reconciliations:upload", args=[day.nav.pk]), {"file": file})

    assert "Стоимость, руб." in upload().context["form"].errors["file"][0]
    book.active["D2"] = 1000000
    upload()
    assert day.nav.latest_comparison().outcome.agreed


def test_hundreds_of_lines_are_typed_and_none_is_lost_to_a_colleague_s_shorter_statement(day, client):
    hand_in(day.depositary, day.nav, [StatementRow("RUB", Side.ASSET, Decimal(1))])
    typed = {"value_0": "1 000 000"}
    for position in range(1, 301):
        row = {"code": f"X{position}", "side": "asset", "value": "1", "quantity": "", "price": "", "accrued": ""}
        typed |= {f"{name}_{position}": text for name, text in row.items()}
    client.force_login(day.depositary)
    assert client.post(reverse("reconciliations:lines", args=[day.nav.pk]), typed).status_code == 302
    assert day.nav.latest_comparison().outcome.nav_difference == 300


def test_the_log_is_in_russian_whatever_the_user_reads(day):
    with translation.override("en"):
        says(day.depositary, day.nav, 5)
    assert AuditEntry.objects.values_list("subject", "note").first() == (
        "Сверка F на 30.09.2021",
        "Выявлены расхождения.",
    )
