"""A bond's schedule: its face, coupons, accrued coupon and remaining flows, all per bond."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import Accrual, BondEvent, BondEventKind, IndexedFace, Security, repayments
from navsite.dates import DAY, add_months
from navsite.money import HUNDRED, ONE, ZERO, r2
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.discounting import Payments
from valuation.engine.facts.market import BondDay
from valuation.engine.market import fx
from valuation.engine.market.trading_days import last_regular_day
from valuation.engine.second_opinion import FACE_TAKEN, Converter, SecondOpinion

BY_PERIOD = Phrase(
    "bond.accrued_by_period",
    "Accrued coupon: {coupon:n} × {elapsed} / {days} days from {start:date} = {accrued:money}.",
)
BY_RATE = Phrase(
    "bond.accrued_by_rate",
    "Accrued coupon: {face:n} × {rate:n6}% × {elapsed} days from {start:date} / {year} = {accrued:money}.",
)
NO_FACE = Phrase("bond.no_face", "The face value of {security} is not entered.", fix="securities")
NO_INDEXED_FACE = Phrase(
    "bond.no_indexed_face", "The indexed face of {security} on {day:date} is not loaded.", fix="indexed_faces"
)
NO_START = Phrase(
    "bond.no_start", "The issue date of {security}, which starts its first coupon, is not entered.", fix="securities"
)
NO_COUPON = Phrase(
    "bond.no_coupon",
    "The coupon of {security} due on {day:date} has no amount, and no rate is known.",
    fix="bond_events",
)
CUT_SHORT = Phrase("bond.cut_short", "The schedule of {security} does not reach its maturity.", fix="bond_events")
COUPONS_END = Phrase(
    "bond.coupons_end", "The next coupon of the perpetual bond {security} is not entered.", fix="bond_events"
)
NO_MATURITY = Phrase("bond.no_maturity", "{security} is perpetual, so it cannot be held to maturity.", fix="judgements")
PERPETUAL = Phrase(
    "bond.perpetual",
    "It is perpetual and has no offer. Its coupons are carried on at the last known rate, and its face is taken as "
    "repaid on {day:date}.",
)

_COUPON = BondEventKind.COUPON


class Flows(NamedTuple):
    """Payments by date, as columns. The last date is the offer or the maturity."""

    dates: list[dt.date]
    amounts: list[Decimal]
    #: The repayments of face among them.
    principal: list[tuple[dt.date, Decimal]]
    #: What had to be assumed for the payments to have an end.
    assumed: tuple[Reason, ...] = ()

    @property
    def payments(self) -> Payments:
        return Payments(self.dates, self.amounts)

    def from_day(self, day: dt.date) -> list[tuple[int, Decimal]]:
        """As days from `day` and amounts."""
        return [((date - day).days, amount) for date, amount in zip(self.dates, self.amounts, strict=True)]


class Period(NamedTuple):
    """The coupon period that holds a day."""

    start: dt.date
    end: dt.date
    #: Calendar days from its start to that day.
    elapsed: int
    amount: Decimal | None
    rate: Decimal | None

    @property
    def fixed(self) -> bool:
        return self.amount is not None or self.rate is not None


def days_360(start: dt.date, end: dt.date) -> int:
    return (end.year - start.year) * 360 + (end.month - start.month) * 30 + min(end.day, 30) - min(start.day, 30)


def has_grown(security: Security, published: Sequence[BondDay]) -> bool:
    """Whether the exchange shows a face above the original one."""
    face = security.face_value
    return bool(face) and any(row.face_value and face and r2(row.face_value) > r2(face) for row in published)


class Schedule:
    """`known_on` is the day whose indexed face stands for all later ones.

    `published` are the exchange's figures. On a day off its face is that of the day which `last_traded` gives.
    """

    def __init__(
        self,
        security: Security,
        events: Sequence[BondEvent],
        *,
        state: bool = False,
        faces: Sequence[IndexedFace] = (),
        known_on: dt.date = dt.date.max,
        accrued_at_offer: bool = False,
        perpetual_years: int = 30,
        published: Sequence[BondDay] = (),
        convert: Converter | None = None,
        last_traded: Callable[[dt.date], dt.date] = lambda day: day,
    ) -> None:
        if not security.face_value:
            raise Missing(NO_FACE(security=security.code))
        self.security, self._face, self._state, self._known_on = security, security.face_value, state, known_on
        self._accrued_at_offer, self._perpetual_years = accrued_at_offer, perpetual_years
        self._coupons = sorted([event for event in events if event.kind is _COUPON], key=attrgetter("date"))
        others = [event for event in events if event.kind is not _COUPON]
        self._offers = sorted([event.date for event in others if event.kind is BondEventKind.OFFER])
        self._repayments = repayments(security, others)
        self._indexed = {row.date: row.face_value for row in faces}
        self._prices = {(event.kind, event.date): event.price for event in others if event.price is not None}
        self.opinion, self._last_traded = SecondOpinion(self, published, convert) if published else None, last_traded
        #: Marked so, or shown so by the exchange.
        self.indexed = security.indexed or has_grown(security, published)
        self.coupon_dates = [event.date for event in self._coupons]
        self.redemption_dates = [row.date for row in self._repayments]
        #: None while the redemptions entered do not add up to the face.
        self.maturity = next((row.date for row in self._repayments if not row.left), None)

    def outstanding(self, day: dt.date) -> Decimal:
        """What is left of the original face at the end of `day`, before any indexing."""
        position = bisect_right(self.redemption_dates, day)
        return self._repayments[position - 1].left if position else self._face

    def _published_face(self, day: dt.date) -> tuple[dt.date, Decimal] | None:
        """For an indexed face that is not entered for the day."""
        if not (self.indexed and self.opinion) or (day := min(day, self._known_on)) in self._indexed:
            return None
        day = day if day in self.opinion.faces else self._last_traded(day)
        return (day, self.opinion.faces[day]) if day in self.opinion.faces else None

    def _index(self, day: dt.date) -> Decimal:
        if not self.indexed:
            return ONE
        if found := self._published_face(day):
            return found[1] / (self.outstanding(found[0]) or self.outstanding(found[0] - DAY) or self._face)
        day = min(day, self._known_on)
        if day not in self._indexed:
            raise Missing(NO_INDEXED_FACE(security=self.security.code, day=day))
        return self._indexed[day] / self._face

    def face(self, day: dt.date) -> Decimal:
        """Outstanding at the end of `day`."""
        left = self.outstanding(day)
        return r2(left * self._index(day)) if left and self.indexed else left

    def _at_price(self, face: Decimal, kind: BondEventKind, day: dt.date) -> Decimal:
        return r2(face * self._prices[kind, day] / HUNDRED) if (kind, day) in self._prices else face

    def _repaid(self, day: dt.date) -> Decimal:
        amount = self.outstanding(day - DAY) - self.outstanding(day)
        return r2(amount * self._index(day)) if self.indexed else amount

    def redemption(self, day: dt.date) -> Decimal:
        """What is paid on one of `redemption_dates`: the face repaid, at the redemption's price."""
        return self._at_price(self._repaid(day), BondEventKind.REDEMPTION, day)

    def coupon(self, day: dt.date) -> Decimal:
        """What is paid on one of `coupon_dates`."""
        return self._coupon(bisect_right(self.coupon_dates, day) - 1)

    def _start(self, position: int) -> dt.date:
        start = self.coupon_dates[position - 1] if position else self.security.issue_date
        if start is None:
            raise Missing(NO_START(security=self.security.code))
        return start

    def _count(self, start: dt.date, end: dt.date, accrual: Accrual | None = None) -> tuple[int, int]:
        """Days between two dates, and in a year."""
        by_360 = (accrual or self.security.accrual) is Accrual.DAYS_30_360
        return (days_360(start, end), 360) if by_360 else ((end - start).days, 365)

    def _period_face(self, day: dt.date) -> Decimal:
        """The face that earns the coupon paid on `day`."""
        return self.outstanding(day - DAY) * self._index(day)

    def _last_rate(self, position: int) -> Decimal:
        """The coupon's own rate, or the last one known; a coupon with only an amount implies its rate."""
        for earlier in range(position, -1, -1):
            event = self._coupons[earlier]
            if event.rate is not None:
                return event.rate
            if event.amount is not None:
                days, year = self._count(self._start(earlier), event.date)
                if days > 0 and (face := self._period_face(event.date)):
                    return event.amount * 100 * year / (face * days)
        raise Missing(NO_COUPON(security=self.security.code, day=self.coupon_dates[position]))

    def _coupon(self, position: int) -> Decimal:
        event = self._coupons[position]
        if event.amount is not None:
            return event.amount
        days, year = self._count(self._start(position), event.date)
        return r2(self._period_face(event.date) * self._last_rate(position) * days / (100 * year))

    def accrued(self, day: dt.date) -> Decimal:
        return self.accrual(day)[0]

    def accrual(self, day: dt.date) -> tuple[Decimal, tuple[Reason, ...]]:
        """Accrued coupon at the end of `day`, and its working."""
        if self.opinion is None:
            return self.by_terms(day)
        (accrued, reasons), face = self.opinion.accrual(day), self._published_face(day)
        return accrued, (FACE_TAKEN(day=face[0], face=face[1]), *reasons) if face else reasons

    def period(self, day: dt.date) -> Period | None:
        position = bisect_right(self.coupon_dates, day)
        if position == len(self._coupons):
            return None
        event, start = self._coupons[position], self._start(position)
        return Period(start, event.date, (day - start).days, event.amount, event.rate)

    def by_terms(self, day: dt.date, accrual: Accrual | None = None) -> tuple[Decimal, tuple[Reason, ...]]:
        """The same without the exchange's figures, and by another day count if one is given."""
        accrual = accrual or self.security.accrual
        position = bisect_right(self.coupon_dates, day)
        if position == len(self._coupons):
            ended = self.maturity is not None and (not self._coupons or day >= self.maturity)
            if ended or day in self.coupon_dates[-1:]:
                return ZERO, ()
            raise self._cut_short()
        event, start = self._coupons[position], self._start(position)
        if day <= start:
            return ZERO, ()
        elapsed, year = self._count(start, day, accrual)
        by_period = accrual is Accrual.PERIOD or (accrual is None and self._state)
        if by_period or (event.rate is None and event.amount is not None):
            coupon, days = self._coupon(position), max(self._count(start, event.date, accrual)[0], 1)
            accrued = r2(coupon * elapsed / days)
            return accrued, (BY_PERIOD(coupon=coupon, elapsed=elapsed, days=days, start=start, accrued=accrued),)
        face, rate = self.face(day), self._last_rate(position)
        accrued = r2(face * rate * elapsed / (100 * year))
        return accrued, (BY_RATE(face=face, rate=rate, elapsed=elapsed, start=start, year=year, accrued=accrued),)

    def _cut_short(self) -> Missing:
        return Missing((COUPONS_END if self.security.perpetual else CUT_SHORT)(security=self.security.code))

    def _stated_end(self, day: dt.date) -> dt.date | None:
        ends = [offer for offer in self._offers if offer > day][:1] + ([self.maturity] if self.maturity else [])
        return min(ends, default=None)

    def _carried_on(self, day: dt.date) -> dict[dt.date, Decimal]:
        """A perpetual bond's coupons after `day`, for the years that are taken. Later periods repeat the last."""
        if not self.security.perpetual or not self._coupons:
            raise self._cut_short()
        limit, last = add_months(day, 12 * self._perpetual_years), len(self._coupons) - 1
        listed = range(bisect_right(self.coupon_dates, day), min(bisect_left(self.coupon_dates, limit), last) + 1)
        paid = {self.coupon_dates[position]: self._coupon(position) for position in listed}
        start, date = self._start(last), self.coupon_dates[last]
        (days, year), period = self._count(start, date), max(date - start, DAY)
        while date < limit:
            date += period
            if date > day:
                paid[date] = r2(self._period_face(date) * self._last_rate(last) * days / (100 * year))
        return paid

    def _require_coupons_until(self, end: dt.date) -> None:
        """A whole period with no coupon entered would be valued as one that pays nothing."""
        if (
            self._coupons
            and end > (last := self.coupon_dates[-1])
            and end - last >= last - self._start(len(self._coupons) - 1)
        ):
            raise self._cut_short()

    def horizon(self, day: dt.date) -> dt.date:
        """The nearest offer after `day`, or else the maturity, or else the end that a perpetual bond is given."""
        return self._stated_end(day) or max(self._carried_on(day))

    def flows(self, day: dt.date, *, to_maturity: bool = False) -> Flows:
        """What is paid after `day`, up to the horizon, where the outstanding face is repaid."""
        assumed: tuple[Reason, ...] = ()
        if end := self.maturity if to_maturity else self._stated_end(day):
            first, last = bisect_right(self.coupon_dates, day), bisect_right(self.coupon_dates, end)
            paid = {self.coupon_dates[position]: self._coupon(position) for position in range(first, last)}
            self._require_coupons_until(end)
        elif to_maturity and self.security.perpetual:
            raise Missing(NO_MATURITY(security=self.security.code))
        else:
            end = max(paid := self._carried_on(day))
            assumed = (PERPETUAL(day=end),)
        principal = [(date, self._repaid(date)) for date in self.redemption_dates if day < date <= end]
        repaid = [(date, self._at_price(face, BondEventKind.REDEMPTION, date)) for date, face in principal]
        if left := self.face(end):
            principal.append((end, left))
            repaid.append((end, self._at_price(left, BondEventKind.OFFER, end)))
            if self._accrued_at_offer and end not in paid:
                paid[end] = self.by_terms(end)[0]
        for date, amount in repaid:
            paid[date] = paid.get(date, ZERO) + amount
        dates = sorted(paid)
        return Flows(dates, [paid[date] for date in dates], principal, assumed)


def is_russian_state(book: Book, security: Security) -> bool:
    issuer = book.counterparties[security.issuer]
    return issuer.kind is CounterpartyKind.STATE and issuer.country == "RU"


@remembered
def _faces(book: Book) -> dict[str, list[IndexedFace]]:
    return grouped(book.inputs.indexed_faces, lambda row: row.security)


@remembered
def _published(book: Book) -> dict[str, list[BondDay]]:
    return grouped((row for row in book.inputs.bond_days if row.date <= book.date), attrgetter("security"))


@remembered
def events_of(book: Book) -> dict[str, list[BondEvent]]:
    """As they were known on the NAV date."""
    known = (row.unfixed() if row.fixed_on and row.fixed_on > book.date else row for row in book.inputs.bond_events)
    return grouped(known, attrgetter("security"))


@remembered
def schedule(book: Book, code: str) -> Schedule:
    return schedule_of(book, book.securities[code], events_of(book).get(code, ()))


def schedule_of(book: Book, security: Security, events: Sequence[BondEvent]) -> Schedule:
    rules, faces = book.rules.securities, _faces(book).get(security.code, ())

    def convert(currency: str, day: dt.date) -> Decimal | None:
        try:
            return fx.rate_on(book, currency, day).value / fx.rate_on(book, security.currency, day).value
        except Missing:
            return None

    return Schedule(
        security,
        events,
        state=is_russian_state(book, security),
        faces=faces,
        known_on=book.date,
        accrued_at_offer=rules.accrued_at_offer,
        perpetual_years=rules.perpetual_years,
        published=_published(book).get(security.code, ()),
        convert=convert,
        last_traded=lambda day: last_regular_day(book, rules.home_venue, day),
    )


def exchange_warnings(book: Book, code: str) -> Iterator[Reason]:
    """Where the exchange's latest figures for a bond differ from what its terms give."""
    if code in _published(book) and (opinion := schedule(book, code).opinion):
        yield from opinion.warnings(book.date)
