"""A bond's accrued coupon and face, which come with its trading results."""

import datetime as dt
from collections import defaultdict
from typing import Any

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from valuation.market.publishers import boards
from valuation.market.publishers.iss import Values, currency, number_of
from valuation.market.publishers.known import Listed


class BondDays:
    """One row for a bond's day. A board in its own currency is preferred, and any figure to an idle board's zero."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self._best: dict[tuple[str, Any], tuple[tuple[bool, ...], int, dict[str, Any]]] = {}

    def add(
        self,
        number: int,
        row: Values,
        security: Listed,
        day: Any,
        accrued: str | None,
        face: str | None,
        converted_on: dt.date | None = None,
    ) -> None:
        board, amount, figures = boards.trading_currency(row), number_of(accrued), dict[str, Any]()
        own = board == security.currency
        if amount is not None and amount >= 0:
            figures = {"accrued": amount, "currency": None, "converted_on": None}
            figures |= {"currency": board, "converted_on": converted_on} if amount and not own else {}
        if (size := number_of(face)) and size > 0 and currency(row.get("FACEUNIT")) in (None, security.currency):
            figures["face_value"] = size
        firm = bool(amount) or (amount is not None and bool(number_of(row.get("NUMTRADES"))))
        rank, key = (firm, bool(amount), amount is not None, own), (security.code, day)
        if figures and (key not in self._best or rank > self._best[key][0]):
            self._best[key] = rank, number, {"security": security.code, "date": day} | figures

    def extracts(self, *, provisional: bool = False) -> list[Extract]:
        """By the figures that they have, so that a blank wipes out nothing.

        Provisional ones replace nothing, and nor does an idle board's zero.
        """
        found: dict[tuple[tuple[str, ...], bool], list[tuple[int, Any]]] = defaultdict(list)
        for (firm, *_), number, values in self._best.values():
            found[tuple(values), provisional or ("accrued" in values and not firm)].append((number, values))
        return [Extract(self.place, "bond_days", rows, fills_gaps=weak) for (_, weak), rows in found.items()]
