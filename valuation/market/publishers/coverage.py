"""Which securities, boards and days one of the exchange's files speaks for."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from valuation.market.publishers import boards
from valuation.market.publishers.iss import Values

#: As many as are sure to fit in a spreadsheet's cell.
_MOST_TICKERS = 1000


def board_days(
    place: Place, rows: Iterable[tuple[int, Any, Values]], *, whole: bool, page: tuple[int, int, int] | None = None
) -> Extract:
    """Each row comes with its day. `whole`: no page is missing. `page`: else its first and last row, and the total.

    A reply about one security is never the whole of its board. Only main boards' tickers are kept.
    """
    found: dict[tuple[Any, str], list[tuple[int, str]]] = defaultdict(list)
    for number, day, row in rows:
        if (board := row.get("BOARDID")) and (ticker := row.get("SECID")):
            found[day, board].append((number, ticker.upper()))
    whole = whole and len({ticker for named in found.values() for _, ticker in named}) > 1
    about: dict[str, Any] = {"venue": boards.VENUE, "whole": "yes" if whole else "no"}
    if page and len({day for day, _ in found}) == 1:
        about |= dict(zip(("first_row", "last_row", "total_rows"), page, strict=True))
    extract = Extract(place, "board_days")
    for (day, board), named in found.items():
        tickers = sorted({ticker for _, ticker in named})
        for start in range(0, len(tickers), _MOST_TICKERS):
            names = tickers[start : start + _MOST_TICKERS]
            part = names[0] if len(names) == 1 else f"{names[0]} – {names[-1]} ({len(names)})"
            kept = " ".join(names) if boards.is_main({"BOARDID": board}) else None
            extract.rows.append((named[0][0], about | {"date": day, "board": board, "part": part, "tickers": kept}))
    return extract
