"""The three formulas for a fee that is a share of average annual NAV.

A rate is held as its weight, Σ per cent × working days, and each formula divides last. So the average rate is
never rounded, and an exact half kopeck stays one.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.kinds import Recipient
from funds.rules.fees import FeeFormula
from navsite.money import HUNDRED, ZERO, r2, total
from navsite.reasons import Phrase, Reason
from valuation.engine.fees.terms import OTHERS
from valuation.engine.year import Year

SIMPLE = Phrase(
    "fees.simple",
    "Mean NAV over T days: {summed:money} / {count} = {mean:money}. "
    "Fee since the year's start: {mean:money} × {rate:n10}% × {count} / {length} = {amount:money}.",
)
SOLVED_NAV = Phrase(
    "fees.solved_nav",
    "With q = {rate:n10}% / {length} for all the fees together, NAV after the accrual is "
    "({before:money} + {accrued:money} accrued earlier − {share:money}) / (1 + q) = {nav:money}, "
    "where {share:money} = {earlier:money} × q.",
)
SOLVED = Phrase(
    "fees.solved",
    "Average annual NAV: {summed:money} / {length} = {average:money}. "
    "Fee since the year's start: {average:money} × {rate:n10}% = {amount:money}.",
)
PAYABLE = Phrase(
    "fees.payable_formula",
    "With x = {rate:n10}%, the accrual is (({earlier:money} + {before:money}) × x / {length} − "
    "{accrued:money} accrued earlier) / (1 + x / {length}) = {accrual:money}.",
)
DAY_OFF = Phrase(
    "fees.payable_day_off",
    "The date is a day off, so its NAV is not in the sum. "
    "Fee since the year's start: {earlier:money} × {rate:n10}% / {length} = {amount:money}.",
)


class Share(NamedTuple):
    """One group's part in a formula."""

    weight: Decimal
    #: ΣS: this year's earlier accruals.
    accrued: Decimal


class Fee(NamedTuple):
    """One group's fee since the year's start."""

    amount: Decimal
    #: The average NAV that it is a share of.
    base: Decimal
    reasons: tuple[Reason, ...]


#: From the year so far, B, and what fees outside the formula accrue today.
Formula = Callable[[Year, dict[Recipient, Share], Decimal, Decimal], dict[Recipient, Fee]]


def simple_reserve(year: Year, shares: dict[Recipient, Share], before: Decimal, _: Decimal) -> dict[Recipient, Fee]:
    count, summed = len(year.days), year.summed(before)
    mean = r2(summed / count)
    fees = {}
    for group, share in shares.items():
        amount = r2(mean * share.weight / (HUNDRED * year.length))
        why = SIMPLE(
            summed=summed, count=count, mean=mean, rate=share.weight / count, length=year.length, amount=amount
        )
        fees[group] = Fee(amount, mean * count / year.length, (why,))
    return fees


def solved_reserve(year: Year, shares: dict[Recipient, Share], before: Decimal, aside: Decimal) -> dict[Recipient, Fee]:
    count, before = len(year.days), before - aside
    weight, accrued = total(s.weight for s in shares.values()), total(s.accrued for s in shares.values())
    scale = HUNDRED * count * year.length
    past = r2(year.earlier * weight / scale)
    nav = r2((before + accrued - past) * scale / (scale + weight))
    solving = SOLVED_NAV(
        rate=weight / count,
        length=year.length,
        before=before,
        accrued=accrued,
        share=past,
        earlier=year.earlier,
        nav=nav,
    )
    average, fees = year.average(nav), {}
    for group, share in shares.items():
        amount = r2(average * share.weight / (HUNDRED * count))
        why = SOLVED(
            summed=year.summed(nav), length=year.length, average=average, rate=share.weight / count, amount=amount
        )
        fees[group] = Fee(amount, average, (solving, why) if year.counts_today else (why,))
    return fees


def payable(year: Year, shares: dict[Recipient, Share], before: Decimal, aside: Decimal) -> dict[Recipient, Fee]:
    """The manager's formula takes every other liability as known, so the others accrue first."""
    count, before, fees = len(year.days), before - aside, {}
    scale = HUNDRED * count * year.length
    for group in sorted(shares, key=lambda group: group is not OTHERS):
        weight, accrued = shares[group]
        rate = weight / count
        if year.counts_today:
            accrual = r2(((year.earlier + before) * weight - accrued * scale) / (scale + weight))
            why = PAYABLE(
                rate=rate, earlier=year.earlier, before=before, length=year.length, accrued=accrued, accrual=accrual
            )
        else:
            accrual = r2(year.earlier * weight / scale) - accrued
            why = DAY_OFF(earlier=year.earlier, rate=rate, length=year.length, amount=accrued + accrual)
        before -= accrual
        fees[group] = Fee(accrued + accrual, (accrued + accrual) * HUNDRED / rate if rate else ZERO, (why,))
    return fees


FORMULAS: dict[FeeFormula, Formula] = {
    FeeFormula.SIMPLE_RESERVE: simple_reserve,
    FeeFormula.SOLVED_RESERVE: solved_reserve,
    FeeFormula.PAYABLE: payable,
}
