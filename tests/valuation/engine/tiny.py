"""Engine inputs from tables, so that a test reads as a tiny ledger.

inputs("open-bond", "2021-09-30", accounts='''
    code, kind, counterparty, currency
    RUB,  bank, BANK,         RUB''')
"""

import csv
import datetime as dt
from itertools import chain
from typing import get_args, get_type_hints

import msgspec

from funds.ledger.parties import Fund
from funds.rules import presets
from funds.rules.schema import Ruleset
from navsite.dates import built_in_exceptions
from valuation.engine.facts.market import Listing, VenueDay
from valuation.engine.inputs import Inputs
from valuation.engine.value import value

OB, RE, FF, MM, PR = "open-bond", "closed-real-estate", "fund-of-funds", "money-market", "pension-reserves"

TABLES = {
    name: get_args(hint)[0] for name, hint in get_type_hints(Inputs).items() if get_args(hint)[-1:] == (Ellipsis,)
}


def rows(text):
    lines = [line.strip() for line in text.strip().splitlines()]
    return [
        {name.strip(): cell.strip() for name, cell in row.items() if cell and cell.strip()}
        for row in csv.DictReader(lines, skipinitialspace=True)
    ]


def record(kind, row):
    fields = {field.encode_name: field for field in msgspec.structs.fields(kind)}
    cells = {name: cell for name, cell in row.items() if name != "fund"}
    return kind(**{fields[n].name: msgspec.convert(cell, fields[n].type, strict=False) for n, cell in cells.items()})


def amended(preset, changes):
    """A preset with values replaced: `amended("open-bond", {"nav.unit_price_places": 4})`."""
    document = presets.load(preset).model_dump(mode="json", by_alias=True)
    for path, new in changes.items():
        *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
        place = document
        for part in parents:
            place = place[part]
        place[last] = new
    return Ruleset.model_validate(document)


def inputs(rules, date, fund=None, **given):
    """`rules` is a preset's name or a ruleset. A table is CSV text or records; other fields pass through."""
    date = dt.date.fromisoformat(str(date))
    for name, table in given.items():
        if name in TABLES:
            typed = (record(TABLES[name], row) for row in rows(table)) if isinstance(table, str) else table
            given[name] = tuple(typed)
    quoted = [quote for quote in given.get("quotes", ()) if quote.date <= date]
    given.setdefault("listings", tuple(dict.fromkeys(Listing(quote.security, quote.venue) for quote in quoted)))
    given.setdefault("venue_days", tuple(dict.fromkeys(VenueDay(quote.venue, quote.date) for quote in quoted)))
    given.setdefault("calendar", built_in_exceptions())
    default = {"code": "F", "name": "Fund", "kind": "open", "formed_on": "2019-07-23", "first_nav_date": date}
    return Inputs(
        date=date,
        fund=fund if isinstance(fund, Fund) else record(Fund, default | (fund or {})),
        ruleset=(presets.load(rules) if isinstance(rules, str) else rules).to_json(),
        **given,
    )


def case_inputs(folder, fund, date, **more):
    """One fund's inputs from a worked case's tables."""
    tables = {path.stem: rows(path.read_text("utf-8")) for path in (folder / "tables").glob("*.csv")}
    [own] = [row for row in tables.pop("funds") if row["code"] == fund]
    given = {
        name: [record(TABLES[name], row) for row in table if row.get("fund", fund) == fund]
        for name, table in tables.items()
    }
    return inputs(own.pop("ruleset"), date, own, **given | more)


def lines(given):
    """The NAV's lines by key; fails on any problem."""
    result = value(given)
    assert [(problem.key, problem.reason.text) for problem in result.problems] == []
    return {line.key: line for line in result.lines}


def worded(reasons):
    """Every sentence and cell of a trace, with plain spaces. A phrase that lacks a figure fails here."""
    flat = (each for reason in reasons for each in reason.flattened())
    return " ".join(" ".join([each.text, *chain.from_iterable(each.cells)]) for each in flat).replace("\u00a0", " ")
