"""A fund's fees date by date, from what each NAV carried forward."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.kinds import Recipient
from navsite.money import ZERO, total
from navsite.records import Record
from valuation.engine.book import grouped
from valuation.engine.facts.history import FeeBalances, FeeWorking
from valuation.engine.fees.terms import GROUPS, group_of
from valuation.nav import packing
from valuation.nav.models import Nav, NavLine

EXCESS = "fee:excess"
KEYS = (*(f"{line}:{group}" for group in GROUPS for line in ("reserve", "fee")), EXCESS)


class _CarriedFees(Record):
    """`Carried` without its prices, which are slow to read."""

    fees: FeeBalances | None = None


class GroupDay(NamedTuple):
    rate: Decimal | None
    accrual: Decimal
    year_to_date: Decimal
    reserve: Decimal
    #: Negative for an advance.
    payable: Decimal


class FeeDay(NamedTuple):
    nav: Nav
    working: FeeWorking | None
    manager: GroupDay
    others: GroupDay
    excess: Decimal

    @property
    def groups(self) -> tuple[GroupDay, GroupDay]:
        return self.manager, self.others


def fee_days(navs: Iterable[Nav]) -> list[FeeDay]:
    """For complete NAVs, fetched with `packed_carried`."""
    navs = list(navs)
    stored = NavLine.objects.filter(nav__in=navs, key__in=KEYS).values_list("nav", "key", "side", "value")
    lines = grouped(stored, lambda row: row[0])
    days = []
    for nav in navs:
        fees = packing.unpack(nav.packed_carried, _CarriedFees).fees or FeeBalances()
        owed = {key: value if side == "liability" else -value for _, key, side, value in lines.get(nav.pk, ())}
        manager, others = (_group_day(fees, owed, group) for group in GROUPS)
        days.append(FeeDay(nav, fees.working, manager, others, abs(owed.get(EXCESS, ZERO))))
    return days


def _group_day(fees: FeeBalances, owed: dict[str, Decimal], group: Recipient) -> GroupDay:
    accrued = [*fees.by_rate.items(), *fees.fixed.items()]
    return GroupDay(
        rate=fees.working.rates.get(group) if fees.working else None,
        accrual=fees.accruals.get(group, ZERO),
        year_to_date=total(amount for recipient, amount in accrued if group_of(recipient) is group),
        reserve=owed.get(f"reserve:{group}", ZERO),
        payable=owed.get(f"fee:{group}", ZERO),
    )
