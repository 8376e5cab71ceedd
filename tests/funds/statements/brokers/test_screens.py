import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.statements.models import BrokerLayout, BrokerTrade
from navsite.imports.models import Upload
from tests import company
from tests.browser import open_menu
from tests.funds.statements import bank
from tests.funds.statements.brokers.reports import (
    BOND,
    SHARE,
    Story,
    booked,
    broker_fund,
    differences,
    fourth,
    load,
    sber,
    vtb,
)


@pytest.fixture
def post(client, django_capture_on_commit_callbacks):
    def send(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, data)
        return client.get(response.url, follow=True) if response.status_code == 302 else response

    return send


def link(page, start):
    return unescape(re.search(rf'href="({start}[^"]+)"', page.text)[1])


def mapping_screen(client, post, content):
    """Its address, and the answers that it starts with."""
    page = post("/imports/upload/", files=[SimpleUploadedFile("report", content)])
    screen = client.get(link(page, "/layout-mapping/"), follow=True)
    return screen.redirect_chain[-1][0], {field.name: field.value() or "" for field in screen.context["form"]}


def test_the_preview_offers_a_security_and_the_work_list_books_its_trades(as_role, post):
    client, fund = as_role("accountant"), broker_fund(securities=False)
    company.security("S", isin=SHARE)
    preview = post("/imports/upload/", files=[SimpleUploadedFile("report.xls", vtb(Story()))])
    assert ("BROKER-101" in preview.text, booked()) == (True, {})
    form = client.get(link(preview, "/securities/new/")).context["form"]
    assert [form[name].value() for name in ("name", "isin", "kind", "currency")] == ["Лютик 01", BOND, "bond", "RUB"]
    post(f"/imports/{Upload.objects.get().pk}/confirm/")
    assert "Сделки к разнесению: 1" in client.get(f"/funds/{fund.pk}/statements/").text
    assert BOND in link(client.get("/trades-to-book/"), "/securities/by-isin/")
    trade = BrokerTrade.waiting().get()
    for tail in ("", "book/", "link/"):
        assert "нет в справочнике" in client.get(f"/broker-trades/{trade.pk}/{tail}").text
    company.security("B", "bond", isin=BOND)
    post("/broker-trades/book-waiting/")
    assert "BROKER-102-FEE" in client.get(f"/broker-trades/{trade.pk}/").text
    assert as_role("accountant", funds=[]).get("/trades-to-book/").context["count"] == 0


def test_a_built_in_layout_is_amended_and_keeps_the_rest(as_role, post):
    client = as_role("accountant")
    broker_fund()
    content = sber(Story()).replace("Комиссия Брокера<".encode(), "Наш сбор<".encode()).replace(">О<".encode(), b">T<")
    url, answers = mapping_screen(client, post, content)
    (word,) = post(url, **answers).context["form"].errors
    post(url, **answers | {word: "unsettled"})
    assert Upload.objects.get().state == "awaiting"
    load(content)
    assert (booked()["101-FEE"][3], BrokerTrade.objects.filter(settled=False).count()) == (12.53, 1)
    assert "Сделки с валютными инструментами" in client.get(BrokerLayout.objects.get().get_absolute_url()).text


def test_a_layout_is_not_saved_without_what_its_sections_need(as_role, post):
    client = as_role("accountant")
    url, answers = mapping_screen(client, post, fourth(Story()))
    wrong = {"name": "ВТБ", "section0-trades-1": "", "section1-title": "Другое", "section2-holdings-1": "quantity"}
    errors = post(url, **answers | wrong).context["form"].errors
    assert {"name", "section0-holds", "section1-title", "section2-holdings-1"} <= set(errors)
    assert not BrokerLayout.objects.exists()


@pytest.mark.browser
def test_an_accountant_describes_a_fourth_broker(browse):
    fund = broker_fund()
    page = browse(company.person("accountant"))
    open_menu(page, "Загрузка", "Загрузить файлы")
    page.set_input_files(
        "[name=files]", [{"name": "отчёт.csv", "mimeType": "text/csv", "buffer": fourth(Story(1, 12))}]
    )
    page.get_by_role("button", name="Загрузить файлы").click()
    page.get_by_role("link", name="Сопоставить столбцы").click()
    page.select_option("[name=section0-holds]", "nothing")
    page.locator("[name=section0-trades-0]").wait_for(state="detached")
    page.select_option("[name=section0-holds]", "trades")
    page.get_by_label("Стоимость / НКД", exact=True).select_option("accrued")
    page.locator(".htmx-request").first.wait_for(state="detached")
    page.fill("[name=section0-currency]", "руб.")
    page.fill("[name=section1-currency]", "RUB")
    for word, meaning in {"К": "buy", "П": "sell", "Выплата НКД эмитентом": "coupon"}.items():
        page.get_by_label(f"«{word}»").select_option(meaning)
    page.fill("[name=phrase-0]", "за хранение")
    page.select_option("[name=nature-0]", "fee")
    page.fill("[name=name]", "Василёк")
    page.get_by_role("button", name="Сохранить формат").click()
    page.get_by_role("button", name="Подтвердить загрузку").click()
    page.get_by_text("Файлы загружены.").wait_for()
    load(fourth(Story(10, 20)))
    assert (len(booked()), booked()["102"]) == (8, ("buy", 5, 30, 30338.4, 6))
    assert bank.booked() == [("coupon", "B", 600), ("expense", "", 150)]
    assert differences(fund) == {"B-RUB (RUB)": 5000}  # the transfer waits for the bank's statement
