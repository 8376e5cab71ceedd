"""Putting a security on the special-control list, valuing it there, and taking it off."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal, localcontext

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from funds.models import Fund
from navsite.dates import month_end
from navsite.facts import services
from navsite.money import EXACT, plain
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import COMMITTEE
from navsite.reasons import Missing
from navsite.text import Refusal
from valuation.desk.tasks import finish, open_tasks
from valuation.desk.watch.alerts import TaskKind
from valuation.engine.book import Book
from valuation.engine.prices import level_one_price
from valuation.nav.gather import gather
from valuation.risk import deciding
from valuation.risk.models import ControlEntry, IndividualCalculation
from valuation.risk.models.decided import Decision


@transaction.atomic
def propose(user: User, entry: ControlEntry) -> ControlEntry:
    if entry.pk:
        raise Refusal("This record cannot be changed.")
    entry.author, entry.state = deciding.named(user), Decision.SUBMITTED
    services.save(user, entry)
    finish(
        open_tasks(entry.fund_id).filter(kind=TaskKind.CRITERION, security=entry.security_id),
        user,
        outcome=entry.grounds,
    )
    return entry


def put_on(user: User, entry: ControlEntry, minutes: str) -> ControlEntry:
    return deciding.decide(user, entry, COMMITTEE, Decision.APPROVED, minutes)


def turn_down(user: User, entry: ControlEntry, minutes: str) -> ControlEntry:
    return deciding.decide(user, entry, COMMITTEE, Decision.RETURNED, minutes)


@transaction.atomic
def take_off(user: User | None, entry: ControlEntry, removed_on: dt.date, minutes: str) -> ControlEntry:
    require(user, COMMITTEE, entry)
    entry = deciding.locked(entry, Decision.APPROVED)
    if entry.removed_on:
        raise Refusal("It is already off the list.")
    if removed_on < entry.listed_on:
        raise Refusal("It was put on the list only from {day:date}.", day=entry.listed_on)
    finish(
        open_tasks(entry.fund_id).filter(kind=TaskKind.CALCULATION, security=entry.security_id), user, outcome=minutes
    )
    return deciding.record(user, entry, Event.CHANGED, minutes, removed_on=removed_on, removed_by=user, removal=minutes)


def _has_market(book: Book, code: str) -> bool | None:
    """None where the data does not tell."""
    with suppress(Missing), localcontext(EXACT):
        return level_one_price(book, code) is not None if code in book.securities else None
    return None


def release_active(fund: Fund, book: Book) -> set[str]:
    """Take off what had no active market when it was listed and has one now. Returns their codes."""
    freed = set()
    for entry in ControlEntry.listed(fund, book.date).filter(removed_on=None).select_related("security"):
        code = entry.security.code
        if (
            _has_market(book, code)
            and _has_market(Book(gather(fund, entry.listed_on, also=entry.security_id)), code) is False
        ):
            take_off(None, entry, book.date, gettext("Its market has become active."))
            freed.add(code)
    return freed


@transaction.atomic
def calculate(
    user: User, entry: ControlEntry, calculated_on: dt.date, estimates: Sequence[Decimal] = (), **contents: object
) -> IndividualCalculation:
    """`contents` are the price, the method and the sources."""
    entry = deciding.locked(entry, Decision.APPROVED)
    if calculated_on > timezone.localdate():
        raise Refusal("This date has not come yet.")
    row = IndividualCalculation(
        fund_id=entry.fund_id,
        entry=entry,
        calculated_on=calculated_on,
        estimates=[plain(price) for price in estimates],
        author=deciding.named(user),
        state=Decision.SUBMITTED,
        **contents,
    )
    return services.save(user, row)


@transaction.atomic
def approve_calculation(user: User, row: IndividualCalculation, note: str = "") -> IndividualCalculation:
    row = deciding.decide(user, row, COMMITTEE, Decision.APPROVED, note)
    owed = open_tasks(row.fund_id).filter(kind=TaskKind.CALCULATION, security=row.entry.security_id)
    finish(owed.filter(found_on__lte=month_end(row.calculated_on)), user, outcome=note)
    return row


def return_calculation(user: User, row: IndividualCalculation, reason: str) -> IndividualCalculation:
    return deciding.decide(user, row, COMMITTEE, Decision.RETURNED, reason)
