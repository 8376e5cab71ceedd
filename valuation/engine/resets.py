"""A floating coupon's resets: on which days a bond's expected payments changed, and to what."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise

from funds.ledger.securities import BondEvent, BondEventKind, Security
from valuation.engine.bonds import Flows, events_of, schedule, schedule_of
from valuation.engine.book import Book, remembered


@remembered
def _coupons(book: Book, code: str) -> list[BondEvent]:
    found = (row for row in events_of(book).get(code, ()) if row.kind is BondEventKind.COUPON)
    return sorted(found, key=lambda row: row.date)


def _floats(coupons: list[BondEvent]) -> bool:
    """A schedule with every coupon and no date of fixing was known whole from the issue."""
    return any(row.fixed_on or not row.is_fixed for row in coupons)


def _repeats(earlier: BondEvent, coupon: BondEvent) -> bool:
    return coupon.amount == earlier.amount if coupon.rate is None else coupon.rate == earlier.rate


def _known_from(coupons: list[BondEvent]) -> dict[dt.date, dt.date]:
    """By a fixed coupon's date. An undated one is known with the one that it repeats, or else from its start."""
    known = {coupons[0].date: dt.date.min}
    for earlier, row in pairwise(coupons):
        if row.is_fixed:
            together = known.get(earlier.date) if _repeats(earlier, row) else None
            known[row.date] = row.fixed_on or together or earlier.date
    return known


def expected_flows(book: Book, security: Security, start: dt.date) -> Iterator[tuple[dt.date, Flows]]:
    """The payments to maturity as they were expected on `start`, and again on each reset up to the NAV date."""
    code, coupons = security.code, _coupons(book, security.code)
    if not _floats(coupons):
        yield start, schedule(book, code).flows(start, to_maturity=True)
        return
    known, expected = _known_from(coupons), None
    resets = (max(known[row.date], earlier.date) for earlier, row in pairwise(coupons) if row.is_fixed)
    others = [row for row in events_of(book)[code] if row.kind is not BondEventKind.COUPON]
    for day in (start, *sorted({day for day in resets if start < day <= book.date})):
        seen = [row if known.get(row.date, day) <= day else row.unfixed() for row in coupons]
        flows = schedule_of(book, security, [*seen, *others]).flows(day, to_maturity=True)
        if expected is None or expected.amounts[-len(flows.amounts) :] != flows.amounts:
            yield day, (expected := flows)


def undated_step(book: Book, code: str, since: dt.date) -> dt.date | None:
    """The first coupon that changes the rate after `since`, in a schedule that is taken as known from the issue."""
    coupons = _coupons(book, code)
    if _floats(coupons):
        return None
    rated = pairwise(row for row in coupons if row.rate is not None)
    return next((row.date for earlier, row in rated if earlier.date > since and row.rate != earlier.rate), None)
