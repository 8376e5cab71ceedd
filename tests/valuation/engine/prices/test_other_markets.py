"""Exchange prices from a market that is not active: the most advantageous one, and the only one."""

from tests.valuation.engine.prices.market import FOREIGN, line, price, quotes, report
from tests.valuation.engine.tiny import MM, OB

HIDDEN = {"volume": None, "value": None}


def test_with_no_volumes_disclosed_the_highest_price_among_the_venues_that_traded_is_taken():
    london = quotes(venue="LSE", bid=99, currency="GBP", **HIDDEN)  # 9,900 roubles
    new_york = quotes(venue="NASDAQ", bid=102, **HIDDEN)  # 7,140
    found = line(OB, x=FOREIGN, quotes=london + new_york)
    assert (found.value, found.level, found.method) == (990_000, 2, "method.best_market")
    idle = quotes(venue="LSE", bid=99, currency="GBP", trades=0, **HIDDEN)
    assert line(OB, x=FOREIGN, quotes=idle + new_york).value == 714_000


def test_a_venue_that_discloses_its_thin_volume_is_simply_inactive():
    thin = quotes(1, venue="LSE", trades=1) + quotes(venue="NASDAQ", **HIDDEN)
    assert "best_market" not in line(OB, x=FOREIGN, quotes=thin, **report(1)).method


def test_a_foreign_issuer_listed_only_at_home_takes_its_price_there_without_the_test():
    thin = {"quotes": quotes(1, trades=1), **report(1)}
    found = line(MM, x={"issuer": "US"}, **thin)
    assert (found.price, found.level) == (101, 2)
    assert line(MM, x={"issuer": "US"}, quotes=quotes()).level == 1
    assert price(MM, x={"issuer": "US", "venues": "HKEX"}, **thin) == price(MM, **thin) == 1
