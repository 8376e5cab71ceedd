"""A line's facts as its NAV stored them, matched to the versions that the database keeps."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import reduce
from operator import or_
from typing import Any, NamedTuple, get_args, get_type_hints

from django.db.models import F, Q

from funds.ledger import operations as ledger
from funds.models import Operation
from navsite.facts.base import Added, Fact, Observed
from navsite.facts.records import lookups, records
from navsite.records import Record
from navsite.screens.history import withdrawal
from valuation.engine.inputs import Inputs
from valuation.engine.results import Line, Section
from valuation.nav.evidence.subjects import Source, sources_of, subjects_of
from valuation.nav.models import Nav
from valuation.risk.models.decided import Decided

#: Of one table; the latest are kept.
MOST_ROWS = 200
#: How far back a daily table's late rows are looked for, if the NAV read none of it.
DAYS_UNREAD = dt.timedelta(31)
_NAMED_BY_OPERATION = (
    "added_by",
    "upload",
    "account",
    "to_account",
    "security",
    "contract",
    "counterparty",
    "derivative",
)


class Version(NamedTuple):
    """A fact as somebody left it."""

    at: dt.datetime
    user: Any
    reason: str
    upload: Any
    #: The fact's own row, or its history's.
    row: Any
    pk: int
    removed: bool = False


class Used(NamedTuple):
    model: type[Fact]
    #: Newest first, each with the version that stood when the NAV was calculated.
    rows: list[tuple[Record, Version | None]]
    total: int


class Change(NamedTuple):
    model: type[Fact]
    old: Version | None
    new: Version


class Evidence(NamedTuple):
    used: list[Used]
    #: Newest first. Before the NAV: corrections and removals. After it: new facts too.
    before: list[Change]
    after: list[Change]


def evidence_of(nav: Nav, line: Line) -> Evidence:
    subjects = subjects_of(line, nav.inputs)
    tables = [_operations(nav, line), *(_table(nav, source, subjects) for source in sources_of(subjects))]
    changes = sorted((change for _, found in tables for change in found), key=lambda one: one.new.at, reverse=True)
    return Evidence(
        [used for used, _ in tables if used.rows],
        [one for one in changes if one.new.at <= nav.calculated_at and (one.old or one.new.removed)],
        [one for one in changes if one.new.at > nav.calculated_at],
    )


def _table(nav: Nav, source: Source, subjects: Mapping[str, set[Any]]) -> tuple[Used, list[Change]]:
    model, kind = source.model, get_args(get_type_hints(Inputs)[source.table])[0]
    where = lookups(model, kind)
    wanted = {field: subjects[name] for field, name in source.about.items()}
    rows = [
        row
        for row in getattr(nav.inputs, source.table)
        if (not wanted or any(getattr(row, field) in values for field, values in wanted.items()))
        and (not source.cited_days or row.date in subjects["days"])
    ]
    about = reduce(or_, (Q(**{f"{where[field]}__in": values}) for field, values in wanted.items()), Q())
    if issubclass(model, Decided):
        about &= Q(fund=None) | Q(fund__in={nav.fund_id, nav.fund.parent_id} - {None})
    elif model.fund_path == "fund":
        about &= Q(fund=nav.fund_id)
    if model.affects_from:
        about &= Q(**{f"{model.affects_from}__lte": nav.date})
    if source.cited_days:
        about &= Q(date__in=subjects["days"])
    if source.daily:
        about &= Q(date__gte=min((row.date for row in rows), default=nav.date - DAYS_UNREAD))

    key = {name: path for name, path in where.items() if path.partition("__")[0] in (model.key or ("id",))}
    standing, changes = {}, []
    for versions in _histories(model, about, key):
        changes += [Change(model, old, new) for old, new in zip([None, *versions], versions, strict=False)]
        known = [version for version in versions if version.at <= nav.calculated_at]
        if known and not known[-1].removed:
            standing[tuple(getattr(known[-1].row, f"key_{name}") or None for name in key)] = known[-1]
    if model.affects_from in where:
        rows.sort(key=lambda row: getattr(row, model.affects_from), reverse=True)
    matched = [(row, standing.get(tuple(getattr(row, name) or None for name in key))) for row in rows[:MOST_ROWS]]
    return Used(model, matched, len(rows)), changes


def _histories(model: Any, about: Q, key: Mapping[str, str]) -> Iterator[list[Version]]:
    """Each fact's versions, oldest first. Their rows carry the record's key as `key_…`."""
    keyed = {f"key_{name}": F(path) for name, path in key.items()}
    named = [field.name for field in model.input_fields() if field.is_relation]
    grouped: dict[Any, list[Any]] = defaultdict(list)
    if issubclass(model, Observed):
        for row in model.objects.filter(about).annotate(**keyed).select_related("added_by", "upload", *named):
            grouped[tuple(getattr(row, name) for name in keyed)].append(row)
        yield from (list(_observed(sorted(rows, key=lambda row: row.pk))) for rows in grouped.values())
        return
    # By id, so that a record which has since been pointed at something else shows that change too.
    past = model.history.filter(id__in=model.history.filter(about).values("id")).annotate(**keyed)
    for row in past.select_related("history_user", *named).order_by("history_id"):
        reason, removed = row.history_change_reason or "", row.history_type == "-"
        grouped[row.id].append(Version(row.history_date, row.history_user, reason, None, row, row.id, removed))
    yield from grouped.values()


def _added(row: Added, removed: bool = False) -> Version:
    return Version(row.added_at, row.added_by, row.reason, row.upload, row, row.pk, removed)


def _observed(rows: list[Observed]) -> Iterator[Version]:
    yield from map(_added, rows)
    if withdrawn_at := (last := rows[-1]).superseded_at:
        user, reason = withdrawal(last)
        yield Version(withdrawn_at, user, reason, None, last, last.pk, removed=True)


def _moving(line: Line) -> Q:
    """The operations that make up the line's balance."""
    kind, _colon, rest = line.key.partition(":")
    if kind in ("trade", "transit"):
        return Q(reference=rest) | Q(first_id=rest)
    if line.section is Section.FEES or kind == "fee":
        return Q(kind__in=ledger.ON_FEES)
    if line.section is Section.UNITS:
        return Q(kind__in=ledger.ON_UNITS)
    if line.contract:
        return Q(contract__code=line.contract)
    if line.security:
        return Q(security__code=line.security) | Q(derivative__code=line.security)
    return Q(account__code=line.account) | Q(to_account__code=line.account) if line.account else Q(pk=None)


def _operations(nav: Nav, line: Line) -> tuple[Used, list[Change]]:
    """From the journal, which never changes: stored inputs hold old operations only as balances."""
    journal = Operation.objects.filter(fund=nav.fund_id, date__lte=nav.date).select_related(*_NAMED_BY_OPERATION)
    entries = journal.filter(_moving(line), reverses=None)
    reversals = journal.filter(reverses__in=entries)
    cancelled = reversals.filter(added_at__lte=nav.calculated_at).values("reverses")
    counted = entries.filter(added_at__lte=nav.calculated_at).exclude(pk__in=cancelled)
    latest = list(counted[:MOST_ROWS])
    figures = records(journal.filter(pk__in=[row.pk for row in latest]), ledger.Operation, ["-date", "-id"])
    late = entries.filter(added_at__gt=nav.calculated_at)
    changes = [Change(Operation, None, _added(row)) for row in late[:MOST_ROWS]]
    changes += [Change(Operation, None, _added(row, removed=True)) for row in reversals[:MOST_ROWS]]
    return Used(Operation, list(zip(figures, map(_added, latest), strict=True)), counted.count()), changes
