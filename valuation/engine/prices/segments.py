"""Proposing analogues: bonds of the same sector, rating group and term, widened by term and then by rating."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.securities.steps import AnaloguesStep
from navsite.money import r2
from navsite.reasons import Missing
from navsite.text import N_, Labelled
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.market.spreads import bond_group
from valuation.engine.prices.analogues import Sector, is_outstanding, sector_of
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.priced import accrued_on, point


class Likeness(Labelled):
    """From the closest to the loosest."""

    SAME = "same", N_("Sector, rating group and term")
    ANY_TERM = "any_term", N_("Sector and rating group")
    SECTOR = "sector", N_("Sector only")
    NONE = "none", N_("Another sector")


class Segment(NamedTuple):
    sector: Sector
    group: str
    #: To the offer or the maturity, and which of the ruleset's bands that falls in.
    days: int
    band: int

    @property
    def years(self) -> Decimal:
        return r2(Decimal(self.days) / 365)

    def likeness(self, other: "Segment") -> Likeness:
        if self.sector is not other.sector:
            return Likeness.NONE
        if self.group != other.group:
            return Likeness.SECTOR
        return Likeness.SAME if self.band == other.band else Likeness.ANY_TERM


class Candidate(NamedTuple):
    bond: Security
    segment: Segment
    likeness: Likeness
    price: Decimal | None
    yield_: Decimal | None = None


def segment_of(book: Book, bond: Security) -> Segment:
    rules, days = book.rules.securities, (schedule(book, bond.code).horizon(book.date) - book.date).days
    return Segment(
        sector=sector_of(book, bond),
        group=bond_group(book, bond).group.name if rules.spreads else "",
        days=days,
        band=bisect_left(sorted(years * 365 for years in rules.analogue_terms), days),
    )


def analogue_step(book: Book, bond: Security) -> AnaloguesStep | None:
    return next((step for step in class_of(book, bond).all_steps() if isinstance(step, AnaloguesStep)), None)


def _with_yields(book: Book, found: list[Candidate]) -> list[Candidate]:
    from valuation.engine.discounting_arrays import Schedules  # brings in numpy

    streams = {}
    for row in found:
        with suppress(Missing):
            if row.price:
                dirty = row.price * point(book, row.bond) + accrued_on(book, row.bond, book.date)
                streams[row.bond.code] = dirty, schedule(book, row.bond.code).flows(book.date).payments
    schedules = Schedules([payments for _, payments in streams.values()])
    rates = schedules.yields(book.date, [dirty for dirty, _ in streams.values()])
    known = {code: r2(Decimal(rate)) for code, rate in zip(streams, rates, strict=True) if math.fabs(rate) < 1e9}
    return [row._replace(yield_=known.get(row.bond.code)) for row in found]


def compared(book: Book, bond: Security, prices: Mapping[str, Decimal]) -> list[Candidate]:
    """The book's other outstanding bonds, the most alike first: then the issuer's own, then the nearest in term."""
    own, found = segment_of(book, bond), []
    for other in book.inputs.securities:
        with suppress(Missing):  # one whose terms are incomplete cannot be an analogue
            if other is not bond and other.currency == bond.currency and is_outstanding(book, other):
                segment = segment_of(book, other)
                found.append(Candidate(other, segment, own.likeness(segment), prices.get(other.code)))

    def closeness(row: Candidate) -> tuple[int, bool, int, str]:
        apart = abs(row.segment.days - own.days)
        return list(Likeness).index(row.likeness), row.bond.issuer != bond.issuer, apart, row.bond.code

    return _with_yields(book, sorted(found, key=closeness))


def proposed(candidates: list[Candidate], least: int) -> list[Candidate]:
    """Those with a yield in the narrowest segment that has `least` of them, or else in the whole sector."""
    found: list[Candidate] = []
    for likeness in (Likeness.SAME, Likeness.ANY_TERM, Likeness.SECTOR):
        if len(found) < least:
            found += [row for row in candidates if row.likeness is likeness and row.yield_ is not None]
    return found
