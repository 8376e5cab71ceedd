"""Closing the days: calculating, approving, and agreeing with the depositary."""

import datetime as dt
from decimal import Decimal
from itertools import takewhile

from msgspec.structs import replace

from demo.books.open_funds import BONDS, FUND_OF_FUNDS
from demo.dealing import Dealing
from demo.people import Staff
from demo.timeline import Timeline
from funds.models import Fund
from funds.models.rulesets import versions_of
from funds.rules.closing import StepSign
from navsite.money import r2
from navsite.people.roles import Role
from reconciliation import correspondence, signing, statements
from reconciliation.comparing import StatementRow
from reconciliation.models import MessageKind, Reconciliation
from valuation.nav import write_downs
from valuation.nav.approval import approve
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav, NavState
from valuation.nav.schedule import due_dates
from valuation.nav.timetable import mark_step

DISPUTED_LINE = "security:KOVR-04"


def close_history(staff: Staff, when: Timeline) -> None:
    """Every NAV before the last day is approved, and the last day's dealings are booked."""
    for fund in Fund.objects.filter(parent=None):
        previous = None
        for day in due_dates(fund, versions_of(fund.pk), when.calendar, fund.kept_from, when.last):
            if previous:
                Dealing(staff[Role.ACCOUNTANT], previous, day, when).book_all()
            if day < when.last:
                previous = _close(staff, fund, day)


def _close(staff: Staff, fund: Fund, day: dt.date) -> Nav:
    nav = calculate(staff[Role.ACCOUNTANT], fund, day)
    for draft in (*Nav.standing().filter(fund__parent=fund, date=day), nav):
        approve(staff[Role.CHIEF_ACCOUNTANT], draft, ticked=write_downs.ticks(write_downs.of_nav(draft)))
    return nav


def draft_last_day(staff: Staff, when: Timeline) -> None:
    """A timetable's steps that come before the calculation are marked as done."""
    for fund in Fund.objects.filter(parent=None):
        calculate(staff[Role.ACCOUNTANT], fund, when.last)
        steps = versions_of(fund.pk)[0].rules.closing.timetable
        for number, _step in takewhile(lambda numbered: numbered[1].done is StepSign.TICKED, enumerate(steps, 1)):
            mark_step(staff[Role.ACCOUNTANT], fund, when.last, number)


def reconcile(staff: Staff, when: Timeline) -> None:
    """Older days are signed. Of the latest approved day, one NAV is signed, one disputed, and the rest wait."""
    depositary, agreed = staff[Role.DEPOSITARY], []
    for nav in Reconciliation.objects.filter(state=NavState.APPROVED).select_related("fund").order_by("date", "pk"):
        if nav.date != when.back(1) or nav.fund.code == FUND_OF_FUNDS:
            agreed.append(statements.hand_in(depositary, nav, _own_figures(nav)))
        elif nav.fund.code == BONDS:
            _dispute(staff, nav)
    signing.sign_all_agreed(depositary, agreed, staff.passwords[Role.DEPOSITARY])


def _own_figures(nav: Nav) -> list[StatementRow]:
    return [
        StatementRow(line.key, line.side, line.value, line.quantity and abs(line.quantity), line.price, line.accrued)
        for line in nav.result.lines
    ]


def _dispute(staff: Staff, nav: Reconciliation) -> None:
    """The depositary has priced one bond lower."""
    rows = [_marked_down(row) if row.code == DISPUTED_LINE else row for row in _own_figures(nav)]
    statements.hand_in(staff[Role.DEPOSITARY], nav, rows)
    request = "По облигациям «Ковёр-самолёт БО-04» наша цена ниже. Просим подтвердить цену, которую вы применили."
    correspondence.write(staff[Role.DEPOSITARY], nav, MessageKind.REQUEST, request)
    reply = "Рынок по выпуску неактивен, поэтому взята цена ценового центра на дату СЧА. Выписку запросили."
    correspondence.write(staff[Role.ACCOUNTANT], nav, MessageKind.COMMENT, reply)


def _marked_down(row: StatementRow) -> StatementRow:
    assert row.price
    assert row.quantity
    points = Decimal("0.45")
    return replace(row, price=row.price - points, value=row.value - r2(row.quantity * points * 10))
