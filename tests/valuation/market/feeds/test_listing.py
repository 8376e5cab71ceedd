import datetime as dt

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import BondEvent, Counterparty, Dividend, Security
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests import company
from tests.shared import shared
from tests.valuation.market.feeds.server import TODAY
from tests.valuation.market.publishers.replies import BOND_ISIN, iss, schedule
from valuation.market.feeds import services
from valuation.market.feeds.models import Fetch
from valuation.market.models import Quote

INN, SHARE_ISIN = "7700000016", "RU0009029540"


def listed(server, isin=BOND_ISIN, secid=BOND_ISIN, kind="exchange_bond", inn=INN):
    row = {"secid": secid, "isin": isin, "name": "Ромашка 01", "type": kind, "emitent_title": "ПАО «Ромашка»"}
    terms = {"ISIN": isin, "ISSUESIZE": 5000, "LISTLEVEL": 2, "FACEVALUE": 400, "FACEUNIT": "SUR"}
    server.routes = {
        "/securities.json": iss(
            securities=[row | {"isin": "RU000A1038V6", "secid": "OTHER"}, row | {"emitent_inn": inn}]
        ),
        f"/securities/{secid}.json": iss(description=[{"name": name, "value": value} for name, value in terms.items()]),
        "/bondization.json": schedule(),
        "/dividends.json": iss(
            dividends=[{"secid": secid, "registryclosedate": "2026-07-01", "value": 3, "currencyid": "RUB"}]
        ),
    }


def test_a_bond_comes_with_its_issuer_and_schedule(feeds, finished):
    listed(feeds)
    job = finished(lambda: services.add_by_isin(None, BOND_ISIN.lower()))
    bond = Security.objects.get()
    assert job.result_url == bond.get_absolute_url()
    assert (bond.name, bond.kind, bond.currency, bond.face_value) == ("Ромашка 01", "bond", "RUB", 1000)
    assert (bond.issue_date, bond.issue_size, bond.listing_level) == (dt.date(2026, 1, 1), 5000, 2)
    assert (bond.issuer.name, bond.issuer.inn, BondEvent.objects.count()) == ("ПАО «Ромашка»", INN, 3)
    assert feeds.asked[-1][1]["limit"] == "unlimited"
    with pytest.raises(Refusal, match="already exists"):
        services.add_by_isin(None, BOND_ISIN)


def test_a_bond_with_no_redemption_comes_as_perpetual_and_is_refused_as_anything_else(feeds, finished):
    listed(feeds)
    feeds.routes["/bondization.json"] = coupons_only = schedule(redemptions=())
    finished(lambda: services.add_by_isin(None, BOND_ISIN))
    assert (Security.objects.get().perpetual, BondEvent.objects.count()) == (True, 2)
    Security.objects.update(perpetual=False)
    with pytest.raises(Refusal, match="If the bond is perpetual"):
        import_files(None, [Document("bondization.json", coupons_only)], "")


def test_a_share_joins_its_known_issuer_and_gets_the_quotes_already_fetched(feeds, finished):
    issuer = company.counterparty("KNOWN", inn=INN)
    finished(lambda: services.fetch_now(None, ["history", "closing"], TODAY - dt.timedelta(1), TODAY))
    listed(feeds, SHARE_ISIN, "AAA", "preferred_share")
    finished(lambda: services.add_by_isin(None, SHARE_ISIN))
    share = Security.objects.get()
    assert (share.issuer, share.preferred, Dividend.objects.count()) == (issuer, True, 1)
    assert list(Quote.current().values_list("trades", "negotiated_trades")) == [(11, None), (12, 2)]


@pytest.mark.parametrize("reply", [iss(description=[{"name": "SECID", "value": "AAA"}], boards=[]), None])
def test_a_share_is_added_without_its_dividends_and_its_page_says_so(feeds, finished, as_role, reply):
    listed(feeds, SHARE_ISIN, "AAA", "common_share")
    feeds.routes |= {"/dividends.json": reply, "/securities/AAA.json": None}
    elsewhere = company.security("AAA", venues="NYSE")
    job = finished(lambda: services.add_by_isin(None, SHARE_ISIN))
    assert (job.error, Security.objects.exclude(pk=elsewhere.pk).get().code) == ("", SHARE_ISIN)
    assert Fetch.objects.get().state == ("not_given" if reply else "failed")
    assert "нужно вводить вручную" in as_role("accountant").get(job.result_url).text


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"isin": SHARE_ISIN}, "no security with the ISIN"),
        ({"kind": "futures"}, "entered by hand"),
        ({"inn": None}, "does not give the country"),
        ({}, "cut short"),
    ],
)
def test_nothing_is_left_of_a_security_that_cannot_be_created_whole(feeds, finished, changes, cause):
    listed(feeds, **changes)
    feeds.routes["/bondization.json"] = schedule(redemptions=[("2027-01-01", 400)])
    assert cause in finished(lambda: services.add_by_isin(None, BOND_ISIN)).error
    assert (Security.objects.count(), Counterparty.objects.count()) == (0, 0)


def test_with_the_feed_off_the_exchanges_files_serve(db):
    def file(name):
        return SimpleUploadedFile(name, shared(f"public-data/moex/{name}").read_bytes())

    with pytest.raises(Refusal, match="is off"):
        services.add_by_isin(None, SHARE_ISIN)
    issuer = company.counterparty("ISSUER")
    share = services.add_by_isin(None, SHARE_ISIN, issuer, file("shares_all_2024-02-15.json"))
    assert (share.code, share.kind, share.currency, share.issue_size) == ("SBER", "share", "RUB", 21586948000)
    bond = services.add_by_isin(None, "BYM000001818", issuer, schedule=file("bondization_BYM000001818_usd.json"))
    assert (bond.currency, bond.issue_date, BondEvent.objects.count()) == ("USD", dt.date(2024, 12, 27), 6)
