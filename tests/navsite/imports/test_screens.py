import io
import re
from html import unescape

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation

from funds.models import Counterparty, Operation
from navsite.imports import blanks, catalogue
from navsite.imports.forms import TableField
from navsite.imports.models import SavedLayout, Upload
from navsite.imports.services import import_files
from navsite.people.roles import DEPOSITARY
from navsite.screens.forms import ActionForm
from navsite.tables.layout import Column, Kind, Layout, fold
from navsite.tables.sheets import Document
from tests import company
from tests.browser import open_menu
from tests.navsite.imports.loading import counts, load

BANK = "code,name,kind\nB,<b>Банк</b>,bank\n"
BROKER = """Отчёт брокера за октябрь
Номер сделки;Заключена;Направление;Инструмент;Штук;Стоимость сделки;Трейдер
Б-{};01.10.2021;Купля;S;10;1 500,50;Т
Итого;;;;10;1 500,50;
"""
BROKER_COLUMNS = ("id", "date", "kind", "security", "quantity", "amount", "")


@pytest.fixture
def post(client, django_capture_on_commit_callbacks):
    """Posts, lets the job run, and gives the page that the user ends on."""

    def send(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, data)
        return client.get(response.url, follow=True) if response.status_code == 302 else response

    return send


@pytest.fixture
def upload(post):
    def send(**files):
        page = post("/imports/upload/", files=[SimpleUploadedFile(f"{n}.csv", c.encode()) for n, c in files.items()])
        return Upload.objects.first(), page.text

    return send


def mapping_link(text):
    return unescape(re.search(r'href="(/layout-mapping/[^"]+)"', text)[1])


def test_nothing_is_saved_until_the_preview_is_confirmed(as_role, upload, post):
    client = as_role("accountant")
    row, page = upload(counterparties=BANK)
    assert (row.state, counts(row), Counterparty.objects.count()) == ("awaiting", (1, 0, 0, 0), 0)
    assert "&lt;b&gt;Банк" in page
    post(f"/imports/{row.pk}/confirm/")
    assert Counterparty.history.get().history_user == client.user
    assert post(f"/imports/{row.pk}/confirm/").status_code == 409
    assert b"".join(client.get(f"/imports/{row.pk}/files/0/").streaming_content) == BANK.encode()
    assert upload(counterparties=BANK)[0].state == "unchanged"


def test_a_preview_that_the_books_have_overtaken_is_shown_again(as_role, upload, post):
    as_role("accountant")
    row, _page = upload(counterparties=BANK)
    company.counterparty("B", name="Коллега")
    post(f"/imports/{row.pk}/confirm/")
    row.refresh_from_db()
    assert (row.state, counts(row), Counterparty.objects.get().name) == ("awaiting", (0, 1, 0, 0), "Коллега")


def test_errors_are_shown_by_file_row_and_column(as_role, upload, post):
    as_role("accountant")
    row, page = upload(counterparties=BANK + "C,Ц,shop\n", empty="")
    assert row.state == "refused"
    assert '<td>counterparties.csv</td><td class="num">3</td><td>kind</td>' in page
    assert "Файл пуст" in page
    assert post(f"/imports/{row.pk}/confirm/").status_code == 409


def test_only_its_author_confirms_an_import_and_only_those_with_all_funds_see_it(as_role, upload, post):
    as_role("accountant")
    row, _page = upload(counterparties=BANK)
    as_role("chief_accountant")
    assert post(f"/imports/{row.pk}/confirm/").status_code == 409
    client = as_role("accountant", funds=[])
    assert [client.get(f"/imports/{row.pk}/{tail}").status_code for tail in ("", "files/0/")] == [404, 404]
    assert as_role("auditor").get("/imports/upload/").status_code == 403


def test_a_brokers_layout_is_mapped_once(as_role, upload, post):
    client = as_role("accountant")
    company.fund("F"), company.security("S")
    _row, page = upload(report=BROKER.format(1))
    url = mapping_link(page) + "&table=operations&row=2"
    answers = {f"column-{at}": name for at, name in enumerate(BROKER_COLUMNS)} | {"name": "Брокер"}
    form = post(url, **answers).context["form"]
    (word,) = form.words
    assert set(form.errors) == {"fixed-fund", word}
    post(url, **answers, **{"fixed-fund": "F", "fixed-account": "RUB", word: "buy"})
    assert Upload.objects.get().state == "awaiting"
    row, page = upload(next_month=BROKER.format(2))
    assert "«Фонд» — F" in page
    post(f"/imports/{row.pk}/confirm/")
    assert str(Operation.objects.get(reference="Б-2", kind="buy").amount) == "1500.50"
    assert "Стоимость сделки" in client.get(SavedLayout.objects.get().get_absolute_url()).text
    assert as_role("accountant").get(url).status_code == 404


MERGED = """Сделки за октябрь
Сделка;Заключена;;Бумага;;Стоимость;
;;;код;штук;руб.;долл.
Б-{};01.10.2021;buy;S;10;1 500,50;20
"""
TWICE = "Сделка;Заключена;;Бумага;Бумага;Стоимость\nБ-{};01.10.2021;buy;S;10;1 500,50\n"


@pytest.mark.parametrize(
    ("file", "labels"),
    [(MERGED, ["Бумага / код", "Бумага / штук", "Стоимость / руб."]), (TWICE, ["Бумага", "Бумага", "Стоимость"])],
)
def test_columns_without_a_header_of_their_own_are_mapped(as_role, upload, post, file, labels):
    client = as_role("accountant")
    company.fund("F"), company.security("S")
    url = mapping_link(upload(report=file.format(1))[1]) + "&table=operations"
    offered = [field.label for field, _samples in client.get(url).context["form"].header_rows()]
    assert offered[:6] == ["Сделка", "Заключена", "Столбец C, без заголовка", *labels]
    answers = {f"column-{at}": name for at, name in enumerate(BROKER_COLUMNS)}
    post(url, name="Брокер", **answers, **{"fixed-fund": "F", "fixed-account": "RUB"})
    load(next_month=file.format(2))
    trade = Operation.objects.get(reference="Б-2")
    assert (trade.kind, trade.security.code, trade.quantity, str(trade.amount)) == ("buy", "S", 10, "1500.50")
    assert "Столбец C" in client.get(SavedLayout.objects.get().get_absolute_url()).text
    moved = file.format(3).replace("Заключена;;", ";Заключена;").replace("01.10.2021;buy", "buy;01.10.2021")
    assert upload(moved=moved)[0].report["unmapped"] == 1


def test_the_mapping_page_suggests_the_column_that_a_header_mentions(as_role, upload):
    client = as_role("accountant")
    _row, page = upload(выпуски="Код ISIN;Краткое наименование;Дата размещения выпуска;Доля\nX;Б;01.02.2021;5\n")
    form = client.get(mapping_link(page) + "&table=securities").context["form"]
    assert [field.value() for field, _samples in form.header_rows()] == ["isin", "name", "issue_date", None]
    assert [field.name for field in form.needed_fields()] == [
        "code_from",
        "fixed-kind",
        "fixed-issuer",
        "fixed-currency",
    ]


def test_another_app_reads_a_table_through_the_same_mapping(as_role, post, monkeypatch):
    monkeypatch.setattr(catalogue, "_UNSTORED", [])
    layout = Layout("balances", (Column("code", required=True), Column("value", Kind.DECIMAL, True)))

    class Form(ActionForm):
        file = TableField(catalogue.unstored(lambda: layout, DEPOSITARY))

    def sent(user):
        return Form({}, {"file": SimpleUploadedFile("a.csv", "Актив;Оценка\nS;1,5\n".encode())}, user=user)

    guest = as_role("depositary").user
    post(mapping_link(str(sent(guest).errors)), name="Наш", **{"column-0": "code", "column-1": "value"})
    form = sent(guest)
    assert form.is_valid()
    assert [(place.row, row["code"], str(row["value"])) for place, row in form.cleaned_data["file"].rows] == [
        (2, "S", "1.5")
    ]
    assert not sent(company.person("depositary", depositary=company.counterparty("OTHER"))).is_valid()


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_template_is_recognised_as_its_own_table(db, language):
    with translation.override(language):
        for table, importer in catalogue.importers().items():
            layout = importer.layout
            assert len({fold(column.title) for column in layout.columns}) == len(layout.columns), table
            files = [Document("renamed.xlsx", blanks.blank(layout).content)]
            parts = import_files(None, files).report["parts"]
            assert [(part["table"], part["notes"]) for part in parts] == [(table, [])] * len(importer.sheets)
            assert {column.name for sheet in importer.sheets for column in sheet.columns} == set(layout.by_name), table


def test_a_downloaded_template_filled_in_russian_loads(as_role):
    client = as_role("accountant")
    assert "/import-templates/operations.xlsx" in client.get("/import-templates/").text
    book = openpyxl.load_workbook(io.BytesIO(client.get("/import-templates/counterparties.xlsx").content))
    assert [cell.value for cell in book.active[1]][:3] == ["Код", "Наименование", "Вид"]
    book.active.append(["B", "Банк", "Банк"])
    book.save(filled := io.BytesIO())
    assert counts(load(filled=filled.getvalue())) == (1, 0, 0, 0)
    assert as_role("risk_manager").get("/import-templates/operations.xlsx").status_code == 404


@pytest.mark.browser
def test_an_accountant_maps_previews_and_confirms_a_brokers_file(browse):
    company.fund("F"), company.security("S")
    page = browse(company.person("accountant"))
    open_menu(page, "Загрузка", "Загрузить файлы")
    files = {"report.csv": BROKER.format(1), "counterparties.csv": BANK}
    page.set_input_files(
        "[name=files]", [{"name": n, "mimeType": "text/csv", "buffer": c.encode("cp1251")} for n, c in files.items()]
    )
    page.get_by_role("button", name="Загрузить файлы").click()
    page.get_by_role("link", name="Сопоставить столбцы").click()
    page.get_by_label("Таблица").select_option("operations")
    page.locator("[name=fixed-settle_date]").wait_for(state="attached")
    for at, name in enumerate(BROKER_COLUMNS):
        page.select_option(f"[name=column-{at}]", name)
    page.locator("[name=fixed-amount]").wait_for(state="detached")
    page.locator(".htmx-request").first.wait_for(state="detached")
    page.get_by_label("Купля").select_option("buy")
    page.fill("[name=fixed-fund]", "F")
    page.get_by_text("Необязательные столбцы").click()
    page.fill("[name=fixed-account]", "RUB")
    page.get_by_role("button", name="Сохранить формат").click()
    page.get_by_role("button", name="Подтвердить загрузку").click()
    page.get_by_text("Файлы загружены.").wait_for()
    assert Operation.objects.filter(reference="Б-1").exists()
