"""Whether the data for a date has arrived: the market's for all, and each fund's own statements."""

import datetime as dt
from itertools import compress

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _

from funds.models import Account, Fund, Operation
from funds.statements.checks import last_statements, mismatches, unmatched_payments, waiting_trades
from navsite.screens.way_back import returning
from navsite.text import day
from reconciliation.board.rows import Row
from valuation.market.feeds.models import DataSource
from valuation.nav.jobs import board_url


def add_gaps(rows: list[Row], date: dt.date, sources: dict[DataSource, bool]) -> None:
    """Once a NAV is calculated, its own problems say what market data it lacks."""
    ids = [row.fund.pk for row in rows]
    differing, unmatched = mismatches(ids, date), unmatched_payments(ids, date)
    stated, unbooked = last_statements(ids, date), waiting_trades(ids, date)
    needs = _needs([row.fund.pk for row in rows if row.nav is None and row.date == date], date)
    coverage = f"{reverse('coverage')}?date={day(date)}"
    for row in rows:
        pk = row.fund.pk
        row.last_statement = stated.get(pk)
        row.gaps += [
            (_("Awaited: {source}").format(source=source.label), coverage)
            for source in needs.get(pk, ())
            if not sources.get(source, True)
        ]
        if row.nav and row.nav.problem_count:
            label = _("Lacking for the NAV: {count}").format(count=row.nav.problem_count)
            row.gaps.append((label, row.nav.get_absolute_url()))
        for skipped in row.agenda.skipped:
            label = _("No approved NAV for {date}").format(date=day(skipped))
            row.gaps.append((label, f"{reverse('navs:calculate')}?fund={pk}&date={day(skipped)}"))
        if pk in differing:
            label = _("Balances that differ from statements: {count}").format(count=len(differing[pk]))
            row.gaps.append((label, f"{reverse('fund-statements', args=[pk])}?date={day(date)}"))
        if pk in unmatched:
            label = _("Payments not in the books: {count}").format(count=unmatched[pk])
            row.gaps.append((label, returning(f"{reverse('payments-to-assign')}?fund={pk}", board_url(date))))
        if pk in unbooked:
            label = _("Trades that are not in the books: {count}").format(count=unbooked[pk])
            row.gaps.append((label, f"{reverse('trades-to-book')}?fund={pk}"))


def _needs(fund_ids: list[int], date: dt.date) -> dict[int, list[DataSource]]:
    traded = Exists(Operation.objects.filter(fund=OuterRef("pk"), security__isnull=False, date__lte=date))
    foreign = Exists(Account.objects.filter(fund=OuterRef("pk")).exclude(currency="RUB"))
    found = Fund.objects.filter(pk__in=fund_ids).values_list("pk", traded, foreign)
    return {pk: list(compress((DataSource.HISTORY, DataSource.FX_RATES), wanted)) for pk, *wanted in found}
