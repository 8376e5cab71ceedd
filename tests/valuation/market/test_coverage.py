"""“Not loaded” is never taken for “did not trade”, or for “has no price”."""

import datetime as dt
from decimal import Decimal

import pytest

from funds.models import Security
from navsite.facts.services import save
from tests import company
from tests.company import DAY
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE
from tests.valuation.market.books import WEEKDAYS, holding, load, outcome
from tests.valuation.market.publishers.replies import iss, traded
from valuation.market.models import Quote

pytestmark = pytest.mark.django_db
GAP, EVE = ("market.not_covered", []), DAY - dt.timedelta(1)


def history(*tickers, board="TQBR", days=WEEKDAYS, **more):
    busy = {"VALUE": 5_000_000, "MARKETPRICE2": 101.5}
    return iss(history=[traded(day, ticker, board, **busy) for day in days for ticker in tickers], **more)


def share():
    return company.security("BBB", venues="MOEX")


def test_one_securitys_history_says_nothing_of_another_under_any_preset():
    held = share()
    load(reply=history("AAA"))
    for preset in (OB, RE, FF, MM, PR):
        assert outcome(holding(preset, held), "BBB") == GAP


def test_only_its_own_board_shows_that_a_security_is_gone():
    fund = holding(MM, share())
    load(reply=history("B1", "B2", board="TQCB"), deals=history("BBB", "CCC", board="PSEQ"))
    assert outcome(fund, "BBB") == GAP
    load(reply=history("AAA", "CCC"))
    assert outcome(fund, "BBB") == (0, ["market.vanished"])


def test_pages_cover_a_board_once_all_are_loaded():
    fund = holding(MM, share())
    load(reply=history("AAA", "CCC", days=WEEKDAYS[:-1]))
    for start, tickers in ((0, "AC"), (4, "FG"), (2, "DE")):
        assert outcome(fund, "BBB")[0] in ("market.not_loaded", "market.not_covered")
        load(reply=history(*tickers, days=[DAY], history_cursor=[{"INDEX": start, "TOTAL": 6}]))
    assert outcome(fund, "BBB")[0] == 0


@pytest.mark.parametrize("venues", ["MOEX", ""])
def test_a_security_added_after_the_files_needs_them_again(venues):
    load(reply=history("AAA", "BBB"), venue_days=f"venue,date\nMOEX,{DAY}")
    fund = holding(MM, company.security("BBB", venues=venues))
    assert outcome(fund, "BBB") == GAP
    load(reply=history("AAA", "BBB"))
    assert outcome(fund, "BBB") == (1015, [])


def priced_at(price, ticker, board="TQBR", days=WEEKDAYS, trades=12):
    figures = dict.fromkeys(("LOW", "HIGH", "LEGALCLOSEPRICE", "WAPRICE", "MARKETPRICE2"), price)
    return [traded(day, ticker, board, VALUE=5_000_000, NUMTRADES=trades, **figures) for day in days]


def edit_card(**fields):
    card = Security.objects.get(code="BBB")
    for name, value in fields.items():
        setattr(card, name, value)
    save(None, card, "A correction")


@pytest.mark.parametrize("dated", [True, False])
def test_a_quote_taken_under_another_securitys_ticker_is_left_out(dated):
    held, reply = share(), iss(history=[*priced_at(7, "BBB", trades=90), *priced_at(100, "NEW")])
    load(reply=reply)
    if dated:
        load(tickers=f"security,venue,ticker,since\nBBB,MOEX,NEW,{DAY}")
    else:
        edit_card(ticker="NEW")
    funds = [holding(preset, held) for preset in (OB, RE, FF, MM, PR)]
    assert [outcome(fund, "BBB") for fund in funds] == [GAP] * 5
    load(reply=reply)
    assert outcome(funds[0], "BBB")[0] == 1000


def test_a_ticker_changed_on_the_card_keeps_the_quotes_from_before_the_renaming():
    fund = holding(FF, share())
    load(reply=iss(history=priced_at(100, "BBB", days=WEEKDAYS[:-1])))
    edit_card(ticker="NEW")
    load(reply=iss(history=priced_at(None, "NEW", days=[DAY], trades=0)))
    assert outcome(fund, "BBB")[0] == 1000


def test_a_ticker_that_has_passed_to_another_security_gives_no_more_quotes():
    fund = holding(FF, share())
    rows = [*priced_at(100, "BBB", days=WEEKDAYS[:-1]), *priced_at(7, "BBB", days=[DAY]), *priced_at(1, "CCC")]
    load(reply=iss(history=rows))
    load(tickers=f"security,venue,ticker,until\nBBB,MOEX,BBB,{EVE}")
    assert outcome(fund, "BBB") == (1000, ["market.vanished"])


@pytest.mark.parametrize("closed", [False, True])
def test_a_quiet_board_does_not_stand_in_for_the_busy_one(closed):
    held = share()
    load(reply=iss(history=priced_at(100, "BBB", days=WEEKDAYS[:-1])))
    load(reply=iss(history=priced_at(80, "BBB", "TQPI", trades=1)))
    funds = [holding(preset, held) for preset in (OB, RE, FF, MM, PR)]
    assert [outcome(fund, "BBB")[0] for fund in funds] == ["market.no_board"] * 5
    if closed:
        load(venue_days=f"venue,date\nMOEX,{DAY}")
    else:
        load(reply=iss(history=priced_at(100, "BBB", days=[DAY])))
    assert outcome(funds[0], "BBB")[0] == (800 if closed else 1000)


def test_a_quote_of_a_venue_that_the_card_leaves_out_is_doubted():
    fund = holding(MM, share())
    load(reply=history("BBB"))
    edit_card(venues="SPB")
    assert "market.not_its_venue" in outcome(fund, "BBB")[1]


def test_a_share_known_only_by_its_isin_is_not_taken_for_unlisted_in_silence():
    fund = holding(MM, company.security("RU0009029540", isin="RU0009029540"))
    load(reply=history("AAA", "SBER"))
    assert outcome(fund, "RU0009029540") == (0, ["market.never_quoted"])


def test_a_table_speaks_for_its_venue_and_a_quote_entered_alone_does_not():
    fund, other = holding(MM, share()), company.security("AAA")
    load(quotes="\n".join(["date,security,venue,close", *(f"{day},AAA,MOEX,1" for day in WEEKDAYS[:-1])]))
    save(None, Quote(date=DAY, security=other, venue="MOEX", close=Decimal(1)))
    assert outcome(fund, "BBB") == GAP
    load(quotes=f"date,security,venue,close\n{DAY},AAA,MOEX,2")
    save(None, Quote.current().get(date=DAY), "A correction")
    load(reply=history("AAA"))
    assert outcome(fund, "BBB")[0] == 0


def test_an_earlier_price_is_not_taken_across_days_that_are_not_loaded():
    fund, idle = holding(FF, share()), {"NUMTRADES": 0, "LEGALCLOSEPRICE": None, "WAPRICE": None}
    load(other=history("AAA"), own=history("BBB", days=WEEKDAYS[:-25]))
    load(recent=iss(history=[traded(day, "BBB", **idle) for day in WEEKDAYS[-1:]]))
    assert outcome(fund, "BBB") == GAP
    load(own=history("BBB", days=WEEKDAYS[:-2]), recent=iss(history=[traded(EVE, "BBB", **idle)]))
    assert outcome(fund, "BBB") == (1015, ["market.halted"])


def test_a_ticker_holds_for_its_days():
    fund = holding(MM, share())
    files = {"old": history("AAA", "BBB", days=WEEKDAYS[:-1]), "new": history("AAA", "NEW", days=[DAY])}
    load(**files, indices=f"date,code,close\n{EVE},IMOEX,100\n{DAY},IMOEX,110")
    assert outcome(fund, "BBB") == (Decimal("1116.50"), ["market.vanished"])
    load(tickers=f"security,venue,ticker,since\nBBB,MOEX,NEW,{DAY}")
    assert outcome(fund, "BBB") == GAP
    load(**files, reused=iss(history=[traded(DAY, "BBB", LEGALCLOSEPRICE=7)]))
    assert outcome(fund, "BBB") == (1015, [])


def eurobond(code="EURO"):
    bond = company.security(code, "bond", currency="USD", face_value=Decimal(1000))
    load(
        bond_events=f"security,date,kind\n{code},2030-01-01,redemption",
        fx_rates=f"date,currency,rate\n{DAY},USD,1",
    )
    return bond


def prices(*rows):
    return load(prices="\n".join(["date,security,source,price,score", *("{},{},{},90,9".format(*row) for row in rows)]))


def test_a_source_that_is_not_loaded_blocks_what_it_was_pricing_under_any_preset():
    bond, long_ago = eurobond(), DAY - dt.timedelta(40)
    prices((long_ago, "EURO", "BGN"), (long_ago, "EURO", "BVAL"))
    for preset in (OB, RE, FF, MM, PR):
        assert outcome(holding(preset, bond), "EURO")[0] == "source.not_loaded"


def test_a_source_that_is_loaded_without_the_security_is_passed_over_with_a_warning():
    fund = holding(MM, eurobond())
    eurobond("OTHER")
    prices((EVE, "EURO", "BGN"), (DAY, "EURO", "BVAL"))
    assert outcome(fund, "EURO")[0] == "source.not_loaded"
    prices((DAY, "OTHER", "BGN"))
    assert outcome(fund, "EURO") == (9000, ["source.dropped"])
    load(unpriced=f"date,security,source\n{DAY},EURO,BGN")
    assert outcome(fund, "EURO") == (9000, [])


def test_a_bond_that_only_sources_price_is_not_zero_until_one_has_spoken():
    fund = holding(MM, eurobond())
    assert "name the source “BGN.”" in prices((DAY, "EURO", "BGN.")).report["notes"][0]
    assert outcome(fund, "EURO") == ("source.none_loaded", ["source.strange"])
    load(unpriced=f"date,security,source\n{EVE},EURO,BGN")
    assert outcome(fund, "EURO")[0] == 0


def test_a_failed_test_of_activity_warns_if_negotiated_deals_count_and_are_not_loaded():
    fund = holding(PR, share())
    load(
        reply=iss(history=[traded(day, "BBB") for day in WEEKDAYS]),
        appraisers="code,name,practising_since\nA,A,2000-01-01",
        appraisals=f"fund,subject,valued_on,received_on,value,appraiser\n{fund.code},BBB,{DAY},{DAY},5,A",
    )
    assert outcome(fund, "BBB") == (50, ["market.negotiated_not_loaded"])
    load(deals=history("CCC", board="PSEQ"))
    assert outcome(fund, "BBB") == (50, [])
