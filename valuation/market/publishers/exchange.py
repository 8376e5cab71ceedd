"""Which of our tables each block of an ISS reply feeds."""

from collections.abc import Callable

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.tables.sheets import Document
from navsite.text import Message, Refusal
from valuation.market.publishers import closing, curve, history, schedules
from valuation.market.publishers.iss import Block, cursor, read_blocks, rows_of
from valuation.market.publishers.known import Known

#: By the name of the block that marks a kind of reply. Each is given all the reply's blocks.
REPLIES: dict[str, Callable[[Place, dict[str, Block], Known], list[Extract]]] = {
    "history": history.read,
    "params": curve.read,
    "secstats": closing.read_statistics,
    "marketdata": closing.read_snapshot,
    "coupons": schedules.read_schedule,
    "amortizations": schedules.read_schedule,
    "dividends": schedules.read_dividends,
}


def read(document: Document, known: Known) -> list[Extract] | None:
    blocks = read_blocks(document)
    if not blocks:
        return None
    if not has_rows(blocks):
        raise Refusal("This reply of the exchange has no rows.")
    readers = dict.fromkeys(reader for name, reader in REPLIES.items() if name in blocks)
    if not readers:
        raise Refusal("This reply of the exchange holds nothing that is kept here: {blocks}.", blocks=", ".join(blocks))
    extracts = [extract for reader in readers for extract in reader(document.place, blocks, known)]
    if "history" in blocks:
        extracts[0].notes += _history_notes(blocks, extracts[0])
    return extracts


def has_rows(blocks: dict[str, Block]) -> bool:
    return any(block.rows for name, block in blocks.items() if not name.endswith((".cursor", ".dates", "dataversion")))


def _history_notes(blocks: dict[str, Block], extract: Extract) -> list[Message]:
    notes, count = [], len(rows_of(blocks, "history"))
    if (page := cursor(blocks, "history")) and page[1] > count:
        rows = {"first": page[0] + 1, "last": page[0] + count, "total": page[1]}
        notes.append(Message("This page has rows {first:n}–{last:n} of {total:n}. Load the other pages too.", **rows))
    if extract.table == "quotes" and extract.rows:
        notes.append(
            Message(
                "History has no bid or offer. The price checks that need them fail unless each day's "
                "session statistics (secstats) are loaded too."
            )
        )
    return notes
