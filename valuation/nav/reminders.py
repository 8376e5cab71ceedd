"""A letter to each accountant about the NAVs that are due today, or overdue, and not approved."""

import datetime as dt
from contextlib import suppress

from django.urls import reverse

from navsite.dates import Calendar
from navsite.jobs.mail import notify
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.reasons import Missing
from navsite.text import Message, day
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.agenda import agendas


def remind(today: dt.date) -> None:
    calendar, due = Calendar(calendar_exceptions()), {}
    for row in agendas(None, today, calendar):
        with suppress(Missing):
            for date in row.open_dates[:1]:
                deadline = row.rules.closing.deadline.after(date, calendar)
                if deadline.date() <= today and calendar.is_working(today):
                    due[row.fund.pk] = f"{row.fund}, {day(date)}: {deadline:%d.%m.%Y %H:%M}"
    for user in User.objects.filter(role__in=ACCOUNTING, is_active=True).exclude(email=""):
        if own := [line for fund_id, line in due.items() if fund_id in user.fund_ids]:
            body = Message("Fund, NAV date and deadline, Moscow time:\n{lines}", lines="\n".join(own))
            notify([user], Message("NAVs due and not yet approved: {count}", count=len(own)), body, reverse("board"))
