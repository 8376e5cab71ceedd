"""A fund's NAVs one after another, each feeding the next."""

import datetime as dt

from msgspec.structs import replace

from funds.rules.schema import from_json
from navsite.dates import Calendar
from tests.valuation.engine.tiny import inputs
from valuation.engine.facts.history import EarlierNav
from valuation.engine.nav_dates import nav_dates
from valuation.engine.value import value

ACCOUNTS = "code, kind, counterparty, currency\nRUB, bank, BANK, RUB\nUSD, bank, BANK, USD"
BANK = "code, name, kind\nBANK, Bank, bank"


def fund(rules, through, formed_on, operations="", cash="247000000", first_nav_date=None, **tables):
    """A fund of cash and 1,000 units. `operations` are rows of: date, kind, account, amount, recipient, quantity."""
    rows = [f"{formed_on}, opening_cash, RUB, {cash}", f"{formed_on}, opening_units,,,, 1000"]
    rows += operations.strip().splitlines()
    journal = "\n".join(f"{number}, {row.strip()}" for number, row in enumerate(rows))
    return inputs(
        rules,
        through,
        {"formed_on": formed_on, "first_nav_date": first_nav_date or formed_on},
        counterparties=BANK,
        accounts=ACCOUNTS,
        operations=f"id, date, kind, account, amount, recipient, quantity\n{journal}",
        **tables,
    )


def chain(given):
    """Results by ISO date: of every NAV date through the inputs' own date, and of that date."""
    due = nav_dates(
        from_json(given.ruleset),
        Calendar(given.calendar),
        given.fund.first_nav_date,
        given.date - dt.timedelta(1),
        formed_on=given.fund.formed_on,
        event_days=[event.date for event in given.fund_events],
    )
    results = {}
    for day in [*due, given.date]:
        results[day.isoformat()] = result = value(replace(given, date=day))
        assert [problem.reason.text for problem in result.problems] == [], day
        given = replace(given, earlier_navs=(*given.earlier_navs, EarlierNav(day, result.nav)), carried=result.carried)
    return results


def last(given):
    return chain(given)[given.date.isoformat()]


def fees(result):
    """The fee lines that are not nil, with an asset's value negative."""
    found = (line for line in result.lines if line.key.startswith(("fee:", "reserve:")) and line.value)
    return {line.key: str(-line.signed) for line in found}


def codes(problems):
    return {problem.key: problem.reason.code for problem in problems}
