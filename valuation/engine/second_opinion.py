"""The exchange's accrued coupon and face, held against a bond's terms.

Where the terms cannot give a figure, the exchange's is taken. Where they can and it differs, they stand, with a cause.
"""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from funds.ledger.securities import Accrual
from navsite.dates import DAY
from navsite.money import ZERO, r2, round_to
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.facts.market import BondDay

if TYPE_CHECKING:
    from valuation.engine.bonds import Period, Schedule

#: For so long a figure of the exchange still tells how the bond accrues.
HOLDS_FOR = dt.timedelta(days=14)
#: How far a schedule's dates may be from the true ones.
_SHIFT = 7
#: A rate, in per cent a year, that shows the exchange to be in another coupon period.
_ABSURD_RATE = 100

AGREES = Phrase("bond.exchange_agrees", "The exchange published the same accrued coupon for {day:date}.")
NOT_FIXED = Phrase(
    "bond.exchange_not_fixed",
    "The coupon is not fixed yet, so the exchange's accrued coupon of {day:date} is taken: {theirs:money}.",
)
INDEXED = Phrase(
    "bond.exchange_indexed",
    "The face is indexed, so the exchange's accrued coupon of {day:date} is taken: {theirs:money}.",
)
FLAT = Phrase(
    "bond.exchange_flat",
    "The exchange accrues nothing on it ({day:date}), so a buyer pays the price alone, and the {ours:money} that its "
    "schedule gives is not added. This is usual for a structured note, and for a bond in default.",
)
COUNT_FOUND = Phrase(
    "bond.exchange_count_found",
    "Its coupon accrual is not entered. The exchange's accrued coupon of {day:date}, {theirs:money}, follows "
    "“{count:Accrual}”, so that is taken in place of {ours:money}. Check the terms of issue, and set it on the card.",
    fix="securities",
)
EARLY_START = Phrase(
    "bond.exchange_early_start",
    "Its first coupon is more than its rate gives from the issue date, so it accrues from an earlier day, as a "
    "replacement bond's does. The exchange's accrued coupon of {day:date}, {theirs:money}, is taken in place of "
    "{ours:money}. Enter the day from which it accrues as the issue date.",
    fix="securities",
)
CARRIED_ON = Phrase(
    "bond.exchange_carried_on",
    "The coupon is not fixed yet, so the exchange's accrued coupon of {day:date} is carried on: "
    "{theirs:money} × {elapsed} / {then} days = {accrued:money}.",
)
OTHER_COUNT = Phrase(
    "bond.differs_by_count",
    "Accrued coupon on {day:date}: {ours:money} by its terms, {theirs:money} at the exchange. The likely cause is the "
    "day count: “{count:Accrual}” gives the exchange's figure. Set it on the card.",
    fix="securities",
)
ROUNDING = Phrase(
    "bond.differs_by_rounding",
    "Accrued coupon on {day:date}: {ours:money} by its terms, {theirs:money} at the exchange. The likely cause is a "
    "rounded rate or amount in the schedule. Enter the exact one.",
    fix="bond_events",
)
UNEVEN = Phrase(
    "bond.differs_unevenly",
    "Accrued coupon on {day:date}: {ours:money} by its terms, {theirs:money} at the exchange. The coupon has an amount "
    "and no rate, so it may follow a daily rate and accrue unevenly. Check the amount.",
    fix="bond_events",
)
OTHER_DATES = Phrase(
    "bond.differs_by_dates",
    "Accrued coupon on {day:date}: {ours:money} by its terms, {theirs:money} at the exchange. The likely cause is that "
    "the coupon period starts or ends on another day. Check the coupon dates and the issue date.",
    fix="bond_events",
)
OTHER_RATE = Phrase(
    "bond.differs_by_rate",
    "Accrued coupon on {day:date}: {ours:money} by its terms, {theirs:money} at the exchange. The likely cause is "
    "another rate or face: the exchange's figure implies {rate:n2}% a year. Load the exchange's schedule.",
    fix="bond_events",
)
NO_PERIOD = Phrase(
    "bond.differs_no_coupon",
    "The exchange shows {theirs:money} of accrued coupon on {day:date}, and the schedule has no coupon for that day. "
    "Load the exchange's schedule.",
    fix="bond_events",
)
FACE_TAKEN = Phrase("bond.exchange_face", "The indexed face is the exchange's of {day:date}: {face:n}.")
FACE_GROWN = Phrase(
    "bond.face_grown",
    "The exchange shows a face of {theirs:n} on {day:date}, above the original {ours:n}, so the exchange's is taken. "
    "Mark the face as indexed, or correct it.",
    fix="securities",
)
OTHER_FACE = Phrase(
    "bond.differs_by_face",
    "Outstanding face on {day:date}: {ours:n} by its terms, {theirs:n} at the exchange. The likely cause is a partial "
    "redemption that the schedule has wrong, or an indexed face. Load the exchange's schedule.",
    fix="bond_events",
)
OTHER_INDEX = Phrase(
    "bond.differs_by_index",
    "Outstanding face on {day:date}: {ours:n} by the indexed face entered, {theirs:n} at the exchange.",
    fix="indexed_faces",
)

#: Units of the bond's currency in one of another on a day, if that is known.
Converter = Callable[[str, dt.date], Decimal | None]


class Verdict(NamedTuple):
    reason: Reason
    #: The exchange's figure, if it stands in for ours.
    taken: Decimal | None = None
    #: The day count that gave it.
    accrual: Accrual | None = None

    @property
    def warns(self) -> bool:
        return self.reason.phrase not in (AGREES, NOT_FIXED, INDEXED)


def _readings(row: BondDay, convert: Converter | None) -> list[Decimal]:
    """In the bond's currency. History does not say whether a rouble board's figure is in roubles."""
    if row.accrued is None or not row.currency:
        return [] if row.accrued is None else [r2(row.accrued)]
    rate = convert and convert(row.currency, row.converted_on or row.date)
    return [r2(row.accrued * rate), *([] if row.converted_on else [r2(row.accrued)])] if rate else []


class SecondOpinion:
    def __init__(self, terms: "Schedule", rows: Sequence[BondDay], convert: Converter | None) -> None:
        self._terms, self._verdicts = terms, dict[dt.date, Verdict]()
        self.faces = {row.date: row.face_value for row in rows if row.face_value}
        self._accrued = {row.date: found for row in rows if (found := _readings(row, convert))}

    def verdict(self, day: dt.date) -> tuple[dt.date, Verdict] | None:
        """On the exchange's latest accrued coupon by `day`, if that is recent, with its date."""
        if (published := _latest(self._accrued, day)) is None:
            return None
        if published not in self._verdicts:
            self._verdicts[published] = self._judge(published)
        return published, self._verdicts[published]

    def accrual(self, day: dt.date) -> tuple[Decimal, tuple[Reason, ...]]:
        terms = self._terms
        if (found := self.verdict(day)) is None or not terms.outstanding(day):
            return terms.by_terms(day)
        published, (reason, taken, count) = found
        if count:
            accrued, working = terms.by_terms(day, count)
            return accrued, (reason, *working)
        if taken is not None and (published == day or reason.phrase is FLAT):
            return taken, (reason,)
        now, then = terms.period(day), terms.period(published)
        if taken is not None and reason.phrase is NOT_FIXED and now and then and now.start == then.start:
            accrued = r2(taken * now.elapsed / then.elapsed)
            figures: dict[str, Any] = {
                "theirs": taken,
                "elapsed": now.elapsed,
                "then": then.elapsed,
                "accrued": accrued,
            }
            return accrued, (CARRIED_ON(day=published, **figures),)
        accrued, working = terms.by_terms(day)
        if taken is not None and reason.phrase is EARLY_START and now and then and now.start == then.start:
            return accrued + taken - terms.by_terms(published)[0], (*working, reason)
        return accrued, (*working, reason) if published == day else working

    def _ours(self, day: dt.date, count: Accrual | None = None) -> Decimal | None:
        try:
            return self._terms.by_terms(day, count)[0]
        except Missing:
            return None

    def _judge(self, day: dt.date) -> Verdict:
        terms, ours, readings = self._terms, self._ours(day), self._accrued[day]
        theirs = (
            min(readings, key=lambda each: max(each / ours, ours / each)) if ours and all(readings) else readings[0]
        )
        period = terms.period(day)
        figures: dict[str, Any] = {"day": day, "ours": ours or ZERO, "theirs": theirs}
        if not (period and period.elapsed > 0):
            return Verdict((AGREES if not theirs else OTHER_DATES if period else NO_PERIOD)(**figures))
        rate = theirs * 36500 / (period.elapsed * self.faces.get(day, terms.outstanding(day) or 1))
        early = self._starts_early(period) and (ours or ZERO) < theirs <= (period.amount or ZERO)
        if (rate > _ABSURD_RATE and ours != theirs and not early) or (not theirs and self._just_paid(day, period.end)):
            return Verdict(OTHER_DATES(**figures))
        if ours and not theirs:
            return Verdict(FLAT(**figures), ZERO)
        if not period.fixed or (terms.indexed and theirs):
            return Verdict((INDEXED if period.fixed else NOT_FIXED)(**figures), theirs)
        if ours == theirs:
            return Verdict(AGREES(**figures))
        if count := next((each for each in Accrual if self._ours(day, each) == theirs), None):
            if terms.security.accrual is None:
                return Verdict(COUNT_FOUND(count=count, **figures), theirs, count)
            return Verdict(OTHER_COUNT(count=count, **figures))
        if early:
            return Verdict(EARLY_START(**figures), theirs)
        return Verdict(self._cause(day, ours or ZERO, theirs, period)(rate=round_to(rate, 4), **figures))

    def _starts_early(self, period: "Period") -> bool:
        """Whether the first coupon is more than its rate earns in its period, with days to spare."""
        if period.start != self._terms.security.issue_date or not (period.amount and period.rate):
            return False
        days = (period.end - period.start).days + _SHIFT
        return period.amount * 36000 > self._terms.outstanding(period.start) * period.rate * days

    def _just_paid(self, day: dt.date, end: dt.date) -> bool:
        """A figure that drops to zero just before our coupon date shows an earlier one, not a bond traded flat."""
        before = _latest(self._accrued, day - DAY)
        return end - _SHIFT * DAY <= day and before is not None and any(self._accrued[before])

    def _cause(self, day: dt.date, ours: Decimal, theirs: Decimal, period: "Period") -> Phrase:
        if abs(ours - theirs) <= max(Decimal("0.01"), ours / 1000):
            return ROUNDING
        shifted = (day + shift * DAY for shift in range(-_SHIFT, _SHIFT + 1))
        if any(self._ours(other, count) == theirs for other in shifted for count in Accrual):
            return OTHER_DATES
        if period.rate is not None:
            return OTHER_RATE
        return UNEVEN if abs(ours - theirs) <= ours / 20 else OTHER_DATES

    def warnings(self, day: dt.date) -> Iterator[Reason]:
        if (found := self.verdict(day)) and found[1].warns:
            yield found[1].reason
        if (published := _latest(self.faces, day)) is None:
            return
        terms, theirs = self._terms, self.faces[published]
        if terms.indexed and not terms.security.indexed:
            yield FACE_GROWN(day=published, theirs=theirs, ours=terms.security.face_value)
            return
        ours = terms.face(published)
        # On the day of a partial redemption the exchange may still show the face before it.
        if r2(theirs) not in (r2(ours), None if terms.indexed else r2(terms.outstanding(published - DAY))):
            yield (OTHER_INDEX if terms.indexed else OTHER_FACE)(day=published, ours=ours, theirs=theirs)


def _latest(days: Iterable[dt.date], day: dt.date) -> dt.date | None:
    return max((each for each in days if day - HOLDS_FOR <= each <= day), default=None)
