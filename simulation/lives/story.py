"""One thread of a life, such as a deposit or a bond: it writes rows, and says what its lines are worth."""

import datetime as dt
from collections.abc import Callable, Sequence
from decimal import Decimal
from random import Random
from typing import Any, TypeVar

from simulation.lives.life import FUND, Holding, Life
from simulation.lives.model.arithmetic import ZERO
from simulation.lives.model.days import DAY, months_after, working_days
from simulation.lives.model.market import RATINGS, Row

T = TypeVar("T")


class Story:
    def __init__(self, life: Life, code: str) -> None:
        self.life, self.code, self.book, self.market = life, code, life.book, life.market
        #: Its own, so that a story is the same whatever others are told beside it.
        self.random = Random(f"{life.seed} {code}")
        life.told[code] = {}
        self.habits = life.habits.setdefault(code, set())
        self.rating = self.pick(list(RATINGS))
        #: The sum of its payments' rounding differences.
        self.slips = ZERO
        self._entries = 0

    # Drawing

    def chance(self, probability: float, habit: str = "") -> bool:
        happens = self.random.random() < probability
        if happens and habit:
            self.habits.add(habit)
        return happens

    def pick(self, choices: Sequence[T]) -> T:
        return self.random.choice(choices)

    def count(self, least: int, most: int) -> int:
        return self.random.randint(least, most)

    def number(self, least: float | Decimal, most: float | Decimal) -> Decimal:
        """To two places."""
        return Decimal(self.count(round(least * 100), round(most * 100))).scaleb(-2)

    def between(self, first: dt.date, last: dt.date) -> dt.date | None:
        """A working day, if there is one."""
        days = working_days(first, last)
        return self.pick(days) if days else None

    def day(self) -> dt.date:
        """A working day for something to begin, more often where NAVs will see it."""
        life = self.life
        since = life.opened if self.chance(0.4) else max(life.opened, life.first - DAY * 15)
        return self.between(since, life.last - DAY * 10) or life.first

    # Writing

    def party(self, kind: str, country: str = "RU") -> str:
        if kind == "bank" and self.chance(0.3, "with the fund's own bank"):
            self.rating = "ruAA"
            return "BANK"
        code = f"{self.code}-PARTY"
        self.life.add("counterparties", code=code, name=f"Party to {self.code}", kind=kind, country=country)
        self.life.add("ratings", subject=code, agency="EXPERT_RA", date=self.life.formed_on, rating=self.rating)
        return code

    def contract(self, kind: str, start: dt.date, amount: Decimal, currency: str = "RUB", **terms: Any) -> Row:
        row = {"fund": FUND, "code": self.code, "kind": kind, "currency": currency, "start": start, "amount": amount}
        return self.life.add("contracts", **row, **terms)

    def change(self, day: dt.date, **terms: Any) -> None:
        self.life.add("contract_changes", fund=FUND, contract=self.code, date=day, **terms)

    def appraise(self, subject: str, since: dt.date, about: int) -> Callable[[dt.date], Decimal]:
        """Reports that follow each other in time. Gives the value in force on a day."""
        reports, valued_on = [], since - DAY * 10
        while valued_on <= self.life.last:
            received_on, value = valued_on + DAY * self.count(0, 10), self.number(about * 0.9, about * 1.1)
            dates = {"valued_on": valued_on, "received_on": received_on}
            self.life.add("appraisals", fund=FUND, subject=subject, **dates, value=value, appraiser="APPRAISER")
            reports.append((received_on, value))
            valued_on = months_after(valued_on, self.count(1, 5))
        return lambda day: next(value for received_on, value in reversed(reports) if received_on <= day)

    def enter(self, kind: str, day: dt.date, **cells: Any) -> str:
        """An operation that moves no cash by itself. Gives its number. What comes after the life is not written."""
        self._entries += 1
        number = f"{self.code}-{self._entries}"
        if day <= self.life.last:
            self.life.add("operations", fund=FUND, id=number, date=day, kind=kind, **cells)
        return number

    def receive(self, kind: str, day: dt.date, amount: Decimal, account: str = "RUB", **cells: Any) -> str:
        self.life.cash[account].append((cells.get("settle_date") or day, amount))
        return self.enter(kind, day, account=account, amount=amount, **cells)

    def pay(self, kind: str, day: dt.date, amount: Decimal, account: str = "RUB", **cells: Any) -> str:
        self.life.cash[account].append((cells.get("settle_date") or day, -amount))
        return self.enter(kind, day, account=account, amount=amount, **cells)

    def line(self, key: str, worth: Callable[[dt.date], Decimal], currency: str = "RUB", slack: Decimal = ZERO) -> None:
        """`worth` and `slack` are in the currency, and a liability is negative."""
        market, in_roubles = self.market, slack * (1 if currency == "RUB" else 150)
        self.life.holdings[key] = Holding(lambda day: market.roubles(worth(day), currency, day), in_roubles, self.code)
