"""A stored fund that holds a few securities, valued from the exchange's files."""

import datetime as dt
from decimal import Decimal

from navsite.dates import days
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company
from tests.company import DAY
from tests.valuation.engine.tiny import worded
from valuation.engine.value import value
from valuation.nav.gather import gather

WEEKDAYS = [day for day in days(DAY - dt.timedelta(50), DAY) if day.weekday() < 5]


def load(**files):
    """Text is a table, named by its keyword; bytes are the exchange's reply."""
    return import_files(
        None,
        [
            Document(f"{name}.json", content)
            if isinstance(content, bytes)
            else Document(f"{name}.csv", "\n".join(map(str.strip, content.splitlines())).encode())
            for name, content in files.items()
        ],
    )


def holding(preset, *securities):
    pension = {"kind": "pension", "units": None} if preset == "pension-reserves" else {}
    fund = company.fund(preset.upper(), preset=preset, **pension)
    for security in securities:
        company.operation(fund, "opening_holding", security=security, quantity=Decimal(10))
    return fund


def outcome(fund, code, day=DAY):
    """The line's value or the code of what blocks it, and the codes of its warnings about market data."""
    result, key = value(gather(fund, day)), f"security:{code}"
    assert all(worded([row.reason]) for row in (*result.problems, *result.warnings))
    found = [row.value for row in result.lines if row.key == key]
    found += [row.reason.code for row in result.problems if row.key == key]
    return found[0], [
        row.reason.code
        for row in result.warnings
        if row.key == key and row.reason.code.startswith(("market.", "source."))
    ]
