"""Taking a security off the special-control list: by the committee's decision, or when its market becomes active."""

import datetime as dt
from contextlib import suppress
from decimal import localcontext

from django.db import transaction
from django.utils.translation import gettext

from funds.models import Fund
from navsite.money import EXACT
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
from valuation.risk.models import ControlEntry
from valuation.risk.models.decided import Decision, Minutes


@transaction.atomic
def take_off(
    user: User | None, entry: ControlEntry, removed_on: dt.date, note: str, minutes: Minutes | None = None
) -> ControlEntry:
    require(user, COMMITTEE, entry)
    entry = deciding.locked(entry, Decision.APPROVED)
    if entry.removed_on:
        raise Refusal("It is already off the list.")
    if removed_on < entry.listed_on:
        raise Refusal("It was put on the list only from {day:date}.", day=entry.listed_on)
    if user:
        entry.removal_minutes_number, entry.removal_minutes_date = deciding.checked_minutes(minutes)
    finish(open_tasks(entry.fund_id).filter(kind=TaskKind.CALCULATION, security=entry.security_id), user, outcome=note)
    return deciding.record(user, entry, Event.CHANGED, note, removed_on=removed_on, removed_by=user, removal=note)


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
