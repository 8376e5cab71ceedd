"""No result depends on market history older than the engine says it needs."""

import pytest
from msgspec.structs import replace

from funds.rules import presets
from navsite.dates import Calendar, built_in_exceptions
from tests.shared import CASES
from tests.valuation.engine.prices.market import BOND, date, given, quotes
from tests.valuation.engine.tiny import OB, case_inputs
from valuation.engine.book import Book
from valuation.engine.needs import _span, needs, priced_securities, recent_since, wanting_history
from valuation.engine.results import Section
from valuation.engine.value import value


def trimmed(inputs):
    book = Book(replace(inputs, venue_days=()))
    need, recent = needs(book.rules), (inputs.date - recent_since(book)).days

    def within(rows, days):
        return tuple(row for row in rows if (inputs.date - row.date).days <= days(row))

    short = replace(
        inputs,
        quotes=within(inputs.quotes, lambda _: recent),
        venue_days=within(inputs.venue_days, lambda _: need.long),
        prices=within(inputs.prices, lambda row: need.prices.get(row.source, -1)),
        indices=within(inputs.indices, lambda row: need.long if row.code in need.indices else -1),
        gcurve=within(inputs.gcurve, lambda _: need.gcurve),
    )
    priced = priced_securities(book)
    reach = dict.fromkeys(priced, recent) | dict.fromkeys(wanting_history(Book(short), priced), need.long)
    prices = tuple(row for row in short.prices if row.security in priced)
    return replace(short, prices=prices, quotes=within(inputs.quotes, lambda row: reach.get(row.security, -1)))


@pytest.mark.parametrize("fund", ["OB", "RE", "FF", "MM", "PR"])
def test_trimmed_history_gives_the_same_lines(fund):
    whole = case_inputs(CASES / "securities", fund, "2021-09-30")
    less = trimmed(whole)
    assert len(less.quotes) < len(whole.quotes)
    ours = [[row for row in value(each).lines if row.section is Section.SECURITIES] for each in (whole, less)]
    assert ours[0] == ours[1] != []


def test_only_what_has_no_price_today_needs_more():
    def more(**tables):
        return bool(wanting_history(Book(given(OB, **tables)), ["X"]))

    assert not more(quotes=quotes())
    assert more(quotes=quotes(through="09-29"))
    assert not more(x=BOND | {"issuer": "STATE"}, ratings="subject, agency, date, rating\nSTATE, SP, 2020-01-01, BBB")
    assert recent_since(Book(given(OB))) == date("09-17")


def test_what_was_sold_needs_no_prices():
    sold = "id, date, kind, security, quantity\n1, 2021-09-01, opening_holding, X, 1\n2, 2021-09-02, sell, X, 1"
    assert priced_securities(Book(given(OB, operations=sold))) == set()
    assert priced_securities(Book(given(OB, x={"main_issue": "M"}, others={"M": {}, "N": {}}))) == {"X", "M"}


@pytest.mark.parametrize("count", [1, 10, 20, 46])
def test_the_windows_span_every_years_holidays(count):
    exceptions = built_in_exceptions()
    first, last = min(exceptions), max(exceptions)
    days = Calendar(exceptions).working_days(exceptions[first][0], exceptions[last][-1])
    assert max((later - day).days for day, later in zip(days, days[count:], strict=False)) <= _span(count, 0)


def test_closures_widen_the_windows():
    assert needs(presets.load(OB), closures=20).short == needs(presets.load(OB)).short + 28
