"""A small market, and plain arithmetic to check the engine against."""

import datetime as dt
from decimal import ROUND_HALF_UP, Decimal

from tests.valuation.engine import tiny
from valuation.engine.value import value

DAY = "2021-09-30"

PARTIES = """
    code, name, kind, country, okved, revenue
    BANK, Bank, bank, RU
    OTHER, Other bank, bank, RU
    ABROAD, Foreign bank, bank, DE
    BROKER, Broker, broker, RU
    CO, Company, company, RU, 68.20, 1000000
    INC, Foreign company, company, US"""
ACCOUNTS = """
    code, kind, counterparty, currency
    RUB, bank, BANK, RUB
    SECOND, bank, OTHER, RUB
    AT-BROKER, broker, BROKER, RUB
    USD, bank, BANK, USD"""


def bank_rates():
    """Deposits pay 6% in July, the last month published, after a low of 5%; loans 9% after 8%. Dollars: 1% and 4%."""
    lines = ["month, published_on, kind, currency, days_from, days_to, rate"]
    for month in range(1, 9):
        dip = month == 3
        for kind, currency, rate in (
            ("deposit", "RUB", 6),
            ("loan", "RUB", 9),
            ("deposit", "USD", 1),
            ("loan", "USD", 4),
        ):
            for bucket, extra in (("1, 365", 0), ("366,", 1)):
                published = rate + extra - (dip and currency == "RUB")
                lines.append(f"2021-{month:02}-01, 2021-{month + 2:02}-10, {kind}, {currency}, {bucket}, {published}")
    return "\n".join(lines)


def flat_curve(*days):
    """For each (day, basis points): a G-curve at that continuous rate. 677 is 7.00% a year."""
    head = "date, b1, b2, b3, t1, g1, g2, g3, g4, g5, g6, g7, g8, g9"
    return "\n".join([head, *(f"{day}, {level}, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0" for day, level in days)])


def given(rules, date=DAY, **tables):
    """The key rate is 5% until it rises to 5.5% in September."""
    defaults = {
        "counterparties": PARTIES,
        "accounts": ACCOUNTS,
        "bank_rates": bank_rates(),
        "key_rate": "date, rate\n2019-01-01, 5\n2021-09-13, 5.5",
        "fx_rates": f"date, currency, rate\n{date}, USD, 70",
        "gcurve": flat_curve((date, 677)),
    }
    return tiny.inputs(rules, date, **defaults | tables)


def valued(rules, date=DAY, **tables):
    """The lines by key. Every reason is worded, so a phrase that lacks a figure fails here."""
    found = tiny.lines(given(rules, date, **tables))
    for line in found.values():
        tiny.worded(line.trace)
    return found


def problems(rules, date=DAY, **tables):
    found = value(given(rules, date, **tables)).problems
    tiny.worded(problem.reason for problem in found)
    return {problem.key: problem.reason.code for problem in found}


def warnings(rules, date=DAY, **tables):
    found = value(given(rules, date, **tables)).warnings
    tiny.worded(problem.reason for problem in found)
    return {(problem.key, problem.reason.code) for problem in found}


def journal(*entries):
    """Entries are `date, kind, account, amount, contract, security, quantity`, after opening cash of 100 million."""
    head = "id, date, kind, account, amount, contract, security, quantity, to_account, to_amount, settle_date"
    numbered = (f"{number}, {entry}" for number, entry in enumerate(entries, 1))
    return "\n".join([head, "0, 2019-07-23, opening_cash, RUB, 100000000", *numbered])


def contract(kind, start, end="", amount=1000000, **fields):
    """The table of one contract, called C."""
    fields = {"counterparty": "CO", "currency": "RUB"} | fields
    cells = {"code": "C", "kind": kind, "start": start, "end": end, "amount": amount} | fields
    return f"{', '.join(cells)}\n{', '.join(map(str, cells.values()))}"


def event(counterparty, *kinds, day="2021-09-20"):
    return "\n".join(["counterparty, date, kind", *(f"{counterparty}, {day}, {kind}" for kind in kinds)])


def money(number):
    return Decimal(str(number)).quantize(Decimal("0.01"), ROUND_HALF_UP)


def between(first, last):
    return (dt.date.fromisoformat(last) - dt.date.fromisoformat(first)).days


def grown(rate, start, end=DAY, amount=1000000):
    """With simple interest, outside leap years."""
    return money(amount + amount * rate / 100 * between(start, end) / 365)


def present(rate, *flows, day=DAY):
    return money(sum(float(amount) / (1 + rate / 100) ** (between(day, due) / 365) for due, amount in flows))
