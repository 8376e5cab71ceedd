"""Funds and their journals. A mixed fund holds shares, bonds and deposits, trades every day, and pays its fees."""

import datetime as dt
import random
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any

from benchmarks.data.market import BANKS, CALENDAR, TODAY, level, seed_market, working_days
from benchmarks.data.securities import FACE, Paper, seed_securities, universe
from benchmarks.data.tables import ids, put
from funds.models import Account, Contract, Counterparty, EarlierNav, FeeRate, Fund, OpeningFee, Operation
from funds.rules import presets
from funds.services import create_fund
from navsite.dates import DAY, add_months
from navsite.money import r2

#: What a mixed fund puts into each holding, in roubles.
STAKE = 10_000_000
FEES = {"manager": Decimal("1.5"), "others": Decimal("0.25")}


class Journal:
    """A new fund with a rouble and a dollar account, and the operations to be written for it."""

    COLUMNS = ("account", "security", "contract", "quantity", "amount", "settle_date")

    def __init__(self, code: str, formed_on: dt.date, first_nav: dt.date, cash: int, preset: str = "open-bond") -> None:
        self.parties, kind = ids(Counterparty, code__in=["DEPO", *BANKS]), "open" if "open" in preset else "closed"
        fund = Fund(code=code, name=f"ПИФ «{code}»", kind=kind, formed_on=formed_on, first_nav_date=first_nav)
        fund.depositary_id = self.parties["DEPO"]
        self.fund = create_fund(None, fund, presets.load(preset), preset)
        accounts = ((fund.pk, currency, "bank", self.parties[BANKS[0]], currency) for currency in ("RUB", "USD"))
        put(Account, "fund code kind counterparty currency", accounts)
        put(FeeRate, "fund date recipient rate", ((fund.pk, formed_on, *row) for row in FEES.items()))
        earlier = working_days(max(formed_on, dt.date(first_nav.year - 1, 12, 1)), first_nav - DAY)
        put(EarlierNav, "fund date nav", ((fund.pk, day, cash) for day in earlier))
        if first_nav > formed_on:
            _bring_in_fees(fund, cash)
        self.accounts = ids(Account, fund=fund)
        self.rows: list[tuple[Any, ...]] = []
        self.add(formed_on, "opening_cash", "RUB", amount=cash)
        self.add(formed_on, "opening_units", quantity=cash // 1000)

    def add(self, day: dt.date, kind: str, currency: str = "", recipient: str = "", **cells: Any) -> None:
        """Through the account in `currency`, if one is given. What has not happened by today is left out."""
        if day <= TODAY:
            cells["account"] = self.accounts.get(currency)
            self.rows.append((day, kind, recipient, *map(cells.get, self.COLUMNS)))

    def write(self) -> Fund:
        rows = ((self.fund.pk, f"{n:07}", *row) for n, row in enumerate(sorted(self.rows, key=lambda row: row[0])))
        put(Operation, f"fund reference date kind recipient {' '.join(self.COLUMNS)}", rows)
        return self.fund


def _hold(journal: Journal, draw: random.Random, paper: Paper, first: dt.date) -> None:
    """Bought at once, traded about six times a year, and paid what it owes a little after the day."""
    days = [day for day in working_days(first) if paper.issued_on < day < paper.matures_on - dt.timedelta(14)]
    if not days:
        return
    lot = int(STAKE / paper.cost(days[0], 1) / (80 if paper.currency == "USD" else 1))
    trades, held = [(days[0], lot)], lot
    for day in sorted(draw.sample(days[1:], int((len(days) - 1) / 40 + draw.random() * (len(days) > 1)))):
        change = draw.randint(1, lot // 10 + 1) * (-1 if held > lot else 1)
        trades.append((day, change))
        held += change
    settled = [(day if day == first else CALENDAR.shift(day, 1), change) for day, change in trades]
    for (day, change), (settles_on, _) in zip(trades, settled, strict=True):
        cells = {"security": paper.id, "quantity": abs(change), "amount": paper.cost(day, abs(change))}
        journal.add(day, "buy" if change > 0 else "sell", paper.currency, "", settle_date=settles_on, **cells)

    income = "coupon" if paper.rate else "dividend"
    for kind, dues in ((income, paper.income), ("redemption", {paper.matures_on: FACE})):
        for due, each in dues.items():
            counted_on = due if kind == "dividend" else due - dt.timedelta(1)
            if due <= TODAY and (pieces := sum(change for day, change in settled if day <= counted_on)):
                paid_on = CALENDAR.shift(due, 8) if kind == "dividend" else due + dt.timedelta(draw.randint(0, 2))
                journal.add(paid_on, kind, paper.currency, security=paper.id, amount=r2(each * pieces))


def _roll_deposits(journal: Journal, draw: random.Random, count: int, first: dt.date) -> None:
    """Each is placed again on the day it is repaid."""
    terms = []
    for place in range(count):
        start = first
        while start <= TODAY:
            end, rate = start + dt.timedelta(draw.choice([91, 182, 364])), Decimal(f"{level(start) - 0.7:.2f}")
            terms.append((f"D{place}-{start}", journal.parties[draw.choice(BANKS)], start, end, rate))
            start = end
    rows = ((journal.fund.pk, "deposit", "RUB", STAKE, "0.01", *row) for row in terms)
    put(Contract, "fund kind currency amount early_rate code counterparty start end rate", rows)
    contracts = ids(Contract, fund=journal.fund)
    for code, _bank, start, end, rate in terms:
        journal.add(start, "pay", "RUB", contract=contracts[code], amount=STAKE)
        journal.add(end, "receive", "RUB", contract=contracts[code], amount=STAKE + _interest(rate, start, end))


def _interest(rate: Decimal, start: dt.date, end: dt.date) -> Decimal:
    return r2(STAKE * rate * (end - start).days / 36500)


def _deal_in_units(journal: Journal, draw: random.Random, first: dt.date) -> None:
    """Every day money comes in and units are redeemed; the other half of each follows the next day."""
    for day, following in pairwise([*working_days(first), dt.date.max]):
        issued, redeemed = draw.randint(100, 900), draw.randint(100, 900)
        journal.add(day, "subscription", "RUB", amount=issued * 1000)
        journal.add(following, "units_issued", quantity=issued, amount=issued * 1000)
        journal.add(day, "units_redeemed", quantity=redeemed, amount=redeemed * 1000)
        journal.add(following, "redemption_paid", "RUB", amount=redeemed * 1000)


def _pay_monthly(journal: Journal, size: int, first: dt.date) -> None:
    for day, following in pairwise(working_days(first)):
        if day.month != following.month:
            journal.add(following, "expense", "RUB", amount=size // 100_000)
            for recipient, rate in FEES.items():
                fee = _monthly_fee(size, rate)
                journal.add(day, "fee_invoice", recipient=recipient, amount=fee)
                journal.add(following, "fee_payment", "RUB", recipient, amount=fee)


def _bring_in_fees(fund: Fund, size: int) -> None:
    """As the books that it moves from had them."""
    day, rows = CALENDAR.shift(fund.kept_from, -1), []
    for recipient, rate in FEES.items():
        accrued = r2(size * rate * day.timetuple().tm_yday / 36500)
        rows.append((fund.pk, day, recipient, accrued, accrued - (day.month - 1) * _monthly_fee(size, rate), 0))
    put(OpeningFee, "fund date recipient accrued reserve payable", rows)


def _monthly_fee(size: int, rate: Decimal) -> Decimal:
    return r2(size * rate / 1500)


def deposits_among(holdings: int) -> int:
    return holdings // 15


def mixed_fund(code: str, places: Sequence[Sequence[Paper]], since: dt.date, first_nav: dt.date | None = None) -> Fund:
    """With a holding in each place, and a deposit for every fourteen. Its NAVs are kept from `first_nav`."""
    draw, first, deposits = random.Random(code), working_days(since)[0], deposits_among(len(places) * 15 // 14)
    size = (len(places) + deposits) * STAKE
    journal = Journal(code, first, first_nav or first, size * 11 // 10)
    journal.add(first, "opening_cash", "USD", amount=size // 1000)
    for paper in (paper for place in places for paper in place):
        _hold(journal, draw, paper, first)
    _roll_deposits(journal, draw, deposits, first)
    _deal_in_units(journal, draw, first)
    _pay_monthly(journal, size, first)
    return journal.write()


def seed_universe(holdings: int, since: dt.date, prefix: str = "") -> list[list[Paper]]:
    """The places that, with its deposits, give a mixed fund this many holdings."""
    places = universe(holdings - deposits_among(holdings), since, prefix)
    seed_securities([paper for place in places for paper in place], add_months(since, -2))
    return places


def seed_company(funds: int, holdings: int, since: dt.date, first_nav: dt.date | None = None) -> list[Fund]:
    """The market, and mixed funds that each hold their own draw from a universe three times their size."""
    seed_market(since)
    places, draw = seed_universe(holdings * 3, since), random.Random(3)
    count = holdings - deposits_among(holdings)
    return [mixed_fund(f"F{number:03}", draw.sample(places, count), since, first_nav) for number in range(funds)]
