"""Fees by rate, from one NAV date to the next."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from simulation.lives.model.arithmetic import ZERO, Flow, rounded, total
from simulation.lives.model.days import ends_month, working_year
from simulation.lives.model.rulebooks import Rulebook

#: In the order in which they accrue.
RECIPIENTS = ("others", "manager")


class Fees:
    def __init__(self, book: Rulebook, formed_on: dt.date) -> None:
        self.book, self.formed_on = book, formed_on
        self.rates: dict[str, list[Flow]] = {}
        #: Every NAV so far, oldest first.
        self.navs: dict[dt.date, Decimal] = {}
        self.accrued: dict[str, Decimal] = defaultdict(Decimal)
        self.reserve: dict[str, Decimal] = defaultdict(Decimal)
        self.payable: dict[str, Decimal] = defaultdict(Decimal)

    def owed_at_once(self, recipient: str) -> bool:
        return self.book.fees == "payable" or (self.book.monthly and recipient == "manager")

    def open_day(self, day: dt.date) -> None:
        """A year's first NAV releases what is left of the last year's reserve."""
        if self.navs and next(reversed(self.navs)).year < day.year:
            self.accrued.clear()
            self.reserve.clear()

    def days_so_far(self, day: dt.date) -> list[dt.date]:
        return sorted(date for date in working_year(day.year) if self.formed_on <= date <= day)

    def sum_of_navs(self, day: dt.date) -> Decimal:
        """Over the year's working days so far, each taking the last NAV by then."""
        known, last, found = list(reversed(self.navs.items())), ZERO, ZERO
        for date in self.days_so_far(day):
            while known and known[-1][0] <= date:
                last = known.pop()[1]
            found += last
        return found

    def accrue(self, day: dt.date, other_lines: Decimal) -> None:
        formula = self.book.fees
        if not self.rates or (formula == "solved" and self.book.monthly and not ends_month(day)):
            return
        days, year = self.days_so_far(day), len(working_year(day.year))
        earlier = self.sum_of_navs(days[-2]) if len(days) > 1 else ZERO
        before = other_lines + total(self.lines().values())
        rates = {name: self.mean_rate(name, days) for name in RECIPIENTS}
        both = total(rates.values()) / year
        solved = rounded((before + total(self.accrued.values()) - rounded(earlier * both)) / (1 + both))
        for name, rate in rates.items():
            if formula == "simple":
                sum_ = rounded(rounded((before + earlier) / len(days)) * rate * len(days) / year) - self.accrued[name]
            elif formula == "solved":
                sum_ = rounded(rounded((solved + earlier) / year) * rate) - self.accrued[name]
            else:
                sum_ = rounded(((earlier + before) * rate / year - self.accrued[name]) / (1 + rate / year))
                before -= sum_
            self.accrued[name] += sum_
            (self.payable if self.owed_at_once(name) else self.reserve)[name] += sum_

    def mean_rate(self, recipient: str, days: list[dt.date]) -> Decimal:
        latest_first = self.rates[recipient][::-1]
        return total(next(rate for since, rate in latest_first if since <= day) for day in days) / len(days) / 100

    def lines(self) -> dict[str, Decimal]:
        reserves = {f"reserve:{name}": -amount for name, amount in self.reserve.items()}
        return reserves | {f"fee:{name}": -amount for name, amount in self.payable.items()}
