"""Securities from stored facts to the screens: imports, the journal's checks, reports, analogues and charts."""

import datetime as dt
import io
import re
from decimal import Decimal
from html import unescape
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from funds import journal
from funds.models import BondEvent, CorporateAction, Fund, Security
from navsite.facts.services import remove, save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from navsite.text import Refusal, show
from tests import company
from tests.browser import open_menu, pick
from tests.company import DAY
from tests.valuation.engine.tiny import case_inputs
from tests.valuation.nav.closing import Office
from valuation.engine.value import value
from valuation.market.models import GCurve, Quote
from valuation.market.venues import loaded_days
from valuation.nav.calculation import calculate
from valuation.nav.gather import gather
from valuation.nav.models import Nav
from valuation.risk import analogues
from valuation.risk.models import Analogue, Appraisal, Appraiser

pytestmark = pytest.mark.django_db
CASE = Path(__file__).parents[2] / "cases" / "securities"


def load(**tables):
    files = (
        Document(f"{name}.csv", "\n".join(map(str.strip, text.splitlines())).encode()) for name, text in tables.items()
    )
    return import_files(None, list(files), "")


def load_case():
    import_files(None, [Document(path.name, path) for path in (CASE / "tables").iterdir()], "")


def paper(code):
    return Security.objects.get(code=code)


def lines(fund, day=DAY):
    return {line.key: line for line in value(gather(fund, day)).lines}


def test_the_gathered_history_gives_what_the_whole_tables_give():
    load_case()
    for fund in Fund.objects.all():
        inputs = gather(fund, DAY)
        assert value(inputs).lines == value(case_inputs(CASE, fund.code, DAY)).lines
        assert not {"LIQUID"} & {quote.security for quote in inputs.quotes}


def test_an_old_unit_value_is_found_where_there_is_no_recent_one():
    fund = company.fund(preset="fund-of-funds")
    for code in ("OLD", "NEW"):
        company.operation(fund, "opening_holding", security=company.security(code, "fund_unit"), quantity=Decimal(1))
    given = [("2019-12-31", "OLD", 7), (DAY, "OLD", 8), ("2019-12-31", "NEW", 1), ("2021-09-28", "NEW", 2)]
    load(prices="\n".join(["date,security,price,source", *("{},{},{},UNIT_VALUE".format(*row) for row in given)]))
    assert {line.security: line.value for line in lines(fund).values() if line.security} == {"OLD": 7, "NEW": 2}


def test_gathering_takes_no_query_per_holding():
    def queries(code, count):
        fund, names = company.fund(code), [f"{code}{number}" for number in range(count)]
        load(
            securities="\n".join(
                ["code,name,kind,issuer,currency", *(f"{name},Share,share,BANK,RUB" for name in names)]
            ),
            quotes="\n".join(["date,security,venue,close", *(f"2021-09-30,{name},MOEX,1" for name in names)]),
            operations="\n".join(
                [
                    "fund,id,date,kind,security,quantity",
                    *(f"{code},{n},2021-09-30,opening_holding,{n},1" for n in names),
                ]
            ),
        )
        with CaptureQueriesContext(connection) as captured:
            assert len(gather(fund, DAY).quotes) == count
        return len(captured)

    assert queries("FEW", 3) >= queries("MANY", 30)


def test_imported_corporate_actions_and_relations_reach_the_nav():
    fund = company.fund(preset="fund-of-funds")
    load(
        securities="""code,name,kind,issuer,currency,main_issue
            EXTRA,Extra,share,BANK,RUB,MAIN
            MAIN,Main,share,BANK,RUB,
            OLD,Old,share,BANK,RUB,""",
        corporate_actions="security,date,kind,old_quantity,new_quantity,new_security\nOLD,2021-09-30,merger,4,1,EXTRA",
        operations="fund,id,date,kind,security,quantity\nF,A,2021-09-01,opening_holding,OLD,100",
        quotes="date,security,venue,close\n2021-09-30,MAIN,MOEX,80",
    )
    found = lines(fund)
    assert (found["security:EXTRA"].quantity, found["security:EXTRA"].value) == (25, 2000)
    assert "security:OLD" not in found


def test_imported_indexed_faces_sanctions_and_derivatives_reach_the_nav():
    fund = company.fund(preset="pension-reserves", kind="pension", units=None)
    load(
        securities="""code,name,kind,issuer,currency,face_value,issue_date,indexed,multiplier
            LINKER,Linker,bond,BANK,USD,1000,2021-01-01,yes,
            FUT,Future,future,BANK,RUB,,,,10
            S,Share,share,BANK,RUB,,,,""",
        bond_events="security,date,kind\nLINKER,2025-01-01,redemption",
        indexed_faces="security,date,face_value\nLINKER,2021-09-30,1100",
        prices="date,security,source,price,score\n2021-09-29,LINKER,BVAL,90,9",
        fx_rates="date,currency,rate\n2021-09-30,USD,70",
        quotes="date,security,venue,close,clearing_price\n2021-09-30,FUT,MOEX,105,100",
        appraisers="code,name,practising_since\nA,A,2000-01-01",
        sanctions="appraiser,date\nA,2021-01-01\nA,2021-02-01",
        appraisals="fund,subject,valued_on,received_on,value,appraiser\nF,S,2021-09-01,2021-09-02,5,A",
        operations="""fund,id,date,kind,security,quantity
            F,A,2021-09-30,opening_holding,LINKER,1
            F,B,2021-09-30,derivative_buy,FUT,2
            F,C,2021-09-30,opening_holding,S,1""",
    )
    result = value(gather(fund, DAY))
    found = {line.key: line.value for line in result.lines}
    assert (found["security:LINKER"], found["derivative:FUT"]) == (69_300, 100)
    assert "appraisal.sanctioned" in [reason.code for reason in result.problems[0].reason.flattened()]


def test_an_old_clearing_price_and_an_issues_rating_in_each_currency_are_found():
    fund = company.fund(preset="pension-reserves", kind="pension", units=None)
    load(
        securities="code,name,kind,issuer,currency,expires_on\nFUT,Future,future,BANK,RUB,2022-03-17",
        quotes="date,security,venue,close,clearing_price\n2021-01-15,FUT,MOEX,105,100",
        venue_days="venue,date\nMOEX,2021-09-30",
        ratings="subject,agency,date,rating,currency\nFUT,SP,2021-01-01,r,RUB\nFUT,SP,2021-01-01,BB,USD",
        operations="fund,id,date,kind,security,quantity\nF,B,2021-09-30,derivative_buy,FUT,2",
    )
    assert lines(fund)["derivative:FUT"].value == 10
    assert {(row.currency, row.rating) for row in gather(fund, DAY).ratings} == {("RUB", "R"), ("USD", "BB")}
    with pytest.raises(Refusal, match="Only an issue's rating"):
        load(ratings="subject,agency,date,rating,currency\nBANK,SP,2021-01-01,BB,USD")


def test_a_share_that_lacks_an_opinion_leads_to_the_form_for_one(as_role):
    fund, share = company.fund(preset="pension-reserves", kind="pension", units=None), company.security("S")
    company.operation(fund, "opening_holding", security=share, quantity=1)
    client = as_role("accountant")
    page = client.get(calculate(None, fund, DAY).get_absolute_url()).text
    link = unescape(re.search(f'href="({reverse("judgements:create")}[^"]+)"', page)[1])
    form = client.get(link).context["form"]
    assert [str(form[name].value()) for name in ("kind", "security")] == ["expert_price", str(share.pk)]


def test_only_a_days_results_make_it_loaded_and_later_quotes_make_no_listing():
    share = company.security("S")
    load(
        quotes="""date,security,venue,close,bid
            2021-09-28,S,MOEX,,
            2021-09-29,S,MOEX,1,1
            2021-09-30,S,MOEX,,1
            2015-01-15,S,LSE,1,
            2021-10-01,S,NYSE,1,""",
        venue_days="venue,date\nLSE,2021-09-30",
    )
    fund = company.fund()
    company.operation(fund, "opening_holding", security=share, quantity=1)
    assert [row.venue for row in gather(fund, DAY).listings] == ["LSE", "MOEX"]
    loaded = loaded_days(["MOEX", "LSE"], dt.date(2021, 9, 1), DAY)
    assert [(venue, day.day) for venue, day in loaded] == [("LSE", 30), ("MOEX", 28), ("MOEX", 29)]


def test_the_journal_sells_what_a_split_gave_and_the_split_cannot_then_be_removed():
    fund, share = company.fund(), company.security("S")
    company.operation(fund, "opening_holding", security=share, quantity=10)
    later, sale = DAY + dt.timedelta(1), {"security": share, "quantity": 100, "account": "RUB", "amount": 1}
    with pytest.raises(Refusal, match="90 too many"):
        company.operation(fund, "sell", later, **sale)
    split = save(None, CorporateAction(security=share, date=later, kind="split", old_quantity=1, new_quantity=10))
    company.operation(fund, "sell", later, **sale)
    with pytest.raises(Refusal, match="90 too many"):
        remove(None, split, "A mistake")


def test_a_redeemed_bond_is_no_longer_held_and_is_not_redeemed_twice():
    fund, bond = company.fund(), company.security("B", "bond", face_value=1000)
    company.operation(fund, "opening_holding", security=bond, quantity=10)
    save(None, BondEvent(security=bond, date=DAY + dt.timedelta(1), kind="redemption", amount=1000))
    assert journal.holdings(fund.pk).on(DAY + dt.timedelta(1)) == {}
    with pytest.raises(Refusal, match="more than its face"):
        save(None, BondEvent(security=bond, date=DAY + dt.timedelta(9), kind="redemption", amount=1))


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"kind": "split", "new_quantity": 1}, "new_quantity"),
        ({"kind": "consolidation"}, "new_quantity"),
        ({"kind": "merger"}, "new_security"),
        ({"kind": "split", "share": 10}, "share"),
    ],
)
def test_a_contradictory_corporate_action_is_refused(fields, field):
    terms = {"security": company.security("S"), "date": DAY, "old_quantity": 1, "new_quantity": 2} | fields
    with pytest.raises(ValidationError) as error:
        save(None, CorporateAction(**terms))
    assert list(error.value.message_dict) == [field]


def test_a_future_is_not_bought_as_a_security():
    with pytest.raises(ValidationError, match="Futures and options"):
        company.operation(company.fund(), "opening_holding", security=company.security("X", "future"), quantity=1)


def test_a_report_keeps_its_file_for_those_who_may_see_it(as_role, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    fund, share, client = company.fund(), company.security("S"), as_role("accountant")
    appraiser = save(None, Appraiser(code="A", name="Оценщик", practising_since=dt.date(2020, 1, 1)))
    typed = {"fund": fund.pk, "subject": "S", "valued_on": "01.09.2021", "received_on": "02.09.2021", "value": "5,5"}
    file = SimpleUploadedFile("отчёт.html", b"<script>1</script>")
    client.post(reverse("appraisals:create"), typed | {"appraiser": appraiser.pk, "document": file})
    report = Appraisal.objects.get()
    download = client.get(reverse("appraisals:file", args=[report.pk]))
    assert (download.content, download["Content-Type"]) == (b"<script>1</script>", "application/octet-stream")
    assert "лишь с 01.01.2020" in client.get(share.get_absolute_url(), {"date": "30.09.2021"}).text
    for role, funds in (("accountant", [company.fund("G")]), ("depositary", None)):
        assert as_role(role, funds=funds).get(reverse("appraisals:file", args=[report.pk])).status_code == 404
    Office(fund).close(DAY)
    assert as_role("depositary").get(reverse("appraisals:file", args=[report.pk])).status_code == 200
    assert as_role("depositary").get(report.get_absolute_url()).status_code == 200


def test_analogues_are_proposed_by_segment_and_a_new_list_leaves_earlier_days_alone():
    load_case()
    fund, bond = Fund.objects.get(code="OB"), paper("PRIVATE")
    found = analogues.compare(fund, bond, DAY)
    likeness = {row.bond.code: row.likeness for row in found.candidates}
    assert (likeness["LIKE-2"], likeness["LIKE-3"]) == ("same", "any_term")  # 2.9 and 3.06 years, against 2.3
    yields = [row.yield_ for row in found.candidates if row.bond.code.startswith("LIKE")]
    assert abs(sum(yields) / 3 - Decimal("9.243242")) < Decimal("0.005")

    before, tomorrow = lines(fund)["security:PRIVATE"], DAY + dt.timedelta(1)
    others = list(Security.objects.filter(code__startswith="EDGE"))
    with pytest.raises(Refusal, match="at least: 3"):
        analogues.choose(None, fund, bond, tomorrow, others[:2], "Closer in term")
    for today in (dt.date(2021, 10, 3), dt.date(2030, 1, 1)):  # a Sunday; and long after the bond's redemption
        printed = PdfReader(io.BytesIO(analogues.printed_list(Analogue.objects.first(), today))).pages[0].extract_text()
        assert all(text in printed for text in ("30.09.2021", *(show(rate, "n") for rate in yields)))
    row = analogues.choose(None, fund, bond, tomorrow, others, "Closer in term")
    assert lines(fund)["security:PRIVATE"] == before
    assert {entry.analogue for entry in analogues.in_use(fund, bond, tomorrow)} == set(others)
    printed = PdfReader(io.BytesIO(analogues.printed_list(row, tomorrow))).pages[0].extract_text()
    assert ("EDGE-IN" in printed, "LIKE-1" in printed) == (True, False)
    with pytest.raises(Refusal, match="already chosen from"):
        analogues.choose(None, fund, bond, DAY, others, "Earlier")


def test_a_securitys_page_charts_its_price_with_each_days_method(as_role):
    fund, share = company.fund(preset="fund-of-funds"), company.security("S")
    company.operation(fund, "opening_holding", security=share, quantity=1)
    load(quotes="date,security,venue,close\n2021-09-30,S,MOEX,80", venue_days="venue,date\nMOEX,2021-10-01")
    calculate(None, fund, DAY + dt.timedelta(1))
    page = as_role("auditor").get(share.get_absolute_url()).text
    assert "30.09.2021: 80 Биржевая цена" in page
    assert "01.10.2021: 80 Последняя биржевая цена" in page
    assert "Биржевая цена" not in as_role("auditor", funds=[company.fund("G")]).get(share.get_absolute_url()).text


def test_market_data_is_charted_and_a_correction_keeps_the_old_value(as_role):
    load_case()
    client = as_role("accountant")
    assert "Выберите бумагу" in client.get(reverse("quotes:list")).text
    assert client.get(reverse("quotes:list"), {"security": paper("ABROAD").pk}).text.count("<svg viewBox") == 2
    assert ": IMOEX" in client.get(reverse("indices:list"), {"code": "imoex"}).text
    assert "руб. за 1 USD" in client.get(reverse("fx-rates:list"), {"currency": "USD"}).text
    assert "6,86" in client.get(GCurve.objects.get(date=DAY).get_absolute_url()).text
    assert "по последней известной ставке" in client.get(paper("RATED").get_absolute_url()).text

    quote = Quote.objects.get(security__code="FORWARD", date=DAY)
    address = reverse("quotes:edit", args=[quote.pk])
    assert client.post(address, {"close": "300"}).status_code == 200
    client.post(address, {"close": "300", "reason": "Биржа исправила итоги"})
    assert [row.close for row in quote.versions()] == [quote.close, 300]


@pytest.mark.browser
@pytest.mark.django_db(transaction=True)
def test_an_accountant_chooses_analogues_enters_a_split_and_sees_the_price_explained(browse):
    load_case()
    Analogue.objects.all().delete()
    fund, page = Fund.objects.get(code="OB"), browse(company.person("accountant"))

    page.goto(paper("PRIVATE").get_absolute_url())
    page.get_by_role("button", name="Ещё").click()
    page.get_by_role("link", name="Аналоги", exact=True).click()
    page.get_by_role("link", name="Подобрать аналоги").click()
    page.fill("[name=date]", "30.09.2021")
    page.get_by_role("button", name="Показать").click()
    page.fill("[name=reason]", "Тот же сектор и срок")
    page.get_by_role("button", name="Применять отмеченные").click()
    with page.expect_download() as printed:
        page.get_by_role("link", name="Список для спецдепозитария").click()
    assert printed.value.suggested_filename.endswith("PRIVATE.pdf")

    open_menu(page, "Справочники", "Корпоративные действия")
    page.get_by_role("link", name="Добавить").click()
    pick(page, "security", "SILENT")
    page.select_option("[name=kind]", "split")
    for name, typed in {"date": "01.10.2021", "old_quantity": "1", "new_quantity": "10"}.items():
        page.fill(f"[name={name}]", typed)
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_text("Сохранено").wait_for()
    assert journal.holdings(fund.pk).quantity("SILENT", DAY + dt.timedelta(1)) == 14_130

    calculate(None, fund, DAY)
    assert Nav.objects.get(fund=fund).nav
    page.goto(paper("PRIVATE").get_absolute_url())
    page.get_by_role("cell", name="Доходность аналогов").wait_for()
    page.locator("a[href*='/line/']").click()
    page.get_by_text("Средняя эффективная доходность аналогов").wait_for()


def test_a_blank_coupon_that_gets_its_figure_is_dated_and_a_corrected_one_is_not():
    company.security("B", "bond", face_value=Decimal(1000), issue_date=dt.date(2020, 9, 30))

    def fixed_on(*rates):
        rows = (f"B,{year}-09-30,coupon,{rate}" for year, rate in zip((2021, 2022, 2098, 2099), rates, strict=True))
        load(bond_events="\n".join(["security,date,kind,rate", *rows]))
        return list(BondEvent.objects.values_list("fixed_on", flat=True))

    assert fixed_on(6, "", "", "") == [None] * 4
    assert fixed_on(7, 16, "", 9) == fixed_on(7, 15, "", 9) == [None, DAY, None, timezone.localdate()]
