"""A fund's stored facts, each read once for a run of dates."""

import datetime as dt
from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import chain, groupby
from operator import attrgetter
from typing import Any, TypeVar

from django.db.models import Q

from funds.models import Fund, RulesetVersion
from funds.models.rulesets import versions_of
from navsite.facts.base import Fact
from navsite.facts.records import lookups, records
from navsite.records import Record
from valuation.engine.facts.market import Listing
from valuation.market.models.calendar import calendar_exceptions
from valuation.market.venues import listings

T = TypeVar("T")
R = TypeVar("R", bound=Record)

#: How many days' facts are held at a time.
READ_AHEAD = dt.timedelta(31)
_EVERYTHING = Q()


class Shelf:
    """What it gives for a date does not depend on what it was asked before, or on how far ahead it has read.

    It sees no change made after a read: keep it for one run, whose changes were counted before it began.
    """

    def __init__(self, fund: Fund, last: dt.date) -> None:
        self.fund, self._last = fund, last
        self.date = self.first = self.through = dt.date.min
        self._known: dict[Hashable, Any] = {}

    def turn_to(self, date: dt.date) -> None:
        if not self.first <= date <= self.through:
            self.first, self.through = date, max(date, min(date + READ_AHEAD, self._last))
            self._known.clear()
        self.date = date

    def once(self, name: Hashable, read: Callable[[], T]) -> T:
        if name not in self._known:
            self._known[name] = read()
        return self._known[name]

    def versions(self) -> list[RulesetVersion]:
        return self.once("versions", lambda: versions_of(self.fund.pk))

    def calendar(self) -> dict[int, tuple[dt.date, ...]]:
        return self.once("calendar", calendar_exceptions)

    def rows(
        self,
        model: type[Fact],
        kind: type[R],
        since: dt.date = dt.date.min,
        /,
        *,
        only: Q = _EVERYTHING,
        order: Sequence[str] = (),
        hint: Q = _EVERYTHING,
        **among: Collection[Any],
    ) -> tuple[R, ...]:
        """The rows in force that can matter on the date: of this fund, if they have one, and dated from `since`.

        `among` names at most one of the record's fields and the values that it may have, which then order the rows.
        `hint` leads the query to an index, and must leave out no row.
        """
        [(field, values)] = among.items() or [("", [""])]
        read: dict[Any, tuple[dt.date, Sequence[R]]] = self.once((model, field, only), dict)
        if unread := {value for value in values if value not in read or read[value][0] > since}:
            wanted = Q(**{f"{lookups(model, kind)[field]}__any": unread}) if field else _EVERYTHING
            found = self._read(model, kind, since, only & wanted & hint, order)
            read.update(dict.fromkeys(unread, (since, ())))
            key = attrgetter(field) if field else lambda row: ""
            read.update((value, (since, list(rows))) for value, rows in groupby(sorted(found, key=key), key))
        rows = chain.from_iterable([read[value][1] for value in sorted(set(values))])
        if not model.affects_from:
            return tuple(rows)
        day, date = attrgetter(model.affects_from), self.date
        return tuple([row for row in rows if since <= day(row) <= date])

    def _read(self, model: type[Fact], kind: type[R], since: dt.date, which: Q, order: Sequence[str]) -> tuple[R, ...]:
        if model.fund_path == "fund":
            which &= Q(fund=self.fund.pk)
        if model.affects_from:
            which &= Q(**{f"{model.affects_from}__range": (since, self.through)})
        return records(model.current().filter(which), kind, order)

    def listings(self, codes: Collection[str], through: dt.date) -> list[Listing]:
        """The venues on which each security has had a quote row."""
        read: dict[str, list[tuple[Listing, dt.date]]] = self.once("listings", dict)
        if unread := [code for code in codes if code not in read]:
            read.update((code, []) for code in unread)
            for code, venue, first in listings(unread):
                read[code].append((Listing(code, venue), first))
        return [listing for code in sorted(codes) for listing, first in read[code] if first <= through]
