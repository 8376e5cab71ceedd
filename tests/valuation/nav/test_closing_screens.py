import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import Security
from tests import company
from tests.browser import open_menu
from tests.valuation.nav.bond_fund import BondFund
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, Office
from valuation.nav.corrections import waive
from valuation.nav.models import Nav, NavState, Recalculation
from valuation.nav.recalculation import notice


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


@pytest.mark.browser
def test_from_the_board_through_approval_to_a_correction_and_its_package(browse, tmp_path):
    office = Office()
    accountant, chief = browse(office.accountant), browse(office.chief)
    accountant.goto("/board/?date=01.10.2021")
    press(accountant, "Рассчитать все фонды")
    accountant.get_by_text("Всё получено").wait_for()
    chief.goto("/")
    press(chief, "Утвердить черновики (2)")
    chief.get_by_role("button", name="Утвердить черновики").click()
    chief.get_by_text("Утверждена ").wait_for()

    office.book("units_redeemed", MONDAY, 4000, quantity=4)
    office.book("income", FRIDAY, 20000)
    accountant.goto("/board/?date=04.10.2021")
    press(accountant, "Рассчитать все фонды")
    press(accountant, "Перерасчёт с 01.10.2021")
    accountant.locator("a.opens").click()
    accountant.locator("tr.opened").get_by_text("Стоимость чистых активов").wait_for()
    press(accountant, "Предложить исправление")
    accountant.fill("[name=reason]", "Выписка пришла поздно")
    accountant.get_by_role("button", name="Предложить исправление").click()
    accountant.get_by_text("Предложено исправление", exact=True).wait_for()

    chief.goto(Recalculation.objects.get().get_absolute_url())
    press(chief, "Утвердить исправление")
    chief.get_by_role("button", name="Утвердить исправление").click()
    press(chief, "Провести возмещение")
    chief.get_by_role("button", name="Провести возмещение").click()
    chief.locator(".behind", has_text="Кредиторская задолженность").get_by_text("80,00").wait_for()

    chief.goto(office.nav(FRIDAY).get_absolute_url())
    chief.get_by_text("Выписка пришла поздно").wait_for()
    press(chief, "Скачать")
    with chief.expect_download() as download:
        press(chief, "Пакет для повторного расчёта")
    download.value.save_as(tmp_path / "nav.zip")
    open_menu(chief, "СЧА", "Проверка пакета СЧА")
    chief.set_input_files("[name=file]", tmp_path / "nav.zip")
    press(chief, "Проверить и повторить расчёт")
    chief.get_by_text("Пакет не изменён").wait_for()
    open_menu(chief, "СЧА", "Проверки целостности")
    press(chief, "Проверить все СЧА")
    chief.get_by_text("Все контрольные суммы верны").wait_for()


def test_a_navs_page_approves_its_run_and_shows_the_new_draft_if_overtaken(as_role):
    office, client = Office(), as_role("chief_accountant")
    url = f"{office.calculate(FRIDAY).get_absolute_url()}approve/"
    (seen,) = client.get(url).context["form"].runs
    office.book("income", THURSDAY, 777)
    office.calculate(FRIDAY)
    reply = client.post(url, {"seen": seen.fingerprints})
    assert ("рассчитана заново" in reply.text, "777,00" in reply.text, seen.fingerprints in reply.text) == (
        True,
        True,
        False,
    )
    assert "черновиков больше нет" in client.post(url, {"seen": "nonsense"}).text
    client.post(url, {"seen": reply.context["form"].runs[0].fingerprints})
    assert {nav.state for nav in Nav.objects.all()} == {NavState.APPROVED}


def test_the_bridge_tab(as_role):
    office = Office()
    office.book("expense", FRIDAY, 250)
    client = as_role("auditor")
    assert "−250,00" in client.get(f"{office.calculate(FRIDAY).get_absolute_url()}bridge/").text
    assert "для сравнения нет" in client.get(f"{office.nav(THURSDAY).get_absolute_url()}bridge/").text


def test_a_depositary_sees_a_recalculation_only_once_it_is_decided(as_role):
    office = Office()
    office.close(THURSDAY)
    office.book("income", THURSDAY, 20)
    office.book("units_redeemed", FRIDAY, 4000, quantity=4)
    found, client = notice(None, office.fund), as_role("depositary")
    urls = [found.get_absolute_url() + tail for tail in ("", "date/?date=2021-09-30", "deviations/", "compensation/")]
    assert [client.get(url).status_code for url in urls] == [404] * 4
    assert found.get_absolute_url() not in client.get(office.nav(THURSDAY).get_absolute_url()).text
    waive(office.chief, found, "Мало")
    assert [client.get(url).status_code for url in urls] == [200] * 4
    assert as_role("accountant", funds=[company.fund("G")]).get(urls[1]).status_code == 404


def test_a_file_that_is_no_package_gets_a_plain_answer(as_role):
    reply = as_role("auditor").post("/replay/", {"file": SimpleUploadedFile("nav.zip", b"words")})
    assert "Это не ZIP-файл" in reply.text


def test_what_a_record_lacks_leads_to_its_own_card_and_not_to_a_new_one(as_role):
    office = BondFund()
    bond = office.quote().security
    Security.objects.filter(pk=bond.pk).update(face_value=None)
    nav = office.calculate(THURSDAY)
    [(_name, _problem, links)] = as_role("accountant").get(nav.get_absolute_url()).context["problems"]
    assert [link.url for link in links] == [f"/securities/{bond.pk}/edit/?next=%2Fnavs%2F{nav.pk}%2F"]
