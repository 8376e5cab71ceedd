"""Putting a security on the special-control list, and valuing it there."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from funds.models import Fund
from navsite.dates import month_end
from navsite.facts import services
from navsite.jobs.mail import notify
from navsite.money import plain
from navsite.people.models import User
from navsite.people.roles import COMMITTEE
from navsite.text import Message, Refusal
from valuation.desk.rounds import monitor_again
from valuation.desk.tasks import finish, open_tasks
from valuation.desk.watch.alerts import TaskKind
from valuation.nav.people import staff_of
from valuation.risk import deciding
from valuation.risk.models import ControlEntry, IndividualCalculation
from valuation.risk.models.decided import Decision, Minutes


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
    _tell_committee(entry)
    return entry


def _tell_committee(row: ControlEntry | IndividualCalculation) -> None:
    members = staff_of(row.fund, COMMITTEE).exclude(pk=row.author_id)
    notify(
        members,
        row,
        Message("{author} has put it before the committee.", author=str(row.author)),
        row.get_absolute_url(),
    )


@transaction.atomic
def put_on(user: User, entry: ControlEntry, note: str = "", minutes: Minutes | None = None) -> ControlEntry:
    """Monitoring then asks for the first calculation, without which the NAV may be blocked."""
    entry = deciding.approve(user, entry, COMMITTEE, note, minutes)
    monitor_again(Fund.objects.filter(Q(pk=entry.fund_id) | Q(parent=entry.fund_id)), entry.listed_on)
    return entry


def turn_down(user: User, entry: ControlEntry, note: str, minutes: Minutes | None = None) -> ControlEntry:
    return deciding.send_back(user, entry, COMMITTEE, note, deciding.checked_minutes(minutes))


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
    _tell_committee(services.save(user, row))
    return row


@transaction.atomic
def approve_calculation(
    user: User, row: IndividualCalculation, note: str = "", minutes: Minutes | None = None
) -> IndividualCalculation:
    row = deciding.approve(user, row, COMMITTEE, note, minutes)
    owed = open_tasks(row.fund_id).filter(kind=TaskKind.CALCULATION, security=row.entry.security_id)
    finish(owed.filter(found_on__lte=month_end(row.calculated_on)), user, outcome=note)
    return row


def return_calculation(user: User, row: IndividualCalculation, reason: str) -> IndividualCalculation:
    return deciding.send_back(user, row, COMMITTEE, reason)
