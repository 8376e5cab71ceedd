"""A later schedule replaces the earlier, with the prices of its offers and redemptions."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import BondEvent, Security
from navsite.facts.services import save
from navsite.imports.models import Upload
from navsite.imports.services import upload_files
from navsite.text import Refusal
from tests import company
from tests.valuation.market.books import load
from tests.valuation.market.publishers.replies import schedule
from tests.valuation.market.publishers.test_loading import bond, events, said

pytestmark = pytest.mark.django_db
OFFER = {"offerdate": "2026-07-01", "price": 101}


def priced():
    return list(BondEvent.objects.exclude(kind="coupon").values_list("kind", "amount", "price"))


def with_todays_face(face, reply):
    return reply.replace(b'"isin", ', b'"facevalue", "isin", ').replace(b'["RU0', f'[{face}, "RU0'.encode())


def test_a_cancelled_offer_and_an_early_call_leave_nothing_of_the_old_schedule():
    bond()
    load(reply=schedule(offers=[OFFER]))
    assert priced() == [("offer", None, 101), ("redemption", 1000, None)]
    called = schedule(redemptions=[("2026-07-01", 1020)], offers=[OFFER | {"offertype": "Оферта (отменено)"}])
    assert "lacks are removed: 3" in said(load(reply=called))
    assert (events()[0], priced()) == (("2026-07-01", "coupon", 50), [("redemption", None, 102)])
    assert BondEvent.history.filter(history_type="-").count() == 3
    assert load(earlier=schedule(offers=[OFFER]), reply=called).pk is None


@pytest.mark.parametrize(
    ("coupons", "day", "figures"),
    [
        ([("2026-07-01", 49.59, 10), ("2027-01-01", 55.45, 11)], "2026-10-01", (None, 11)),
        ([("2026-07-01", 50, None), ("2027-01-01", 60, None)], "2026-10-01", (30, None)),  # 92 of 184 days
        ([("2026-07-01", 181, None)], "2026-01-31", (30, None)),
    ],
)
def test_a_call_between_coupon_dates_pays_what_has_accrued(coupons, day, figures):
    bond()
    load(reply=schedule(coupons, [(coupons[-1][0], 1000)]))
    called = schedule(coupons, [(day, 1000)])
    assert "between coupon dates" in said(load(reply=called))
    last = BondEvent.objects.filter(kind="coupon").latest("date")
    assert (str(last.date), last.amount, last.rate) == (day, *figures)
    last.amount = Decimal("27.7")
    save(None, last, "The issuer's notice")
    assert load(reply=called).pk is None


def test_an_old_file_loaded_again_says_that_it_brings_the_old_schedule_back():
    old = schedule(offers=[OFFER])
    company.security("OTHER")
    load(reply=old, venue_days="venue,date\nMOEX,2026-01-12")
    bond()
    assert "loaded before" not in said(load(reply=old)) + said(load(reply=schedule()))
    assert "loaded before" in said(load(reply=old))


def test_the_preview_shows_what_goes_and_removes_nothing(as_role, django_capture_on_commit_callbacks):
    bond()
    load(reply=schedule(offers=[OFFER]))
    with django_capture_on_commit_callbacks(execute=True):
        upload_files(company.person("accountant"), [SimpleUploadedFile("later.json", schedule())])
    preview = Upload.objects.latest("pk")
    assert (preview.state, len(events())) == ("awaiting", 4)
    page = as_role("chief_accountant").get(preview.get_absolute_url()).text
    assert "01.07.2026" in page
    assert "<strong>removed</strong>" in page


def test_what_a_person_entered_is_not_removed():
    save(None, BondEvent(security=bond(), date=dt.date(2026, 8, 3), kind="offer"))
    assert "entered by hand" in said(load(reply=schedule()))
    assert ("2026-08-03", "offer", None) in events()
    with pytest.raises(Refusal, match="counted twice"):
        load(reply=schedule(), bond_events="security,date,kind,amount\nBOND,2026-06-30,coupon,50")


@pytest.mark.parametrize(
    ("today", "redemptions", "expected", "indexed"),
    [
        (1000, [("2027-01-01", 950)], [(None, 95)], False),
        (1000, [("2026-07-01", 500), ("2027-01-01", 520)], [(500, None), (None, 104)], False),
        (1200, [("2027-01-01", 1200)], [(1000, None)], True),
        (900, [("2027-01-01", 900)], [(1000, None)], True),
        (1200, [("2026-07-01", 300), ("2027-01-01", 900)], [(250, None), (750, None)], True),
    ],
)
def test_a_redemption_off_the_first_face_has_a_price_or_an_index(today, redemptions, expected, indexed):
    bond()
    reply = with_todays_face(today, schedule(redemptions=redemptions))
    load(reply=reply)
    assert ([row[1:] for row in priced()], Security.objects.get().indexed) == (expected, indexed)
    assert load(reply=reply).pk is None


def test_a_coupon_has_no_price():
    bond(face_value=Decimal(1000))
    with pytest.raises(Refusal, match="Only a redemption or an offer"):
        load(bond_events="security,date,kind,price\nBOND,2026-06-30,coupon,101")
