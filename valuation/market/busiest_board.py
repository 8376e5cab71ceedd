"""A day's quote comes whole from one board: the one with most trades, or on a tie in the security's own currency."""

from collections import Counter

from django.db import connection

from navsite.imports.staging import Stage
from navsite.text import N_

QUIETER = N_("another board was busier")


def _has_results(row: str) -> str:
    figures = ", ".join(f"{row}.{name}" for name in ("trades", "volume", "value", "close", "waprice", "market_price2"))
    return f"(num_nonnulls({figures}) > 0)"


def _rank(row: str) -> str:
    return f"ROW({_has_results(row)}, coalesce({row}.trades, 0), {row}.currency = '', {row}.board)"


def keep_busiest(stage: Stage) -> None:
    """Among the exchange's staged rows and the stored quote, in whatever files and order they came."""
    published = [at for at, part in enumerate(stage.parts) if part.published and "board" in part.columns]
    if not published:
        return
    same_day = "s._part = ANY (%(parts)s) AND (s.security_id, s.venue, s.date) = (o.security_id, o.venue, o.date)"
    stored = f"{stage.table} o WHERE {same_day} AND o.superseded_at IS NULL"
    busiest = (
        "SELECT DISTINCT ON (security_id, venue, date) * FROM staged WHERE _part = ANY (%(parts)s) "
        f"ORDER BY security_id, venue, date, {_rank('staged')} DESC"
    )
    # A stored quote with no board is told apart by its currency, and stands if it has results but no count of trades.
    elsewhere = "CASE o.board WHEN '' THEN o.currency <> s.currency ELSE o.board <> s.board END"
    stands = f"({_rank('o')} > {_rank('s')} OR o.board = '' AND o.trades IS NULL AND {_has_results('o')})"
    of_board = sum(bit for name, bit in stage.bits.items() if not name.startswith("negotiated_"))
    results = of_board - stage.bits["bid"] - stage.bits["offer"]
    with connection.cursor() as cursor:

        def run(sql: str) -> list[int]:
            cursor.execute(f"{sql} RETURNING s._part", {"parts": published})
            return [part for (part,) in cursor.fetchall()]

        cursor.execute("ANALYZE staged (_part, security_id, venue, date)")
        dropped = run(f"DELETE FROM staged s USING ({busiest}) o WHERE {same_day} AND o.board <> s.board")
        dropped += run(f"DELETE FROM staged s USING {stored} AND {elsewhere} AND {stands}")
        # Another board's figures all go, and so do another ticker's.
        # First results fill a quote that had only a bid, an offer or negotiated deals.
        renamed = "o.published_as NOT IN ('', s.published_as)"
        replaced = f"{renamed} OR {elsewhere} AND (o.board <> '' OR {_has_results('o')})"
        run(
            f"UPDATE staged s SET _firm = _firm | CASE WHEN {replaced} THEN {of_board} ELSE _given & {results} END "
            f"FROM {stored} AND ({renamed} OR {elsewhere} OR {_has_results('s')} AND NOT {_has_results('o')})"
        )
    for at, count in Counter(dropped).items():
        stage.parts[at].skipped[QUIETER] += count
