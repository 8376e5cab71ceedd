"""Whose row it is, which board gives the quote, and to which day a session belongs."""

from itertools import permutations

import pytest

from tests import company
from tests.company import DAY
from tests.valuation.market.books import load
from tests.valuation.market.publishers.replies import iss, session, traded
from valuation.market.models import BoardDay, Quote

pytestmark = pytest.mark.django_db
OURS, THEIRS = "RU0009029540", "US0378331005"


def quoted(*names):
    return list(Quote.current().values_list(*names))


@pytest.mark.parametrize(
    ("card", "row", "taken"),
    [
        ({"venues": "NYSE"}, {}, False),
        ({"venues": "NYSE MOEX"}, {}, True),
        ({"isin": THEIRS, "currency": "USD"}, {}, False),
        ({"isin": THEIRS}, {"ISIN": OURS}, False),
        ({"isin": THEIRS, "venues": "NYSE", "ticker": "OLD"}, {"ISIN": THEIRS}, True),
    ],
)
def test_a_row_is_ours_by_isin_or_by_a_ticker_that_the_exchange_may_list(card, row, taken):
    company.security("T", **card)
    load(reply=iss(history=[traded(DAY, "T", **row)]))
    assert Quote.objects.exists() is taken


def test_of_two_securities_with_one_ticker_the_listed_one_gets_the_row():
    company.security("HERE", ticker="T", venues="MOEX")
    company.security("THERE", ticker="T")
    load(reply=iss(history=[traded(DAY, "T")]))
    assert quoted("security__code") == [("HERE",)]


@pytest.mark.parametrize("busy", ["TQCB", "TQOD"])
def test_the_quote_comes_whole_from_the_busier_board_in_any_order(busy):
    def files(code):
        for board in ("TQCB", "TQOD"):
            figures = {"NUMTRADES": 25, "WAPRICE": 97} if board == busy else {"NUMTRADES": 0, "WAPRICE": 90}
            yield f"history_{board}", iss(history=[traded(DAY, code, board, **figures)])
        idle = "TQOD" if busy == "TQCB" else "TQCB"
        rows = [session(code, BOARDID=busy, LASTBID=96), session(code, BOARDID=idle, NUMTRADES=0, LASTBID=80)]
        yield f"secstats_{DAY}", iss(secstats=rows)

    orders = [[[at] for at in order] for order in permutations(range(3))] + [[[0, 1, 2]]]
    for number, batches in enumerate(orders):
        given = list(files(company.security(f"B{number}", "bond", currency="USD").code))
        for batch in batches:
            load(**dict(given[at] for at in batch))
    assert load(**dict(given)).pk is None
    assert set(quoted("trades", "waprice", "bid", "currency")) == {(25, 97, 96, "RUB" if busy == "TQCB" else "")}


@pytest.mark.parametrize(("day", "taken"), [("2025-08-30", False), ("2025-11-01", True)])  # the second is a working day
def test_a_saturday_off_is_a_weekend_session_though_the_file_does_not_say_so(day, taken):
    for code in "ABC":
        company.security(code)
    load(
        history=iss(history=[traded(day, "A")]),
        snapshot=iss(marketdata=[session("B", SYSTIME=f"{day} 19:15:00")]),
        **{f"secstats_{day}": iss(secstats=[session("C")])},
    )
    assert (Quote.objects.count(), BoardDay.objects.exists()) == (3 * taken, taken)


def test_a_weekend_session_makes_no_trading_day():
    company.security("AAA")
    version = [{"trade_date": "2026-08-22", "trade_session_date": "2026-08-24"}]
    load(
        history=iss(history=[traded("2026-08-22", TRADE_SESSION_DATE="2026-08-24")]),
        snapshot=iss(marketdata=[session(SYSTIME="2026-08-22 19:15:00")], dataversion=version),
        statistics=iss(secstats=[session()], dataversion=version),
    )
    assert (Quote.objects.count(), BoardDay.objects.count()) == (0, 0)
