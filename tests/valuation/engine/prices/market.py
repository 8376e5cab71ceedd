"""A fund that holds 100 of the security X, in a market where every venue is loaded and the curve is flat at 7%."""

import datetime as dt
from decimal import Decimal

from funds.ledger.securities import Security
from navsite.dates import days
from tests.valuation.engine.tiny import inputs, record, worded
from valuation.engine.facts.market import FxRate, GCurve, IndexValue, Quote, VenueDay
from valuation.engine.value import value

DAY = dt.date(2021, 9, 30)  # a Thursday
WEEKDAYS = [day for day in days(dt.date(2021, 4, 1), dt.date(2021, 10, 29)) if day.weekday() < 5]
LOADED = [VenueDay(venue, day) for venue in ("MOEX", "SPB", "LSE", "NASDAQ") for day in WEEKDAYS]
CURVE = [GCurve(day, *map(Decimal, ("676.586485", 0, 0, 1, *[0] * 9))) for day in WEEKDAYS[-60:]]
RATES = [
    FxRate(day + dt.timedelta(1), currency, Decimal(rate))
    for day in WEEKDAYS
    for currency, rate in (("USD", 70), ("GBP", 100))
]
PARTIES = """
    code,   name,   kind,    country
    CO,     Co,     company, RU
    US,     Us,     company, US
    STATE,  State,  state,   RU
    REGION, Region, region,  RU
    BANK,   Bank,   bank,    RU"""
SECURITY = {"name": "Paper", "kind": "share", "issuer": "CO", "currency": "RUB"}
#: With `EVENTS`: 1,000 of face paying 10% yearly, with nothing accrued on `DAY`.
BOND = {"kind": "bond", "face_value": 1000, "issue_date": "2020-09-30", "issue_size": 1_000_000}
EVENTS = """
    security, date,       kind,       amount, rate
    X,        2021-09-30, coupon,     100,    10
    X,        2022-09-30, coupon,     100,    10
    X,        2023-09-30, coupon,     100,    10
    X,        2023-09-30, redemption, 1000,"""
FOREIGN = {"issuer": "US", "currency": "USD"}
COLUMNS = "id, date, kind, account, security, quantity, amount, settle_date\n"
APPRAISERS = "code, name, practising_since\nA, Appraiser, 2010-01-01"
_QUOTE = {"trades": 5, "volume": 10_000, "value": 1_000_000, "low": 98, "high": 103, "close": 101, "waprice": 100}
_QUOTE |= {"market_price2": "100.5", "bid": 99, "offer": 102}


def date(text):
    return dt.date.fromisoformat(text if len(text) == 10 else f"2021-{text}")


def last_days(count, through="09-30"):
    return [day for day in WEEKDAYS if day <= date(through)][-count:]


def quotes(count=10, through="09-30", security="X", venue="MOEX", **changes):
    """An active market on the last `count` weekdays. A figure given as None is left out."""
    figures = {name: str(cell) for name, cell in (_QUOTE | changes).items() if cell is not None}
    row = {"security": security, "venue": venue, **figures}
    return [record(Quote, {"date": str(day), **row}) for day in last_days(count, through)]


def index(code, count=20, through="09-30", close=None, rate=None):
    figures = [None if cell is None else Decimal(str(cell)) for cell in (close, rate)]
    return [IndexValue(day, code, *figures) for day in last_days(count, through)]


def report(worth, valued_on="2021-09-01", subject="X"):
    table = f"subject, valued_on, received_on, value, appraiser\n{subject}, {valued_on}, {valued_on}, {worth}, A"
    return {"appraisals": table, "appraisers": APPRAISERS}


def source(name, day="09-30", score="", method=""):
    return f"date, security, source, price, score, method\n2021-{day}, X, {name}, 90, {score}, {method}"


def opinion(day):
    return f"id, kind, starts_on, security, value\n3, expert_price, 2021-{day}, X, 77"


def given(rules, day="09-30", x=None, others=None, **tables):
    """`x` changes the security X, and `others` adds securities by code."""
    papers = {"X": x or {}, **(others or {})}
    held = f"id, date, kind, security, quantity\n1, {DAY}, opening_holding, X, 100"
    defaults = {
        "counterparties": PARTIES,
        "securities": [
            record(Security, {"code": code, **{name: str(cell) for name, cell in (SECURITY | fields).items()}})
            for code, fields in papers.items()
        ],
        "accounts": "code, kind, counterparty, currency\nRUB, bank, BANK, RUB\nUSD, bank, BANK, USD",
        "operations": held.replace(str(DAY), str(min(DAY, date(day)))),
        "bond_events": EVENTS if papers["X"].get("kind") == "bond" else (),
        "venue_days": LOADED,
        "gcurve": CURVE,
        "fx_rates": RATES,
    }
    return inputs(rules, date(day), **defaults | tables)


def result(*args, **tables):
    return value(given(*args, **tables))


def line(*args, key="security:X", **tables):
    found = result(*args, **tables)
    assert [problem.reason.text for problem in found.problems if problem.key == key] == []
    [wanted] = [row for row in found.lines if row.key == key]
    assert worded(wanted.trace)
    return wanted


def price(*args, **tables):
    return line(*args, **tables).price


def problem(*args, key="security:X", **tables):
    """The codes of the reason that blocks the line, and of all its details."""
    [reason] = [row.reason for row in result(*args, **tables).problems if row.key == key]
    assert worded([reason])
    return [each.code for each in flat([reason])]


def flat(reasons):
    return [each for reason in reasons for each in reason.flattened()]


def codes(found):
    return [reason.code for reason in flat(found.trace)]


def warned(*args, key="security:X", **tables):
    return [row.reason.code for row in result(*args, **tables).warnings if row.key == key and row.reason.text]


def kopecks(number):
    """A figure worked in floats, as money."""
    return Decimal(f"{number:.2f}")
