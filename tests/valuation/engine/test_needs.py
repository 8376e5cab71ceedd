"""No result depends on market history older than the engine says it needs."""

import pytest
from msgspec.structs import replace

from funds.rules import presets
from navsite.dates import Calendar, built_in_exceptions
from tests.valuation.engine.prices.market import FF, OB, given, quotes
from tests.valuation.engine.prices.test_worked_cases import CASES
from tests.valuation.engine.tiny import case_inputs
from valuation.engine.book import Book
from valuation.engine.needs import _span, needs, wanting_history
from valuation.engine.results import Section
from valuation.engine.value import value


def trimmed(inputs):
    need = needs(Book(inputs).rules)

    def within(rows, days):
        return tuple(row for row in rows if (inputs.date - row.date).days <= days(row))

    short = replace(
        inputs,
        quotes=within(inputs.quotes, lambda _: need.short),
        venue_days=within(inputs.venue_days, lambda _: need.long),
        prices=within(inputs.prices, lambda row: need.prices.get(row.source, -1)),
        indices=within(inputs.indices, lambda row: need.long if row.code in need.indices else -1),
        gcurve=within(inputs.gcurve, lambda _: need.gcurve),
    )
    wanting = wanting_history(short)
    return replace(
        short, quotes=within(inputs.quotes, lambda row: need.long if row.security in wanting else need.short)
    )


@pytest.mark.parametrize("fund", ["OB", "RE", "FF", "MM", "PR"])
def test_trimmed_history_gives_the_same_lines(fund):
    whole = case_inputs(CASES / "securities", fund, "2021-09-30")
    less = trimmed(whole)
    assert len(less.quotes) < len(whole.quotes)
    ours = [[row for row in value(each).lines if row.section is Section.SECURITIES] for each in (whole, less)]
    assert ours[0] == ours[1] != []


def test_a_level_one_price_needs_no_history_unless_last_quarter_chooses_its_venue():
    abroad = {"x": {"issuer": "US"}, "quotes": quotes(venue="LSE") + quotes(venue="NASDAQ")}
    assert (wanting_history(given(OB, **abroad)), wanting_history(given(FF, **abroad))) == (set(), {"X"})


@pytest.mark.parametrize("count", [1, 10, 20, 46])
def test_the_windows_span_every_years_holidays(count):
    exceptions = built_in_exceptions()
    first, last = min(exceptions), max(exceptions)
    days = Calendar(exceptions).working_days(exceptions[first][0], exceptions[last][-1])
    assert max((later - day).days for day, later in zip(days, days[count:], strict=False)) <= _span(count, 0)


def test_closures_widen_the_windows():
    assert needs(presets.load(OB), closures=20).short == needs(presets.load(OB)).short + 28
