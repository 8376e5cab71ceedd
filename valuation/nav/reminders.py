"""A letter to each accountant about the NAVs that are due today, or overdue, and not approved."""

import datetime as dt
from contextlib import suppress

from django.db import transaction
from django.urls import reverse

from funds.models import Fund
from navsite.dates import Calendar
from navsite.jobs.each_fund import for_each_fund
from navsite.jobs.kinds import Progress, unwatched
from navsite.jobs.mail import notify
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.reasons import Missing
from navsite.text import Message, Refusal, day
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.agenda import agenda_of


def remind(today: dt.date, progress: Progress = unwatched) -> None:
    """If some funds fail, the letters about the rest go out before the refusal that names them."""
    calendar, due = Calendar(calendar_exceptions()), {}

    def note_deadline(fund: Fund) -> None:
        if row := agenda_of(fund, today, calendar):
            with suppress(Missing):
                for date in row.open_dates[:1]:
                    deadline = row.rules.closing.deadline.after(date, calendar)
                    if deadline.date() <= today and calendar.is_working(today):
                        due[fund.pk] = f"{fund}, {day(date)}: {deadline:%d.%m.%Y %H:%M}"

    try:
        for_each_fund(list(Fund.objects.all()), note_deadline, progress)
    except Refusal:
        _send(due)
        raise
    _send(due)


@transaction.atomic
def _send(due: dict[int, str]) -> None:
    for user in User.objects.filter(role__in=ACCOUNTING, is_active=True).exclude(email=""):
        if own := [line for fund_id, line in due.items() if fund_id in user.fund_ids]:
            body = Message("Fund, NAV date and deadline, Moscow time:\n{lines}", lines="\n".join(own))
            notify([user], Message("NAVs due and not yet approved: {count}", count=len(own)), body, reverse("board"))
