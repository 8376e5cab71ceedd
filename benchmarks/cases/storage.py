"""What a sealed NAV takes in PostgreSQL: its inputs, result and seal, its index of lines, and their indexes."""

from collections.abc import Iterator

from django.db import connection

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.market import CALENDAR, NEW_YEAR, TODAY, person, seed_market
from benchmarks.measuring import Figure, check, scaled
from benchmarks.navs import calculated
from navsite.people.roles import Role
from valuation.nav import write_downs
from valuation.nav.approval import approve_all, awaiting
from valuation.nav.models import Nav, NavLine, Watch

DATES = 20


def _kilobytes() -> list[float]:
    """Without the dead rows of the drafts, whose room is used again."""
    sizes = []
    with connection.cursor() as cursor:
        for model in (Nav, NavLine, Watch):
            cursor.execute(f"VACUUM FULL {model._meta.db_table}")
            cursor.execute("SELECT pg_total_relation_size(%s)", [model._meta.db_table])
            sizes.append(cursor.fetchone()[0] / 1000)
    return sizes


def run(scale: float) -> Iterator[Figure]:
    holdings = scaled(300, scale)
    seed_market(NEW_YEAR)
    fund = mixed_fund("KEPT", seed_universe(holdings, NEW_YEAR), NEW_YEAR, CALENDAR.shift(TODAY, 1 - DATES))
    chief, empty = person(Role.CHIEF_ACCOUNTANT), _kilobytes()
    calculated(fund)
    drafts = list(awaiting(chief, TODAY))
    ticked = [found.tick for draft in drafts for found in write_downs.of_nav(draft)]
    sealed = approve_all(chief, [draft.fingerprint for draft in drafts], ticked=ticked)
    check(len(sealed.approved) == DATES, f"Not all were approved: {sealed.refusals}")
    own, lines, watch = ((after - before) / DATES for before, after in zip(empty, _kilobytes(), strict=True))
    whole = own + lines + watch
    yield Figure(
        f"Storing a sealed {holdings}-holding NAV with its inputs",
        "200 KB",
        f"{whole:.0f} KB, of which {lines:.0f} KB is the index of its lines",
        whole <= 200,
    )
