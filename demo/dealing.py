"""The operations whose amounts follow from the previous NAV: dealings in units, and fees."""

import datetime as dt
from decimal import Decimal
from random import Random
from typing import Any

from demo.books.base import BANK
from demo.books.open_funds import BONDS, FUND_OF_FUNDS
from demo.timeline import Timeline
from funds.models import Account, Operation
from navsite.facts.services import save
from navsite.money import r2, round_to
from navsite.people.models import User
from valuation.nav.models import Nav

PREMIUM = Decimal("0.005")
EXCHANGED = Decimal(1_250_000)


class Dealing:
    """One fund's day. What the previous NAV shows as owed is settled, and new applications come in."""

    def __init__(self, accountant: User, previous: Nav, day: dt.date, when: Timeline) -> None:
        self.accountant, self.previous, self.day, self.when = accountant, previous, day, when
        self.fund, self.booked = previous.fund, 0
        self.owed = {line.key: line.value for line in previous.result.lines}
        self.account = Account.objects.filter(fund=self.fund, code=BANK).first()

    def book_all(self) -> None:
        if self.account and self.previous.unit_price:
            self._fees()
            if self.fund.kind == "open":
                self._units(self.previous.unit_price)

    def _book(self, kind: str, amount: Decimal, day: dt.date | None = None, **fields: Any) -> None:
        self.booked += 1
        reference = f"{self.day:%m%d}-{self.booked}"
        row = Operation(fund=self.fund, reference=reference, date=day or self.day, kind=kind, amount=amount, **fields)
        save(self.accountant, row)

    def _fees(self) -> None:
        """Invoiced on a month's last working day, and paid on the next month's first."""
        calendar = self.when.calendar
        for recipient in ("manager", "others"):
            reserve, payable = self.owed.get(f"reserve:{recipient}"), self.owed.get(f"fee:{recipient}")
            if (
                payable
                and self.previous.date.month != self.day.month
                and (paid := self.when.working_day_from(self.day.replace(day=1)))
            ):
                self._book("fee_payment", payable, paid, recipient=recipient, account=self.account)
            if reserve and self.day == calendar.last_working_day_of_month(self.day):
                self._book("fee_invoice", reserve, recipient=recipient)

    def _units(self, price: Decimal) -> None:
        if paid_in := self.owed.get("units:to_issue"):
            premium = r2(paid_in * PREMIUM)
            self._book("premium", premium)
            self._book("units_issued", paid_in - premium, quantity=round_to((paid_in - premium) / price, 5))
        if redeemed := self.owed.get("units:to_pay"):
            self._book("redemption_paid", redeemed, account=self.account)
        left = self.when.calendar.working_days_after(self.day, self.when.last)
        chance = Random(f"{self.fund.code}{left}")
        if left % 3 == 0:
            self._book("subscription", Decimal(chance.randrange(300_000, 2_500_000, 5_000)), account=self.account)
        if left in (0, 2) or left % 7 == 0:
            quantity = Decimal(chance.randrange(100, 600))
            self._book("units_redeemed", r2(quantity * price), quantity=quantity)
        exchange = {BONDS: "units_exchanged_in", FUND_OF_FUNDS: "units_exchanged_out"}.get(self.fund.code)
        if exchange and not left:
            self._book(exchange, EXCHANGED, quantity=round_to(EXCHANGED / price, 5))
