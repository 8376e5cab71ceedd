"""A company on the last day of a year of NAVs, half-way through closing it."""

import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

from django.db import connection, transaction

from benchmarks.data.funds import deposits_among, mixed_fund, seed_universe
from benchmarks.data.market import CALENDAR, NEW_YEAR, TODAY, person, seed_market, working_days
from benchmarks.data.tables import ids, put
from benchmarks.navs import calculated
from funds.models import Account, Fund
from funds.statements.models import AccountBalance
from funds.sums import balances_on
from navsite.people.models import User
from navsite.people.roles import Role
from valuation.nav import seals
from valuation.nav.models import Nav, NavLine

LARGE, SMALL = 300, 30
#: One fund in so many is large. The first is.
LARGE_ONE_IN = 20


def seed_year_of_navs(count: int) -> list[Fund]:
    """Today's NAVs are calculated, and every other one is approved. The year's earlier ones are copies of them."""
    draw, funds = random.Random(3), []
    with _unchecked():
        seed_market(NEW_YEAR)
        places = seed_universe(3 * LARGE, NEW_YEAR)
        for number in range(count):
            size = SMALL if number % LARGE_ONE_IN else LARGE
            funds.append(mixed_fund(f"F{number:03}", draw.sample(places, size - deposits_among(size)), NEW_YEAR, TODAY))
    _run("ANALYZE")
    put(AccountBalance, "fund account date closing", chain.from_iterable(list(map(_statements, funds))))
    navs, chief = [calculated(fund) for fund in funds], person(Role.CHIEF_ACCOUNTANT, "approver")
    with _unchecked(), _indexed_afterwards():
        _copy_back(funds[::LARGE_ONE_IN], chief)
    for nav in navs[1::2]:
        with transaction.atomic():
            seals.seal(chief, nav, seals.change_counts(nav.fund_id)(TODAY))
    return funds


def _statements(fund: Fund) -> list[tuple[object, ...]]:
    """Today's from its bank, which the board holds against the books."""
    cash = balances_on(fund.pk, TODAY).cash
    return [(fund.pk, pk, TODAY, cash[code]) for code, pk in ids(Account, fund=fund).items()]


def _run(sql: str, **parameters: Any) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters or None)


@contextmanager
def _unchecked() -> Iterator[None]:
    """Seeding spares itself the foreign keys' checks and the triggers."""
    _run("SET session_replication_role = replica")
    yield
    _run("RESET session_replication_role")


@contextmanager
def _indexed_afterwards() -> Iterator[None]:
    with connection.schema_editor() as editor:
        for index in NavLine._meta.indexes:
            editor.remove_index(NavLine, index)
        yield
        for index in NavLine._meta.indexes:
            editor.add_index(NavLine, index)


def _columns(model: type[Nav] | type[NavLine], **changed: str) -> tuple[str, str]:
    """For INSERT and for SELECT: each column as it is in `original`, unless it is changed."""
    names = [field.column for field in model._meta.fields if not field.primary_key]
    return ", ".join(names), ", ".join(changed.get(name, f"original.{name}") for name in names)


def _copy_back(large: Sequence[Fund], chief: User) -> None:
    """Each has its totals and index of lines, is approved, and was signed by the depositary.

    Packed inputs and results are stored out of the row and read only when that NAV is opened. They are copied for
    the large funds' yesterday alone, which the bridge compares with.
    """
    packed = {
        name: f"CASE WHEN day = %(yesterday)s AND fund_id = ANY(%(large)s) THEN {name} ELSE '' END"
        for name in ("packed_inputs", "packed_result")
    }
    packed["packed_carried"] = "CASE WHEN day = %(yesterday)s THEN packed_carried ELSE '' END"
    days = working_days(NEW_YEAR, CALENDAR.shift(TODAY, -1))
    names, values = _columns(Nav, date="day", **packed)
    _run(
        f"INSERT INTO nav_nav ({names}) SELECT {values} FROM unnest(%(days)s) day, nav_nav original ORDER BY day",
        days=days,
        yesterday=days[-1],
        large=[fund.pk for fund in large],
    )
    names, values = _columns(NavLine, nav_id="copied.id")
    _run(
        f"INSERT INTO nav_navline ({names}) SELECT {values} FROM nav_nav copied "
        "JOIN nav_nav today ON today.fund_id = copied.fund_id AND today.date = %(today)s "
        "JOIN nav_navline original ON original.nav_id = today.id WHERE copied.date < %(today)s",
        today=TODAY,
    )
    _run(
        "UPDATE nav_nav SET state = 'approved', approved_at = now(), approved_by_id = %(chief)s, seal = inputs_digest, "
        "seal_number = array_position(%(days)s, date) WHERE date < %(today)s",
        chief=chief.pk,
        days=days,
        today=TODAY,
    )
    _run("INSERT INTO reconciliation_standing (nav_id, state) SELECT id, 'signed' FROM nav_nav WHERE seal <> ''")
