import io
import zipfile

import pytest
from django.urls import reverse

from funds.models import Security
from tests import company
from tests.navsite.api.conftest import Api
from tests.valuation.market.feeds.test_listing import listed
from tests.valuation.market.publishers.replies import BOND_ISIN
from valuation.market.feeds.models import Feed, Fetch


@pytest.mark.parametrize(("suffix", "saved"), [("", True), ("/?key=1", False), (" x", False), ("9", False)])
def test_an_administrator_sets_a_feed_up(as_role, server, suffix, saved):
    data = {"enabled": "on", "address": server.address + suffix, "indices": "imoex, rgbi"}
    assert as_role("accountant").post(reverse("feeds:exchange"), data).status_code == 403
    as_role("administrator").post(reverse("feeds:exchange"), data)
    assert list(Feed.objects.values_list("enabled", "indices")) == [(True, "IMOEX RGBI")] * saved


def test_fetch_now_fills_the_coverage_and_a_failure_leads_to_its_raw_reply(
    feeds, as_role, django_capture_on_commit_callbacks
):
    client, error = as_role("accountant"), b"<ValCurs>Error in parameters</ValCurs>"
    feeds.routes["/XML_daily.asp"] = error
    before = client.get(reverse("coverage")).context["sources"]
    with django_capture_on_commit_callbacks(execute=True):
        client.post(
            reverse("fetches:now"), {"first": "31.03.2026", "last": "31.03.2026", "sources": ["curve", "fx_rates"]}
        )
    page, failure = client.get(reverse("coverage")), Fetch.objects.get(state="failed")
    assert (dict(before)["curve"], dict(page.context["sources"])["curve"]) == (21, 20)
    assert failure.get_absolute_url() in page.text
    assert "сообщение Банка России об ошибке" in client.get(failure.get_absolute_url()).text
    with zipfile.ZipFile(io.BytesIO(client.get(reverse("fetches:replies", args=[failure.pk])).content)) as packed:
        assert [packed.read(name) for name in packed.namelist()] == [error]


def test_the_list_of_securities_offers_to_add_one_by_isin(feeds, as_role, django_capture_on_commit_callbacks):
    client, url = as_role("accountant"), reverse("securities:by-isin")
    listed(feeds)
    assert url in client.get(reverse("securities:list")).text
    assert "контрольн" in client.post(url, {"isin": "RU0000000001"}).text
    with django_capture_on_commit_callbacks(execute=True):
        client.post(url, {"isin": BOND_ISIN})
    assert Security.objects.get().isin == BOND_ISIN


def test_the_api_gives_a_months_coverage(db):
    days = Api(company.person("auditor")).get("coverage/?date=2026-03-10").json()["days"]
    assert (len(days), days["2026-03-06"]["curve"], days["2026-03-09"]["curve"]) == (31, False, None)
