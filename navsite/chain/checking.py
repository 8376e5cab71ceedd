"""Holding the books against the chain, and the chain against itself and against heads kept elsewhere."""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.db import connection, models, transaction
from django.db.models.expressions import RawSQL

from navsite.chain.covered import COVERED, Covered
from navsite.chain.heads import place_links
from navsite.chain.models import COMMON, HEADS, Link
from navsite.chain.triggers import SETTINGS, digest_of
from navsite.database import catalogue
from navsite.text import Message

#: Of one kind in one table. The rest are counted.
MOST_NAMED = 100


class Break(NamedTuple):
    #: A fund's id, or `COMMON`.
    chain: int
    message: Message


def breaks(fund_ids: Collection[int] | None = None, heads: Collection[str] = ()) -> list[Break]:
    """In these funds' books, or with None in all. People may go on working: everything is read as of one instant."""
    chains, outermost = None if fund_ids is None else list(fund_ids), not connection.in_atomic_block
    with transaction.atomic(), connection.cursor() as cursor:
        if outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        else:
            place_links()
        cursor.execute("".join(f"SET LOCAL {setting};" for setting in SETTINGS))
        tables = catalogue.tables()
        in_rows = (found for covered in COVERED for found in _in_rows(covered, tables[covered.table], chains))
        return [*_in_links(chains, heads), *in_rows]


def _in_links(chains: list[int] | None, heads: Collection[str]) -> Iterator[Break]:
    links = Link.objects.all() if chains is None else Link.objects.filter(chain__in=[COMMON, *chains])
    taken_in = {
        digest.hex(): chain
        for link in links.filter(table=HEADS).iterator()
        for chain, digest in zip(link.row_ids, link.row_digests, strict=False)
        if chains is None or chain in chains
    }
    unseen, last = set(heads), None
    for link in links.order_by("chain", "number").iterator(200):
        number, digest = (last.number or 0, last.digest) if last and last.chain == link.chain else (0, "")
        if link.number != number + 1:
            yield Break(link.chain, Message("The chain breaks after link {number}: links are gone.", number=number))
        elif link.digest != link.digest_after(digest):
            yield Break(link.chain, Message("Link {number} of the chain has been altered.", number=link.number))
        unseen.discard(link.digest)
        taken_in.pop(link.digest, None)
        last = link
    for chain in sorted(set(taken_in.values())):
        yield Break(chain, Message("The chain has been cut short or rewritten since its head was last taken."))
    for head in sorted(unseen):
        lost = Message(
            "The head {head} is not in the chain: the books have been rewritten, or restored to an earlier time, "
            "or it is the head of other books.",
            head=head,
        )
        yield Break(COMMON, lost)


def _in_rows(covered: Covered, columns: list[str], chains: list[int] | None) -> Iterator[Break]:
    asked = {"table": covered.table, "columns": columns, "chains": chains}
    wanted = "(%(chains)s::bigint[] IS NULL OR {} = ANY(%(chains)s::bigint[]))".format
    linked = f"""
        WITH links AS MATERIALIZED (
            SELECT chain, row_ids, row_digests,
                ARRAY(SELECT unnest(%(columns)s::text[]) EXCEPT SELECT unnest(columns)) AS later
            FROM chain_link WHERE "table" = %(table)s AND {wanted("chain")}
        ),
        linked AS (SELECT chain, later, unnest(row_ids) AS row_id, unnest(row_digests) AS row_digest FROM links)
    """
    differing = f"""
        {linked} SELECT linked.chain, coalesce(({covered.known_as})::text, row_id::text), t.id IS NULL AS gone
        FROM linked LEFT JOIN {covered.table} t ON t.id = row_id
        WHERE t.id IS NULL OR row_digest IS DISTINCT FROM {digest_of("to_jsonb(t) - later")}
            OR ({covered.holds}) IS FALSE OR t.id = ANY(%(filled)s::bigint[])
        ORDER BY row_id
    """
    own = f"coalesce({covered.fund}, {COMMON})"
    unlinked = f"""
        {linked} SELECT {own}, ({covered.known_as})::text FROM {covered.table} t
        WHERE {covered.finished} AND {wanted(own)} AND NOT EXISTS (SELECT FROM linked WHERE row_id = t.id)
        ORDER BY t.id
    """
    label = Message(covered.label)
    with connection.cursor() as cursor:
        cursor.execute(differing, asked | {"filled": _filled_later(covered)})
        found = cursor.fetchall()
        cursor.execute(unlinked, asked)
        added = cursor.fetchall()
    for rows, what in (
        ([row[:2] for row in found if not row[2]], Message("it is not as it was recorded")),
        ([row[:2] for row in found if row[2]], Message("it has been deleted")),
        (added, Message("it was added behind the guards, and is not in the chain")),
    ):
        for chain, number in rows[:MOST_NAMED]:
            yield Break(chain, Message("{label} № {number}: {what}.", label=label, number=number, what=what))
        if more := len(rows[MOST_NAMED:]):
            yield Break(COMMON, Message("{label}, and {count:n} more: {what}.", label=label, count=more, what=what))


def _filled_later(covered: Covered) -> list[int]:
    """The rows that have anything but its default in a column which their table got after they were written."""
    if covered.only:
        return []
    [model] = (model for model in apps.get_models() if model._meta.db_table == covered.table)
    layouts = Link.objects.filter(table=covered.table).order_by().values_list("columns", flat=True).distinct()
    found: list[int] = []
    for field in model._meta.fields:
        if any(field.column not in columns for columns in layouts) and (blank := _as_added(field)):
            older = 'SELECT unnest(row_ids) FROM chain_link WHERE "table" = %s AND %s <> ALL(columns)'
            rows = model._base_manager.filter(pk__in=RawSQL(older, [covered.table, field.column]))
            found += rows.exclude(blank).order_by().values_list("pk", flat=True)
    return found


def _as_added(field: Any) -> models.Q | None:
    """What adding the field put in the rows that were there; None if that cannot be known."""
    default = field.db_default if field.has_db_default() else field.default
    if default is None or (default is models.NOT_PROVIDED and field.null):
        return models.Q(**{f"{field.attname}__isnull": True})
    if default in (models.NOT_PROVIDED, list, dict):
        default = field.get_default()
    unknown = default is None or callable(default) or hasattr(default, "resolve_expression")
    return None if unknown else models.Q(**{field.attname: default})
