"""Writing one fund's rows."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from demo.parties import DEPOSITARY, PARTIES, bik_of
from demo.securities import Paper
from demo.tables import Row, Tables
from demo.timeline import Timeline
from navsite.dates import DAY

BANK, BROKER, DOLLARS = "Расчётный", "Брокерский", "Валютный"
MILLION = 1_000_000


@dataclass
class Terms:
    """What is loaded once the fund's first NAV can be told: its units, and fee rates in per cent a year."""

    unit_price: float | None = None
    fees: dict[str, float] = field(default_factory=dict)


@dataclass
class Shelf:
    """What all the funds' books share."""

    tables: Tables
    when: Timeline
    papers: dict[str, Paper]
    terms: dict[str, Terms] = field(default_factory=dict)


class Books:
    def __init__(self, shelf: Shelf, code: str, terms: Terms, *, monthly: bool = False, **fund: Any) -> None:
        self.shelf, self.code, self.when = shelf, code, shelf.when
        daily = self.when.first_of_pension if fund["kind"] == "pension" else self.when.first
        self.first = self.when.first_month_end if monthly else daily
        #: When its balances were brought in.
        self.opened = self.when.calendar.on_or_before(self.when.ago(140) if monthly else self.first - 35 * DAY)
        shelf.terms[code] = terms
        self.serial = len(shelf.terms)
        formed = self.when.calendar.on_or_before(self.when.ago(2400 - 170 * self.serial))
        dates = {"formed_on": formed, "first_nav_date": self.first, "rules_date": formed - 60 * DAY}
        shelf.tables.add("funds", code=code, depositary=DEPOSITARY, rules_number=f"ДЕМО-{self.serial}", **dates, **fund)
        if monthly:
            self.add("fund_events", date=self.when.last, kind="holders_listed")

    def add(self, table: str, /, **cells: Any) -> None:
        self.shelf.tables.add(table, fund=self.code, **cells)

    def book(self, kind: str, day: dt.date, amount: float | None = None, **cells: Any) -> None:
        self.add("operations", date=day, kind=kind, amount=amount and round(amount, 2), **cells)

    def cash(self, kind: str, day: dt.date, amount: float, **cells: Any) -> None:
        self.book(kind, day, amount, account=BANK, **cells)

    def account(self, code: str, party: str, balance: float) -> None:
        currency, digits = ("USD", 840) if code == DOLLARS else ("RUB", 810)
        kind, number = "broker" if code == BROKER else "bank", len(self.shelf.tables.rows["accounts"]) + 1
        cells: Row = {"number": f"40701{digits}0{number:011}", "agreement_number": f"ДЕМО-{number}"}
        cells["agreement_date"] = self.when.ago(1000 + number)
        cells |= {"bank_name": PARTIES["LUKOBANK"]["name"], "bank_bik": bik_of("LUKOBANK")} if code == BROKER else {}
        self.add("accounts", code=code, kind=kind, counterparty=party, currency=currency, **cells)
        self.book("opening_cash", self.opened, balance, account=code)

    def hold(self, holdings: dict[str, int]) -> None:
        """Held since the books were opened, with the coupons paid since."""
        for code, quantity in holdings.items():
            paper = self.shelf.papers[code]
            cost = (
                quantity * paper.worth(max(self.opened, self.when.market_days[0]))
                if paper.kind == "bond" or "price" in paper.row
                else None
            )
            self.book("opening_holding", self.opened, cost, security=code, quantity=quantity)
            paying = paper.kind == "bond" and paper.row["currency"] == "RUB" and "defaulted" not in paper.priced
            for due in paper.dates if paying else ():
                if due > self.opened and (paid := self.when.working_day_from(due + DAY)):
                    self.cash("coupon", paid, quantity * paper.coupon, security=code)

    def trade(self, kind: str, code: str, quantity: int, day: dt.date) -> None:
        """On the exchange, settled on the next working day."""
        settled = (
            day + DAY * (3 if day.weekday() == 4 else 1) if day == self.when.last else self.when.calendar.shift(day, 1)
        )
        amount = quantity * self.shelf.papers[code].worth(day) * (0.9995 if kind == "buy" else 1.0005)
        self.book(kind, day, amount, account=BROKER, security=code, quantity=quantity, settle_date=settled)

    def contract(self, code: str, kind: str, party: str | None, amount: float, start: dt.date, **terms: Any) -> None:
        self.add(
            "contracts", code=code, kind=kind, counterparty=party, currency="RUB", amount=amount, start=start, **terms
        )

    def placed(self, code: str, kind: str, party: str, amount: float, days: tuple[int, int], **terms: Any) -> None:
        """A deposit, loan or repo, with the days since its start and those to its end."""
        start = self.when.calendar.on_or_before(self.when.ago(days[0]))
        self.contract(code, kind, party, amount, start, end=self.when.ahead(days[1]), **terms)
        if start <= self.opened:
            self.book("opening_contract", start, amount, contract=code)
        else:
            self.cash("receive" if kind == "repo" else "pay", start, amount, contract=code)

    def appraise(self, subject: str, value: float, days_ago: int, appraiser: str = "ARSHIN") -> None:
        day, number = self.when.ago(days_ago), len(self.shelf.tables.rows["appraisals"]) + 101
        cells = {"valued_on": day, "received_on": day + 5 * DAY, "number": f"{number}/{day:%y}"}
        self.add("appraisals", subject=subject, value=round(value, 2), appraiser=appraiser, **cells)


def number_operations(rows: list[Row]) -> None:
    rows.sort(key=lambda row: row["date"])
    for number, row in enumerate(rows, 1):
        row["id"] = number
