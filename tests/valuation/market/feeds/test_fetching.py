import datetime as dt
from decimal import Decimal

import pytest

from funds.models import BondEvent, Dividend
from navsite.dates import DAY
from navsite.text import Forbidden, Refusal
from tests import company
from tests.shared import shared
from tests.valuation.market.feeds.server import TODAY, curve, paged, shares
from tests.valuation.market.publishers.replies import BOND_ISIN, daily_rates, iss, key_rates, schedule, soap
from valuation.market.feeds import services, tasks
from valuation.market.feeds.coverage import coverage, sources_on
from valuation.market.feeds.jobs import fetch_due
from valuation.market.feeds.models import DataSource, Fetch, Publisher
from valuation.market.models import FxRate, GCurve, IndexValue, KeyRate, Quote, VenueDay

YESTERDAY = TODAY - DAY
SHARES = "/history/engines/stock/markets/shares/securities.json"


@pytest.fixture
def fetch(feeds, finished):
    def run(*sources, first=YESTERDAY, last=None, again=False):
        return finished(lambda: services.fetch_now(None, sources, first, last or first, again))

    return run


def test_feeds_are_off_until_an_administrator_turns_them_on(db, server, clock):
    assert not fetch_due.wanted()
    with pytest.raises(Refusal, match="“Moscow Exchange” is off"):
        services.fetch_now(None, ["history"], TODAY, TODAY)
    with pytest.raises(Forbidden):
        services.configure(company.person("chief_accountant"), Publisher.BANK, enabled=True, address=server.address)
    services.configure(company.person("administrator"), Publisher.BANK, enabled=True, address=server.address)
    assert fetch_due.wanted()


def test_history_is_paged_with_or_without_a_cursor(feeds, fetch):
    for code in ("AAA", "ZZZ", "BOND"):
        company.security(code)
    assert fetch("history").state == "done"
    assert dict(Quote.current().values_list("security__code", "negotiated_trades")) == {
        "AAA": 2,
        "ZZZ": None,
        "BOND": None,
    }
    assert [query["start"] for _, query in feeds.asked] == ["0", "2", "4", "0", "1", "0"]


def test_back_fill_asks_only_for_what_is_missing(feeds, fetch):
    fetch("fx_rates", "curve")
    assert [str(row.date) for row in FxRate.current()] == ["2026-03-28"]  # Saturday's rate is in force on Monday
    feeds.asked.clear()
    fetch("fx_rates", "curve", first=dt.date(2026, 3, 27), last=TODAY)
    asked = [query.get("date") or query["date_req"] for _, query in feeds.asked]
    assert asked == ["2026-03-27", "2026-03-31", "27/03/2026", "31/03/2026"]
    fetch("curve", again=True)
    assert Fetch.objects.first().state == "unchanged"


@pytest.mark.parametrize(
    ("source", "path", "reply", "cause"),
    [
        ("history", SHARES, lambda query: paged(shares("2026-03-27"), query), "is for 27.03.2026, and 30.03.2026 was"),
        ("history", SHARES, lambda query: paged(shares(YESTERDAY), {"start": 0}), "do not follow one another at row 3"),
        ("history", SHARES, iss(history=shares(YESTERDAY)), "do not follow one another at row 6"),
        ("history", SHARES, iss(history=[], history_cursor=[{"INDEX": 0, "TOTAL": 5}]), "do not follow"),
        ("history", "/bonds/securities.json", iss(history=[]), "only a part of 30.03.2026"),
        ("history", "/ndm/securities.json", b'{"history": {"colu', "cut short"),
        ("history", SHARES, b'{"error": "try later"}', "try later"),
        ("curve", "/zcyc.json", curve("2026-03-27"), "is for 27.03.2026"),
        ("fx_rates", "/XML_daily.asp", daily_rates(dt.date(2026, 3, 27)), "is for 27.03.2026, and 28.03.2026 was"),
        ("fx_rates", "/XML_daily.asp", daily_rates(dt.date(2026, 3, 28), "n/a"), "n/a"),
        ("fx_rates", "/XML_daily.asp", b"<ValCurs>Error in parameters</ValCurs>", "Error in parameters"),
        ("fx_rates", "/XML_daily.asp", b"<!DOCTYPE html><html>Checking your browser</html>", "web page"),
        ("key_rate", "/DailyInfo.asmx", key_rates("2026-01-15"), "is for 15.01.2026"),
        ("key_rate", "/DailyInfo.asmx", soap("<Other/>"), "not the Bank of Russia's rates"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_reply_loads_nothing_and_is_kept(feeds, fetch, source, path, reply, cause):
    company.security("AAA")
    feeds.routes[path] = reply
    job = fetch(source)
    assert job.state == "failed"
    assert cause in job.error
    assert Fetch.objects.get(state="failed").replies
    assert not any(model.objects.exists() for model in (Quote, VenueDay, GCurve, FxRate, KeyRate))


def test_a_server_that_is_down_is_left_alone_and_the_other_is_asked(feeds, fetch):
    feeds.faults = [lambda handler: handler.answer(b"down", 502)] * 4
    fetch("curve", "key_rate", first=dt.date(2026, 3, 23), last=YESTERDAY)
    assert list(Fetch.objects.order_by("pk").values_list("source", "state")) == [
        ("curve", "failed"),
        ("key_rate", "loaded"),
    ]


def test_the_close_is_captured_only_after_it_and_only_for_its_own_day(feeds, fetch, clock):
    company.security("AAA")
    clock.now = clock.now.replace(hour=18)
    fetch("closing", last=TODAY)
    assert not feeds.asked
    clock.now = clock.now.replace(hour=20) + DAY
    assert "is for 31.03.2026, and 01.04.2026 was asked for" in fetch("closing", first=TODAY + DAY).error
    assert not Quote.objects.exists()


def test_the_schedule_fills_every_source_and_then_rests(feeds, finished, clock, monkeypatch):
    monkeypatch.setattr(tasks, "LOOK_BACK", DAY)
    fund = company.fund()
    bond = company.security("BOND", "bond", isin=BOND_ISIN, face_value=Decimal(1000))
    for security in (company.security("AAA", isin="RU0009029540"), bond):
        company.operation(fund, "opening_holding", security=security, quantity=Decimal(1))
    dividend = {"secid": "AAA", "registryclosedate": "2026-07-01", "value": 3, "currencyid": "RUB"}
    feeds.routes = {f"/{BOND_ISIN}/bondization.json": schedule(), "/AAA/dividends.json": iss(dividends=[dividend])}
    finished(lambda: fetch_due.start(None))
    assert set(Fetch.objects.values_list("source", "state")) == {(source, "loaded") for source in DataSource}
    assert (BondEvent.objects.count(), Dividend.objects.count(), IndexValue.objects.get().close) == (3, 1, 2800)
    assert [source for source, has in sources_on(YESTERDAY).items() if not has] == ["closing"]
    feeds.asked.clear()
    finished(lambda: fetch_due.start(None))
    assert not feeds.asked
    clock.now += dt.timedelta(hours=5)
    finished(lambda: fetch_due.start(None))
    quote = Quote.current().get(date=TODAY, security__code="AAA")
    assert (quote.trades, quote.waprice, quote.bid) == (12, 101, Decimal("101.4"))


def test_what_is_not_published_yet_is_asked_for_less_and_less_often(feeds, fetch, clock):
    feeds.routes["/zcyc.json"] = iss(params=[])
    task, hours = tasks.Task(DataSource.CURVE, YESTERDAY, YESTERDAY), []
    for hour in range(9):
        if tasks.still_owed([task], clock.now):
            fetch("curve")
            hours.append(hour)
        clock.now += dt.timedelta(hours=1)
    assert (hours, Fetch.objects.first().state) == ([0, 1, 3, 7], "awaiting")


def test_coverage_knows_days_off(fetch):
    friday, saturday = dt.date(2026, 3, 27), dt.date(2026, 3, 28)
    fetch("curve", "fx_rates", first=friday)
    found = coverage(friday, YESTERDAY)
    assert [one[DataSource.CURVE] for one in found.values()] == [True, None, None, False]
    assert [one[DataSource.FX_RATES] for one in found.values()] == [True, False, False, False]
    assert [source for source, has in sources_on(saturday).items() if has] == ["curve"]


def test_the_publishers_own_replies(feeds, fetch, clock):
    def sample(path):
        return shared(f"public-data/{path}").read_bytes()

    clock.now = clock.now.replace(month=11, day=2)
    company.security("OFZ", "bond", ticker="SU26233RMFS5", face_value=Decimal(1000))
    bonds = sample("moex/history_ofz_2025-08-04.json")
    feeds.routes = {
        "/bonds/securities.json": lambda query: bonds if query["start"] == "0" else iss(history=[]),
        "/zcyc.json": sample("moex/zcyc_2026-10-30_params_yearyields.json"),
        "/XML_daily.asp": sample("cbr/XML_daily_2026-04-25.xml"),
        "/DailyInfo.asmx": sample("cbr/KeyRateXML_soap_2026-10.xml"),
    }
    fetch("history", first=dt.date(2025, 8, 4))
    fetch("curve", first=dt.date(2026, 10, 30))
    fetch("fx_rates", first=dt.date(2026, 4, 26))
    fetch("key_rate", first=dt.date(2026, 10, 1), last=dt.date(2026, 10, 23))
    assert list(Fetch.objects.values_list("state", "error")) == [("loaded", "")] * 4
    assert [model.objects.count() for model in (Quote, GCurve, KeyRate, FxRate)] == [1, 1, 17, 54]
