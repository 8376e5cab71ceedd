"""Publishers' files through the importer, into the stored tables."""

import datetime as dt
from decimal import Decimal

import pytest

from funds.models import BondEvent, Dividend
from navsite.dates import HOLIDAYS, Calendar, built_in_exceptions
from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests import company
from tests.shared import shared
from tests.valuation.market.publishers.replies import BOND_ISIN, iss, schedule, session, soap, traded
from valuation.market.models import CurvePoint, FxRate, IndexValue, KeyRate, Quote
from valuation.market.models.calendar import calendar_exceptions

pytestmark = pytest.mark.django_db
DAY = dt.date(2026, 3, 31)


def load(content, name="reply.json"):
    return import_files(None, [Document(name, content)])


def sample(*paths):
    return import_files(None, [Document(path, shared(f"public-data/{path}")) for path in paths])


def said(upload):
    return " ".join(str(line) for part in upload.report["parts"] for line in (*part["notes"], *part["causes"]))


def quote(*names):
    return tuple(str(value) for value in Quote.current().values_list(*names).get())


def bond(**fields):
    terms = {"isin": BOND_ISIN, "face_value": Decimal(1000), "issue_date": dt.date(2026, 1, 1)}
    return company.security("BOND", "bond", **terms | fields)


def events():
    return [(str(row.date), row.kind, row.amount) for row in BondEvent.objects.all()]


@pytest.mark.parametrize("order", [(0, 1), (1, 0), None])
def test_closing_bid_and_offer_merge_with_history_in_any_order(order):
    company.security("AAA")
    files = [
        Document("history.json", iss(history=[traded(DAY)])),
        Document(f"secstats_{DAY}.json", iss(secstats=[session(), session(TRADINGSESSION="2", LASTBID=90)])),
    ]
    for batch in [[files[at]] for at in order] if order else [files]:
        import_files(None, batch)
    assert quote("trades", "waprice", "bid", "offer") == ("12", "101", "101.4", "101.6")
    assert import_files(None, files).pk is None


@pytest.mark.parametrize(
    ("name", "row", "cause"),
    [
        ("secstats.json", session(), "name no date"),
        (f"secstats_{DAY}.json", session(TIME="14:00:00", LCLOSEPRICE=None), "before the main session closed"),
    ],
)
def test_statistics_must_be_dated_and_final(name, row, cause):
    company.security("AAA")
    with pytest.raises(Refusal, match=cause):
        load(iss(secstats=[row]), name)


def test_a_snapshot_before_the_close_never_replaces_the_closing_pair():
    company.security("AAA")

    def snapshot(time):
        return load(iss(marketdata=[session(BID=99, OFFER=103, SYSTIME=f"{DAY} {time}")]))

    assert "long before the close" in said(snapshot("11:00:00"))
    assert "taken at 18:10" in said(snapshot("18:10:00"))
    assert quote("bid", "waprice") == ("99", "None")
    load(iss(secstats=[session()]), f"secstats_{DAY}.json")
    snapshot("18:10:00")
    load(iss(marketdata=[session(LASTBID=None, LASTOFFER=None, SYSTIME=f"{DAY} 19:40:00")]))
    assert quote("bid", "offer") == ("101.4", "101.6")


def test_the_market_samples():
    for code in ("SBER", "FXAU", "GAZP"):
        company.security(code)
    company.security("OFZ", "bond", isin="RU000A1038V6", face_value=Decimal(1000))
    sample("moex/shares_all_2024-02-15.json", "moex/bonds_all_2024-02-15.json")
    quotes = {row.security.code: row for row in Quote.current()}
    assert (quotes["SBER"].bid, quotes["SBER"].offer, quotes["SBER"].close) == (
        Decimal("289.82"),
        Decimal("289.83"),
        None,
    )
    assert 65 < quotes["OFZ"].bid < quotes["OFZ"].offer < 66
    assert "has no bid or offer" in said(sample("moex/marketdata_closed_2019-08-08.xml"))
    closed = Quote.current().get(date="2019-08-08")
    assert (closed.trades, closed.value, closed.close, closed.waprice, closed.bid) == (66, 854415, 1946, 1942, None)
    morning = sample("moex/secstats_extended.json")
    assert (morning.total("skipped"), morning.pk) == (6, None)
    assert "no main session" in said(morning)


def test_history_says_what_it_lacks():
    company.security("AAA")
    notes = said(load(iss(history=[traded(DAY)], history_cursor=[{"INDEX": 0, "TOTAL": 250, "PAGESIZE": 1}])))
    assert "rows 1–1 of 250" in notes
    assert "History has no bid or offer" in notes


def test_a_schedule_keeps_what_the_exchange_does_not_know_yet():
    save(None, BondEvent(security=bond(), date=dt.date(2027, 1, 1), kind="coupon", amount=Decimal(51)))
    offers = [{"offerdate": "2026-07-06", "value": 1000}, {"offerdate": "2026-08-06", "offertype": "Оферта (отменено)"}]
    load(schedule(offers=offers))
    load(schedule(coupons=[("2026-07-01", 50, None), ("2027-01-01", None, 10.1)], offers=offers))
    assert [row.rate for row in BondEvent.objects.filter(kind="coupon")] == [10, Decimal("10.1")]
    assert events() == [
        *(("2026-07-01", "coupon", 50), ("2026-07-06", "offer", 1000)),
        *(("2027-01-01", "coupon", 51), ("2027-01-01", "redemption", 1000)),
    ]


def test_rounded_instalments_still_repay_the_whole_face():
    bond()
    load(schedule(redemptions=[(day, 333.33) for day in ("2026-07-01", "2026-10-01", "2027-01-01")]))
    assert [amount for _, kind, amount in events() if kind == "redemption"] == [Decimal("333.33")] * 2 + [None]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (schedule(coupons=[("2026-07-01", 50, 10)]), "coupons stop on 01.07.2026, and it matures on 01.01.2027"),
        (schedule(redemptions=[("2027-01-01", 400)]), "repay 40% of the face"),
        (schedule(redemptions=[]), "has no redemption"),
        (schedule(coupons_cursor=[{"INDEX": 0, "TOTAL": 30}]), "2 of 30 rows"),
        (schedule().replace(b"SUR", b"USD"), "USD, and BOND has"),
        (schedule().replace(b"2026-07-01", b"soon"), "where a date should be"),
        (soap("<s:Fault><faultstring>Bad date</faultstring></s:Fault>"), "error message, not rates: “Bad date”"),
        (b'<ValCurs ID="R9"><Record Date="03.03.2026"><Nominal>1</Nominal></Record></ValCurs>', "“R9” is not known"),
        (b'<calendar year="2028" country="by"/>', "another country"),
        (b'<calendar year="2028"><days><day d="01.03" t="1"/></days></calendar>', "holiday of 04.01.2028"),
        (b'<calendar year="2028"><days><day d="02.30" t="1"/></days></calendar>', "“02.30” has a bad date"),
        (b"Date,1 Mo,1 Yr,2 Yr\n31/03/2026,1,2,3\n", "month/day/year"),
        (b"Date,1 Mo,1 Yr,2 Yr\n03/31/2026,1,2,3\n03/30/2026,1,2\n", "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(reply, cause):
    bond()
    with pytest.raises(Refusal, match=cause):
        load(reply)
    assert not events()


def test_a_moved_coupon_is_not_counted_twice():
    save(None, BondEvent(security=bond(), date=dt.date(2026, 6, 30), kind="coupon", amount=Decimal(50)))
    with pytest.raises(Refusal, match=r"payment on 30\.06\.2026"):
        load(schedule())


def test_the_schedule_and_dividend_samples():
    with pytest.raises(Refusal, match=r"coupons stop on 23\.01\.2030, and it matures on 18\.07\.2035"):
        sample("moex/bondization_SU26233RMFS5_cut_at_20_rows.json")
    bond(isin="BYM000001818", currency="USD", issue_date=dt.date(2024, 12, 30))
    company.security("SBER")
    upload = sample("moex/bondization_BYM000001818_usd.json", "moex/dividends_SBER.json")
    assert events()[0] == ("2025-06-29", "coupon", Decimal("38.5798355754"))
    assert events()[-1] == ("2027-06-29", "redemption", 1000)
    assert "accrues from 27.12.2024" in said(upload)
    assert (Dividend.objects.count(), Dividend.objects.first().amount) == (6, Decimal("34.84"))


def test_dividends_of_one_record_date_add_up():
    company.security("AAA")
    rows = [{"secid": "AAA", "registryclosedate": str(DAY), "value": value, "currencyid": "RUB"} for value in (2, 3, 3)]
    load(iss(dividends=rows))
    assert Dividend.objects.get().amount == 5


def test_the_rate_samples():
    sample(
        *("cbr/XML_dynamic_R01235_2026-03.xml", "cbr/XML_dynamic_R01300_2026-03.xml", "cbr/XML_daily_2016-12-09.xml"),
        *("cbr/KeyRateXML_soap_2026-10.xml", "foreign-rates/ust_par_2023.csv", "foreign-rates/sofr_nyfed.xlsx"),
    )
    rates = FxRate.current().filter(date="2026-03-04").values_list("currency", "nominal", "rate")
    assert list(rates) == [("IRR", 1000000, Decimal("58.8139")), ("USD", 1, Decimal("77.6093"))]
    assert (KeyRate.current().count(), KeyRate.current().get(date="2026-10-23").rate) == (17, 14)
    points = dict(CurvePoint.current().filter(date="2023-10-06", currency="USD").values_list("years", "rate"))
    assert (len(points), points[Decimal("0.25")], points[10]) == (13, Decimal("5.63"), Decimal("4.78"))
    assert IndexValue.current().get(code="SOFR", date="2025-04-15").yield_rate == Decimal("4.36")


def test_published_calendars_agree_with_the_built_in_ones():
    upload = sample(*(f"calendar/xmlcalendar_ru_{year}.xml" for year in range(2015, 2028)))
    assert calendar_exceptions() == built_in_exceptions()
    assert "Working days in 2020: 248." in said(upload)


def test_a_loaded_calendar_confirms_its_year():
    listed = "".join(f'<day d="{month:02}.{day:02}" t="1"/>' for month, day in HOLIDAYS) + '<day d="04.29" t="3"/>'
    load(f'<calendar year="2028"><days>{listed}</days></calendar>'.encode())
    calendar = Calendar(calendar_exceptions())
    assert calendar.is_working(dt.date(2028, 4, 29))
    assert calendar.working_days_in_year(2028) == 260 - 10 + 1
