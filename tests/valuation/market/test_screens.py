import datetime as dt
from decimal import Decimal

from django.urls import reverse

from navsite.facts.services import save
from tests import company
from valuation.market.models import KeyRate, Rating


def test_the_key_rate_is_drawn_as_steps(as_role):
    for day, rate in ((1, 6), (2, 6), (10, 7), (11, 7), (20, 7)):
        save(None, KeyRate(date=dt.date(2021, 9, day), rate=Decimal(rate)))
    [chart] = as_role("auditor").get("/key-rate/").context["charts"]
    corners = ["01.09.2021: 6", "10.09.2021: 6", "10.09.2021: 7", "20.09.2021: 7"]
    assert [dot.text.strip() for dot in chart.dots] == corners


def test_ratings_are_found_and_sorted_by_the_name_of_their_subject(as_role):
    company.counterparty("X1", name="Ромашка")
    company.security("X2", name="Василёк")
    for code in ("X1", "X2"):
        save(None, Rating(subject=code, agency="ACRA", date=company.DAY, rating="AA(RU)"))
    client = as_role("auditor")
    found, ordered = (client.get("/ratings/", asked).text for asked in ({"q": "ромаш"}, {"sort": "name"}))
    assert ("Ромашка" in found, "Василёк" in found) == (True, False)
    assert ordered.index("Василёк") < ordered.index("Ромашка")


def test_a_ratings_subject_is_picked_by_name(as_role):
    company.security("X2", name="Василёк")
    client = as_role("risk_manager")
    assert client.get("/rating-subjects/", {"q": "василек"}).json()["choices"] == [{"value": "X2", "text": "Василёк"}]
    assert '<option value="X2" selected>Василёк' in client.get(reverse("ratings:create"), {"subject": "X2"}).text
