"""Which of our tables each block of an ISS reply feeds."""

from collections.abc import Callable

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.publishers import curve, history
from valuation.market.publishers.iss import Block, read_blocks
from valuation.market.publishers.known import Known

#: By the name of the block that marks a kind of reply. Each is given all the reply's blocks.
REPLIES: dict[str, Callable[[Place, dict[str, Block], Known], list[Extract]]] = {
    "history": history.read,
    "params": curve.read,
}


def read(document: Document, known: Known) -> list[Extract] | None:
    blocks = read_blocks(document)
    if not blocks:
        return None
    if not any(block.rows for name, block in blocks.items() if not name.endswith((".cursor", ".dates", "dataversion"))):
        raise Refusal("This reply of the exchange has no rows.")
    readers = [reader for name, reader in REPLIES.items() if name in blocks]
    if not readers:
        raise Refusal("This reply of the exchange holds nothing that is kept here: {blocks}.", blocks=", ".join(blocks))
    return [extract for reader in readers for extract in reader(document.place, blocks, known)]
