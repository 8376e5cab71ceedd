"""A fund with an accountant and a chief accountant, closed through the product's own services."""

import datetime as dt
from contextlib import contextmanager
from decimal import Decimal
from functools import cache

from django.db import connection

from tests import company
from valuation.nav import write_downs
from valuation.nav.approval import approve_all, awaiting
from valuation.nav.calculation import calculate
from valuation.nav.gather import gather
from valuation.nav.models import Nav

THURSDAY = company.DAY
FRIDAY, SATURDAY, MONDAY, TUESDAY = (dt.date(2021, 10, day) for day in (1, 2, 4, 5))


def approve_awaiting(chief, date):
    """With every write-down ticked."""
    drafts = list(awaiting(chief, date))
    ticked = [found.tick for draft in drafts for found in write_downs.of_nav(draft)]
    return approve_all(chief, [draft.fingerprint for draft in drafts], ticked=ticked)


class Office:
    def __init__(self, fund=None):
        self.fund = fund or company.fund()
        self.accountant, self.chief = company.person("accountant"), company.person("chief_accountant")

    def calculate(self, date):
        return calculate(self.accountant, self.fund, date)

    def close(self, date):
        self.calculate(date)
        assert approve_awaiting(self.chief, date).refusals == []
        return self.nav(date)

    def nav(self, date):
        return Nav.standing().get(fund=self.fund, date=date)

    def book(self, kind, date, amount, **fields):
        account = {} if kind.startswith("units_") else {"account": "RUB"}
        return company.operation(self.fund, kind, date, amount=Decimal(amount), **account | fields)


def gather_once(monkeypatch):
    """For failing each statement in turn: gathering only reads, and would multiply the attempts."""
    gathered = cache(lambda fund, date: gather(fund, date))
    monkeypatch.setattr("valuation.nav.approval.gather", lambda fund, date, past, shelf: gathered(fund, date))


@contextmanager
def behind_the_triggers():
    """A cursor on the test's own database, with the guards off as a database administrator could turn them."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        yield cursor
        cursor.execute("SET LOCAL session_replication_role = origin")
