"""Bonds with twenty payments to come, and a fund that holds them all."""

import datetime as dt
import random

from benchmarks.data.funds import Journal
from benchmarks.data.market import CALENDAR, TODAY, seed_market
from benchmarks.data.securities import PERIOD, Paper, bond, seed_securities
from funds.models import Fund

FLOWS = 20


def bonds(count: int) -> list[Paper]:
    """Each has paid one coupon. Every other one trades too little for its quote to be taken."""
    draw, found = random.Random(4), []
    for number in range(count):
        issued_on = TODAY - dt.timedelta(draw.randrange(PERIOD.days + 2, 2 * PERIOD.days))
        found.append(bond(draw, f"B{number:05}", f"I{number // 5:04}", issued_on, FLOWS + 1, liquid=number % 2 == 0))
    return found


def bond_fund(papers: list[Paper]) -> Fund:
    """It moved in yesterday. The market has a month of quotes."""
    yesterday, draw = CALENDAR.shift(TODAY, -1), random.Random(5)
    seed_market(yesterday)
    seed_securities(papers, TODAY - dt.timedelta(31))
    journal = Journal("BONDS", yesterday, yesterday, 1_000_000)
    for paper in papers:
        journal.add(yesterday, "opening_holding", security=paper.id, quantity=draw.randint(100, 20_000))
    return journal.write()
