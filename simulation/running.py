"""A life's tables through the engine alone, with no database."""

import datetime as dt
from collections.abc import Iterable, Iterator
from enum import Enum
from functools import cache
from typing import Any, get_args, get_type_hints

import msgspec
from msgspec.structs import replace

from funds.ledger.parties import Fund
from funds.rules import presets
from navsite.dates import DAY, built_in_exceptions
from simulation.lives.life import Tables
from simulation.lives.model.market import Row
from valuation.engine.facts.history import EarlierNav
from valuation.engine.facts.market import Listing, VenueDay
from valuation.engine.folding import Subjects, fold, horizon
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result
from valuation.engine.value import value

#: The record that the engine has for a row of each table.
RECORDS: dict[str, Any] = {
    name: get_args(hint)[0] for name, hint in get_type_hints(Inputs).items() if get_args(hint)[-1:] == (Ellipsis,)
}
#: The tables that hold what is known in advance. A row of any other counts from its date, if it has one.
_KNOWN_AHEAD = {"bond_events", "contract_flows", "contract_changes"}
#: For how many days back the bulky tables are given.
_DAYS_BACK = {"quotes": 45, "prices": 45, "gcurve": 45, "repo_rates": 45}


@cache
def _fields(kind: Any) -> dict[str, tuple[str, type[Enum] | None]]:
    """By column: the field's name, and its vocabulary if it has one."""

    def vocabulary(hint: Any) -> type[Enum] | None:
        return next(
            (each for each in (hint, *get_args(hint)) if isinstance(each, type) and issubclass(each, Enum)), None
        )

    return {field.encode_name: (field.name, vocabulary(field.type)) for field in msgspec.structs.fields(kind)}


def record(kind: Any, row: Row) -> Any:
    """Columns that the record lacks never reach the engine."""
    known = ((*_fields(kind)[column], cell) for column, cell in row.items() if column in _fields(kind))
    return kind(**{name: vocabulary(cell) if vocabulary else cell for name, vocabulary, cell in known})


@cache
def _ruleset(preset: str) -> str:
    return presets.load(preset).to_json()


def _corrected_calendar(rows: list[Row]) -> dict[int, tuple[dt.date, ...]]:
    named = {row["date"]: row.get("working", False) for row in rows}
    unusual = {day for day, working in named.items() if working != (day.weekday() < 5)}
    return {
        year: tuple(sorted({*days} - {*named} | {day for day in unusual if day.year == year}))
        for year, days in built_in_exceptions().items()
    }


class Books:
    """The first fund's tables as the engine's records."""

    def __init__(self, tables: Tables) -> None:
        self.records: dict[str, list[Any]] = {}
        self.calendar = built_in_exceptions()
        self.replace("funds", tables["funds"])
        for table, rows in tables.items():
            self.replace(table, rows)

    def replace(self, table: str, rows: list[Row]) -> None:
        if table == "funds":
            self.fund, self.ruleset = record(Fund, rows[0]), _ruleset(rows[0]["ruleset"])
        elif table == "calendar":
            self.calendar = _corrected_calendar(rows)
        else:
            records = [record(RECORDS[table], row) for row in rows if row.get("fund", self.fund.code) == self.fund.code]
            if "date" in _fields(RECORDS[table]):
                records.sort(key=lambda row: row.date)
            self.records = self.records | {table: records}

    def inputs(self, day: dt.date, **earlier: Any) -> Inputs:
        """What was known on the day."""
        known: dict[str, Any] = {}
        for table, rows in self.records.items():
            if "date" in _fields(RECORDS[table]) and table not in _KNOWN_AHEAD:
                since = day - DAY * _DAYS_BACK.get(table, 36_500)
                rows = [row for row in rows if since <= row.date <= day]
            known[table] = tuple(rows)
        paid = {row.contract for row in known.get("operations", ())}
        known["contracts"] = tuple(row for row in known.get("contracts", ()) if row.start <= day or row.code in paid)
        begun, quotes = {row.code for row in known["contracts"]}, known.get("quotes", ())
        for table in ("contract_flows", "contract_changes", "collateral"):
            known[table] = tuple(row for row in known.get(table, ()) if row.contract in begun)
        known["contract_changes"] = tuple(
            row for row in known["contract_changes"] if (row.agreed_on or row.date) <= day
        )
        known["listings"] = tuple(Listing(*pair) for pair in dict.fromkeys((row.security, row.venue) for row in quotes))
        loaded = dict.fromkeys((row.venue, row.date) for row in (*quotes, *known.get("venue_days", ())))
        known["venue_days"] = tuple(VenueDay(*pair) for pair in loaded)
        navs = (*known.pop("earlier_navs", ()), *earlier.pop("navs", ()))
        this_year = [row for row in navs if row.date.year == day.year]
        known["earlier_navs"] = (*navs[: len(navs) - len(this_year)][-1:], *this_year)
        return Inputs(date=day, fund=self.fund, ruleset=self.ruleset, calendar=self.calendar, **known, **earlier)

    def run(self, dates: Iterable[dt.date]) -> Iterator[tuple[Inputs, Result]]:
        """Each NAV feeds the next, so a blocked one is the last."""
        navs: list[EarlierNav] = []
        carried = None
        for day in dates:
            inputs = self.inputs(day, navs=navs, carried=carried)
            result = value(inputs)
            yield inputs, result
            if result.nav is None:
                return
            navs.append(EarlierNav(day, result.nav))
            carried = result.carried

    def folded(self, inputs: Inputs) -> Inputs:
        """With old history folded, as `valuation.nav.gather.history` does it for stored books."""
        start = horizon(inputs.carried.date if inputs.carried else inputs.date)
        old, recent = self.inputs(start - DAY), tuple(row for row in inputs.operations if row.date >= start)
        old = replace(old, earlier_navs=(), fx_rates=(), judgements=(), corporate_actions=())
        found = fold(old, Subjects())
        changed = (row for row in inputs.contract_changes if row.date >= start)
        securities = {row.security or "" for row in (*inputs.corporate_actions, *inputs.judgements)}  # type: ignore[attr-defined]
        contracts = {row.contract or "" for row in (*recent, *changed)}  # type: ignore[attr-defined]
        if (needed := found.folded.among(securities, contracts, set())) != Subjects():
            found = fold(old, needed)
        kept = {row.code for row in inputs.contracts if row.start >= start or row.code in found.contracts}
        return replace(
            inputs,
            brought_forward=found.brought_forward,
            operations=(*found.operations, *recent),
            contracts=tuple(row for row in inputs.contracts if row.code in kept),
            contract_flows=tuple(row for row in inputs.contract_flows if row.contract in kept),
            contract_changes=tuple(row for row in inputs.contract_changes if row.contract in kept),
            collateral=tuple(row for row in inputs.collateral if row.contract in kept),
        )
