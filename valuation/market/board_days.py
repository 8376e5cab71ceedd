"""What the exchange's files for a run of days cover, taken together."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import chain
from typing import Any

from valuation.market.models import BoardDay
from valuation.market.publishers.boards import VENUE, is_negotiated

_FIELDS = ("date", "board", "tickers", "whole", "first_row", "last_row", "total_rows")


class Files:
    """Those of one day."""

    def __init__(self, rows: list[Any]) -> None:
        self._rows = rows

    @cached_property
    def _named(self) -> dict[str, set[str]]:
        named = defaultdict(set)
        for row in self._rows:
            named[row.board].update(row.tickers.split())
        return named

    def boards_naming(self, names: Collection[str]) -> set[str]:
        return {board for board, tickers in self._named.items() if not tickers.isdisjoint(names)}

    @cached_property
    def on_several_boards(self) -> set[str]:
        counts = Counter(chain.from_iterable(self._named.values()))
        return {ticker for ticker, count in counts.items() if count > 1}

    @property
    def has_negotiated(self) -> bool:
        return any(is_negotiated({"BOARDID": row.board}) for row in self._rows)

    @cached_property
    def whole_boards(self) -> set[str]:
        """The pages of one reply, which may have come in different imports, are known by their total."""
        replies = defaultdict(list)
        for row in self._rows:
            if row.total_rows and row.first_row and row.last_row:
                replies[row.total_rows].append(row)
        paged = (row for total, pages in replies.items() if _reach(pages) >= total for row in pages)
        return {row.board for row in (*paged, *(row for row in self._rows if row.whole))}


def _reach(pages: Iterable[Any]) -> int:
    """The last row before the first that no page has."""
    reached = 0
    for first, last in sorted((page.first_row, page.last_row) for page in pages):
        if first <= reached + 1:
            reached = max(reached, last)
    return reached


def files_by_day(first: dt.date, last: dt.date) -> dict[dt.date, Files]:
    days = defaultdict(list)
    stored = BoardDay.current().filter(venue=VENUE, date__range=(first, last)).order_by("date")
    for row in stored.values_list(*_FIELDS, named=True):
        days[row.date].append(row)
    return {day: Files(rows) for day, rows in days.items()}
