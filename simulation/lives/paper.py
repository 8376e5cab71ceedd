"""A security in the fund: its market data, the fund's deals in it, and the lines that they make."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from simulation.lives.life import Holding
from simulation.lives.model.arithmetic import ONE, ZERO, Flow, rounded, through, total
from simulation.lives.model.days import DAY, every_day, is_working, last_working, working_after
from simulation.lives.model.market import Row
from simulation.lives.paying import Due, settle
from simulation.lives.stories.units import issue_for
from simulation.lives.story import Story


def level_one(order: Sequence[str], quote: Row) -> Decimal:
    passing = {
        "bid in range": quote["low"] <= quote["bid"] <= quote["high"] and quote["bid"],
        "waprice in spread": quote["bid"] <= quote["waprice"] <= quote["offer"] and quote["waprice"],
        "market price clamped": min(max(quote["market_price2"], quote["bid"]), quote["offer"]),
        "close": quote["close"],
    }
    return next(passing[name] for name in order if passing[name])


class Paper:
    """Priced by the piece. Bonds change `clean` and `accrued`."""

    accrues = False

    def __init__(
        self, story: Story, kind: str, issuer: str, currency: str = "RUB", code: str = "", **terms: Any
    ) -> None:
        self.story, self.life, self.code, self.currency = story, story.life, code or story.code, currency
        self.life.add(
            "securities", code=self.code, name=self.code, kind=kind, issuer=issuer, currency=currency, **terms
        )
        #: As it is quoted.
        self.price: Callable[[dt.date], Decimal] = lambda day: ZERO
        self.quotes: dict[dt.date, Row] = {}
        self.dividends: list[Row] = []
        #: Pieces in and out, on the days on which title passed.
        self.moves: list[Flow] = []
        #: From this day each piece is so many.
        self.split: Flow = (dt.date.max, ONE)
        #: The day of its redemption.
        self.ends = dt.date.max
        self.line(f"security:{self.code}", lambda day: self.worth(self.held(day), day) if day < self.ends else ZERO)

    def line(self, key: str, worth: Callable[[dt.date], Decimal], slack: Decimal = ZERO) -> None:
        """In roubles."""
        self.life.holdings[key] = Holding(worth, slack, self.story.code)

    # Prices

    def _wander(self, about: int, trades_on: Callable[[dt.date], bool]) -> dict[dt.date, Decimal]:
        days = every_day(self.life.opened - DAY * 15, self.life.last)
        return {
            day: rounded(self.story.number(about * 0.99, about * 1.01) / self._ratio(dt.date.min, day))
            for day in days
            if trades_on(day)
        }

    def _take(self, prices: dict[dt.date, Decimal], days_back: int = 0) -> None:
        def latest(day: dt.date) -> Decimal:
            day = min(day, self.life.last) - DAY * days_back
            while day not in prices:
                day -= DAY
            return prices[day]

        self.price = latest

    def list_on(self, venue: str, about: int) -> None:
        """An active market, on which the bid and the weighted average do not always pass their checks."""
        home, book, draw = venue == "MOEX", self.story.book, self.story.random.randint
        prices = self._wander(about, is_working if home else lambda day: day.weekday() < 5)
        for day, middle in prices.items():
            ticks = {"low": -draw(4, 9), "high": 9, "bid": -draw(1, 6), "offer": draw(1, 6)}
            ticks |= {"close": draw(-4, 9), "waprice": draw(-4, 9), "market_price2": draw(-4, 9)}
            quote = {name: middle + Decimal(count).scaleb(-2) for name, count in ticks.items()}
            prices[day], self.quotes[day] = level_one(book.at_home if home else book.abroad, quote), quote
            if day >= self.life.first - DAY * 20:
                turnover = {"trades": 40, "volume": Decimal(90_000), "value": Decimal(9_000_000)}
                self.quotes[day] = self.life.add(
                    "quotes", date=day, security=self.code, venue=venue, **turnover, **quote
                )
        self._take(prices)

    def price_by(self, source: str, about: int, days_back: int = 0) -> None:
        prices = self._wander(about, lambda day: day.weekday() < 5 or is_working(day))
        for day, price in prices.items():
            if day >= self.life.first - DAY * 20:
                score = Decimal(9) if source == "BVAL" else None
                self.life.add("prices", date=day, security=self.code, source=source, price=price, score=score)
        self._take(prices, days_back)

    # Values

    def clean(self, day: dt.date, passes_on: dt.date) -> Decimal:
        """A dividend that is still in the price, and goes to the seller, does not pass with a deal."""
        kept = (
            row["amount"]
            for row in self.dividends
            if row["declared_on"] <= day < last_working(last_working(row["record_date"]) - DAY)
            and row["record_date"] < passes_on
        )
        return self.price(day) - total(kept)

    def accrued(self, day: dt.date, passes_on: dt.date) -> Decimal:
        return ZERO

    def worth(self, quantity: Decimal, day: dt.date, passes_on: dt.date | None = None) -> Decimal:
        """In roubles. `passes_on` is the settlement date of a deal in it."""
        if not quantity:
            return ZERO
        clean, accrued = rounded(quantity * self.clean(day, passes_on or day)), self.accrued(day, passes_on or day)
        rate = self.story.market.fx(self.currency, day)
        if self.story.book.accrued_converted_per_bond:
            return rounded(clean * rate) + rounded(quantity * rounded(accrued * rate, 8))
        return rounded((clean + rounded(quantity * accrued)) * rate)

    def _ratio(self, since: dt.date, day: dt.date) -> Decimal:
        return self.split[1] if since < self.split[0] <= day else ONE

    def held(self, day: dt.date) -> Decimal:
        return total(quantity * self._ratio(date, day) for date, quantity in self.moves if date <= day)

    # Deals

    def acquire(self, quantity: Decimal, day: dt.date) -> dt.date:
        """Brought in, paid in for units, or bought. Gives the day from which it is held."""
        story = self.story
        if day == self.life.opened:
            story.enter("opening_holding", day, security=self.code, quantity=quantity)
            self.moves.append((day - DAY, quantity))  # so a coupon of that very day is the fund's
            return day
        if not story.book.pension and story.chance(0.15, "paid in for units"):
            worth = self.worth(quantity, day)
            issue_for(story, "securities_paid_in", day, worth, security=self.code, quantity=quantity)
            self.moves.append((day, quantity))
            return day
        return self.deal(quantity, day, working_after(day, story.count(0, 2)))

    def deal(self, quantity: Decimal, day: dt.date, settles: dt.date) -> dt.date:
        """A purchase, or with a negative quantity a sale."""
        story, sign, pieces = self.story, 1 if quantity > 0 else -1, abs(quantity)
        clean = self.clean(day, settles) * story.number(0.99, 1.01)
        amount = rounded(pieces * (clean + self.accrued(settles, settles)))
        kind, move = ("buy", story.pay) if quantity > 0 else ("sell", story.receive)
        account = "BROKER" if self.currency == "RUB" else self.currency
        other_side = "BANK" if story.chance(0.2) else None
        cells = {"security": self.code, "quantity": pieces, "settle_date": settles, "counterparty": other_side}
        agreed = working_after(day, 1)
        missed = other_side and not story.book.deals_from and not self.accrues and agreed < settles
        if missed and settles <= working_after(agreed, 3) and story.chance(0.7, "settled late, within grace"):
            cells["due_date"] = agreed
        number = move(kind, day, amount, account, **cells)
        self.moves.append((settles, quantity))

        def unsettled(on: dt.date) -> Decimal:
            if not day <= on < settles:
                return ZERO
            return sign * (self.worth(pieces, on, settles) - story.market.roubles(amount, self.currency, on))

        if settles >= working_after(day, story.book.deals_from):
            self.line(f"trade:{number}", unsettled, ZERO if self.currency == "RUB" else Decimal(1))
        return settles

    def trade(self, since: dt.date, near: Sequence[dt.date] = ()) -> None:
        """A few more deals, one after another, some of them settling across the days in `near`."""
        story = self.story
        for _ in range(story.count(0, 3)):
            ahead = [date for date in near if since < date <= self.life.last]
            aim = story.pick(ahead) if ahead and story.chance(0.6) else None
            day = story.between(max(since, aim - DAY * 4), aim) if aim else story.between(since, self.life.last)
            if day is None:
                continue
            settles = working_after(day, story.pick([0, 1, 1, 2, 3, 5, 6]))
            if settles >= self.ends or self._ratio(day - DAY, settles) != 1:
                continue
            if any(day < date <= settles for date in near):
                story.habits.add("settles across a payment")
            held = self.held(settles)
            if story.chance(0.15, "bought and sold in a day"):
                self.deal(Decimal(100), day, settles)
                self.deal(-held - 50, day, settles)
            elif held and story.chance(0.5):
                self.deal(-held if story.chance(0.3, "sold out") else -Decimal(story.count(1, int(held))), day, settles)
            else:
                self.deal(Decimal(story.count(100, 3000)), day, settles)
            since = settles + DAY

    # Income

    def claim(self, due: Due, arises: dt.date | None = None) -> dt.date:
        """A coupon, redemption or dividend. One that comes early is a liability until its date. Gives its last day."""
        cleared = settle(self.story, replace(due, security=self.code))
        key, since = f"{due.paid_by}:{self.code}:{due.date}", arises or due.date
        self.story.line(key, lambda day: due.amount * (day >= since) - through(cleared, day), due.currency)
        return cleared[-1][0]
