"""Money between a pension fund's portfolios never moves the total."""

import pytest

from tests.valuation.engine import tiny
from tests.valuation.reports import reading
from valuation.engine.facts.portfolios import Portfolio
from valuation.engine.value import value

ACCOUNTS = "code, kind, counterparty, currency\nRUB, bank, BANK, RUB\nUSD, bank, BANK, USD"


def books(code, day, entries, **more):
    rows = ["2021-08-02, opening_cash, RUB, 1000000", "2021-08-02, opening_cash, USD, 1000", *entries]
    return tiny.inputs(
        tiny.PR,
        day,
        {"code": code, "kind": "pension", "first_nav_date": "2021-09-01"},
        counterparties="code, name, kind\nBANK, Bank, bank",
        accounts=ACCOUNTS,
        fx_rates=f"date, currency, rate\n{day}, USD, 70",
        operations="\n".join(["id, date, kind, account, amount", *(f"{n}, {row}" for n, row in enumerate(rows))]),
        **more,
    )


def whole(day, own, theirs):
    part = value(books("U", day, theirs))
    return books("P", day, own, portfolios=(Portfolio("U", "Trust", part.lines, part.transfers),))


def between(day, own, theirs):
    """The total's move, and what it holds on the way."""
    result = value(whole(day, own, theirs))
    lines = {line.key: line for line in result.lines if line.key.startswith("transit:")}
    assert {row.key for row in result.warnings if row.key.startswith("transit:")} == set(lines)
    tiny.worded(reason for line in lines.values() for reason in line.trace)
    return result.nav - 2 * 1070000, [line.signed for line in lines.values()]


def out(day, amount, account="RUB"):
    return f"2021-{day}, portfolio_out, {account}, {amount}"


def came(day, amount, account="RUB"):
    return f"2021-{day}, portfolio_in, {account}, {amount}"


@pytest.mark.parametrize(
    ("own", "theirs", "on_the_way"),
    [
        ([out("09-28", 400)], [came("09-28", 400)], [[], [], []]),
        ([out("09-28", 400)], [came("09-29", 400)], [[400], [], []]),
        ([out("09-29", 400)], [came("09-28", 400)], [[-400], [], []]),
        ([came("09-30", 400)], [out("09-28", 400)], [[400], [400], []]),
        ([out("09-28", 400)], [came("09-29", 150), came("09-30", 250)], [[400], [250], []]),
        ([out("09-28", 400), out("09-29", 70)], [came("09-30", 400)], [[400], [400, 70], [70]]),
        ([out("09-28", 400), came("09-30", 400)], [], [[400], [400], []]),
        ([out("09-28", 10, "USD"), out("09-28", 9000)], [came("09-29", 10, "USD")], [[9000, 700], [9000], [9000]]),
        ([out("09-28", 10, "USD")], [came("09-29", 700)], [[700], [], []]),
        ([out("09-28", 10, "USD")], [came("09-29", 5000)], [[700], [700, -5000], [700, -5000]]),
        ([out("09-01", 400)], [], [[400], [400], [400]]),
        ([out("09-28", 400)], ["2021-09-29, opening_cash, RUB, 400"], [[400], [], []]),
    ],
)
def test_the_total_stands_still(own, theirs, on_the_way):
    assert [between(f"2021-09-{day}", own, theirs) for day in (28, 29, 30)] == [(0, lines) for lines in on_the_way]


def test_a_rounding_difference_is_an_expense_and_a_larger_one_is_still_awaited():
    assert between("2021-09-30", [out("09-28", 400000)], [came("09-29", 399970)]) == (-30, [])
    assert between("2021-09-30", [out("09-28", 400000)], [came("09-29", 399000)]) == (0, [1000])


def test_what_was_sent_long_before_the_first_nav_is_not_looked_for():
    assert between("2021-09-30", [out("08-03", 400), out("09-30", 90)], [came("09-29", 90)]) == (-400, [])


def test_a_total_over_a_nav_that_lists_no_transfers_invents_nothing():
    part = value(books("U", "2021-09-30", [came("09-28", 400)]))
    old = books("P", "2021-09-30", [out("09-28", 400)], portfolios=(Portfolio("U", "Trust", part.lines),))
    assert value(old).nav == 2 * 1070000


@pytest.mark.parametrize(("entry", "section", "shown"), [(out, "23", "400.00"), (came, "25", "-400.00")])
def test_the_pension_form_shows_it(entry, section, shown):
    root = reading.xml(reading.draft(whole("2021-09-30", [entry("09-28", 400)], [])), "pension")
    assert reading.rows(root, section, "value") == [(shown,)]
