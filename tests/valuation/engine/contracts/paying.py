"""Counterparties who pay as people do. A million at 36.5% earns 1,000 a day, and 25 September is a Saturday."""

import pytest

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import DAY, contract, given
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE
from valuation.engine.book import Book
from valuation.engine.contracts.outstanding import debts, delays
from valuation.engine.value import value

EVERY = pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR, "current"])
HEAD = "id, date, kind, account, amount, contract, security, for_date, closes, quantity, settle_date"


def journal(*entries):
    """Entries are `MM-DD, kind, amount` in 2021, and then any `column=value`."""
    rows = ["0, 2019-07-23, opening_cash, RUB, 100000000"]
    for number, entry in enumerate(entries, 1):
        day, kind, amount, *more = entry.split(", ")
        cells = {"account": "" if kind in ("offset", "write_off", "claim_offset", "opening_holding") else "RUB"}
        cells |= dict(pair.split("=") for pair in more)
        cells |= {"id": f"n{number}", "date": f"2021-{day}", "kind": kind, "amount": amount}
        cells.setdefault("contract", "" if "security" in cells else "C")
        rows.append(", ".join(cells.get(name, "") for name in HEAD.split(", ")))
    return "\n".join([HEAD, *rows])


class Books:
    def __init__(self, rules, *entries, date=DAY, **tables):
        inputs = given(rules, date, operations=journal(*entries), **tables)
        result, book = value(inputs), Book(inputs)
        tiny.worded([*(row.reason for row in result.warnings), *(why for line in result.lines for why in line.trace)])
        self.blocked = {row.key: row.reason.code for row in result.problems if not row.key.startswith("security:")}
        self.lines = {
            line.key: line.value for line in result.lines if line.key.split(":")[0] not in ("account", "security")
        }
        self.reasons = [
            row.reason for row in result.warnings if row.reason.code.split(".")[0] in ("due", "contract", "income")
        ]
        self.warned = [reason.code for reason in self.reasons]
        self.late = [str(row.due) for row in delays(book)] + [
            str(row.overdue_since) for row in debts(book) if row.overdue_since
        ]

    @property
    def is_clean(self):
        return not (self.blocked or self.lines or self.warned or self.late)


def deposit(rules, *entries, end="2021-09-25", rate="36.5", date=DAY, more=None, **fields):
    terms = contract("deposit", "2021-09-01", end, counterparty="BANK", rate=rate, **fields)
    return Books(rules, "09-01, pay, 1000000", *entries, date=date, contracts=terms, **more or {})


def changes(*rows):
    return {
        "contract_changes": "\n".join(["contract, date, end, rate, rent, agreed_on", *(f"C, {row}" for row in rows)])
    }


def flows(*rows):
    return {"contract_flows": "\n".join(["contract, date, principal, interest", *(f"C, 2021-{row}" for row in rows)])}
