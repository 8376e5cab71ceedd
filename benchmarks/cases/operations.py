"""Importing a fund's journal and deriving its balances, against beancount loading the same transactions."""

import datetime as dt
import random
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from beancount import loader
from beancount.core.data import Transaction
from django.conf import settings

from benchmarks.data.funds import Journal
from benchmarks.data.market import CALENDAR, TODAY, seed_market, working_days
from benchmarks.data.securities import Paper, seed_securities, share
from benchmarks.data.tables import settle
from benchmarks.imports import load, table_file
from benchmarks.measuring import Figure, apart, check, duration, scaled, timed
from funds.ledger.operations import EFFECTS, OperationKind
from funds.sums import balances_on, holdings_on
from navsite.dates import DAY

SINCE = dt.date(2022, 1, 10)
RUNS = 3
#: Of every twenty operations.
MIX = ["buy"] * 8 + ["sell"] * 6 + ["dividend"] * 2 + ["expense", "income", "subscription", "units_issued"]
CASH, UNITS = "Assets:Bank", "Equity:Units"
OTHER_SIDE = {"dividend": "Income:Dividends", "income": "Income:Other", "expense": "Expenses:Other"}
TO_ISSUE = "Liabilities:UnitsToIssue"

#: Seconds, and each balance that is not zero: of RUB, UNITS and the securities.
Outcome = tuple[float, dict[str, Decimal]]


class Deal(NamedTuple):
    date: dt.date
    kind: str
    amount: Decimal
    security: str | None = None
    quantity: int | None = None
    settle_date: dt.date | None = None


def deals(papers: Sequence[Paper], count: int) -> Iterator[Deal]:
    """Four years of them. A trade settles on the next working day, and nothing is sold that is not held."""
    draw, days, held = random.Random(4), working_days(SINCE, TODAY - 7 * DAY), Counter[str]()
    for number in range(count):
        day, kind, paper = days[number * len(days) // count], MIX[number % len(MIX)], draw.choice(papers)
        if kind in ("buy", "sell"):
            quantity = draw.randint(1, 5000)
            kind = kind if held[paper.code] >= quantity else "buy"
            held[paper.code] += quantity if kind == "buy" else -quantity
            yield Deal(day, kind, paper.cost(day, quantity), paper.code, quantity, CALENDAR.shift(day, 1))
        elif kind in ("subscription", "units_issued"):
            units = 100 + number // len(MIX) % 9000
            yield Deal(day, kind, Decimal(units * 1000), quantity=units if kind == "units_issued" else None)
        else:
            yield Deal(day, kind, Decimal(draw.randint(100, 10**8)) / 100, paper.code if kind == "dividend" else None)


def our_file(fund: str, entered: Sequence[Deal]) -> Path:
    rows = (
        (fund, f"{number:07}", "RUB" if EFFECTS[OperationKind(deal.kind)].cash else "", *deal)
        for number, deal in enumerate(entered)
    )
    return table_file("operations", f"fund id account {' '.join(Deal._fields)}", rows)


def their_file(papers: Sequence[Paper], entered: Sequence[Deal]) -> Path:
    """Two postings each, both written out. Securities have a price and no cost, which spares it matching lots."""
    accounts = [CASH, UNITS, TO_ISSUE, *OTHER_SIDE.values(), *(f"Assets:{paper.code}" for paper in papers)]
    lines = [f"{SINCE} open {account}" for account in accounts]
    for number, (day, kind, amount, security, quantity, _) in enumerate(entered):
        effect = EFFECTS[OperationKind(kind)]
        if effect.units:
            postings = f"{TO_ISSUE} {amount:.2f} RUB", f"{UNITS} -{quantity} UNITS @@ {amount:.2f} RUB"
        elif effect.holding and quantity:
            pieces = f"Assets:{security} {effect.holding * quantity} {security} @@ {amount:.2f} RUB"
            postings = f"{CASH} {effect.cash * amount:.2f} RUB", pieces
        else:
            other = OTHER_SIDE.get(kind, TO_ISSUE)
            postings = f"{CASH} {effect.cash * amount:.2f} RUB", f"{other} {-effect.cash * amount:.2f} RUB"
        lines.append("\n  ".join((f'{day} * "{kind} {number:07}"', *postings)))
    path = settings.HOME / "journal.beancount"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def ours(path: Path, fund_id: int, count: int) -> Outcome:
    def work() -> dict[str, Decimal]:
        load(path, count)
        found = balances_on(fund_id, TODAY)
        return {**found.cash, "UNITS": found.units, **holdings_on(fund_id, TODAY)}

    return timed(work)


def theirs(path: Path) -> Outcome:
    """Only the loading is timed, with its cache off."""
    loader.initialize(use_cache=False)
    seconds, (entries, errors, _options) = timed(lambda: loader.load_file(str(path)))
    check(not errors, f"beancount refused the journal: {errors[:1]}")
    sums: dict[str, Decimal] = defaultdict(Decimal)
    postings: list[Any] = [posting for entry in entries if isinstance(entry, Transaction) for posting in entry.postings]
    for posting in postings:
        if posting.account == UNITS or posting.account.startswith("Assets:"):
            sums[posting.units.currency] += posting.units.number * (-1 if posting.account == UNITS else 1)
    return seconds, {name: amount for name, amount in sums.items() if amount}


def run(scale: float) -> Iterator[Figure]:
    count, draw = scaled(100_000, scale), random.Random(5)
    seed_market(TODAY)
    papers = [share(draw, f"S{number:03}", f"I{number:03}", SINCE) for number in range(300)]
    seed_securities(papers, quoted_since=TODAY + DAY)
    entered = list(deals(papers, count))
    ledger, times = their_file(papers, entered), []
    for number in range(RUNS):
        fund = Journal(f"F{number}", SINCE, TODAY, cash=1).fund
        settle()
        seconds, found = apart(ours, our_file(fund.code, entered), fund.pk, count)
        peer, expected = apart(theirs, ledger)
        check(found == expected, "Our balances are not beancount's.")
        times.append((seconds, peer))
    seconds, peer = map(statistics.median, zip(*times, strict=True))
    yield Figure(
        f"Importing {count:,} operations and deriving balances",
        "3× faster than beancount",
        f"{peer / seconds:.1f}× ({duration(seconds)} against {duration(peer)})",
        3 * seconds <= peer,
    )
