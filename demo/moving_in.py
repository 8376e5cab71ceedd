"""What a fund brings from its former books: units, the year's earlier NAVs, and the fees accrued on them."""

import datetime as dt
from random import Random

from demo.books.base import Terms
from demo.tables import Tables
from demo.timeline import Timeline
from funds.models import Fund
from funds.models.rulesets import versions_of
from navsite.dates import DAY
from valuation.engine.nav_dates import nav_dates
from valuation.engine.value import value
from valuation.nav.gather import gather


def add_past(tables: Tables, when: Timeline, terms: dict[str, Terms]) -> None:
    """Each fund's past leads up to what its books are worth on its first day here."""
    funds = list(Fund.objects.all())
    worth = {fund.pk: float(sum(line.signed for line in value(gather(fund, fund.kept_from)).lines)) for fund in funds}
    for fund in funds:
        parts = [part for part in funds if part.parent_id == fund.pk] or [fund]
        pasts = [_earlier_navs(part, worth[part.pk], when) for part in parts]
        navs = {day: round(sum(past[day] for past in pasts), 2) for day in pasts[0]}
        for day, nav in navs.items():
            tables.add("earlier_navs", fund=fund.code, date=day, nav=nav)
        _add_fees(tables, fund, terms[fund.code].fees, navs, when)
        if price := terms[fund.code].unit_price:
            units = round(worth[fund.pk] / price, 0 if fund.kind == "closed" else 5)
            tables.add("operations", fund=fund.code, id="0", date=max(navs), kind="opening_units", quantity=units)


def _earlier_navs(fund: Fund, worth: float, when: Timeline) -> dict[dt.date, float]:
    """From the December before the year of the last of them."""
    rules, last = versions_of(fund.pk)[0].rules, fund.kept_from - DAY
    days = nav_dates(rules, when.calendar, dt.date(last.year - 2, 12, 25), last, formed_on=fund.formed_on)
    since = when.calendar.on_or_before(dt.date(days[-1].year - 1, 12, 31))
    chance, navs, later = Random(fund.code), {}, fund.kept_from
    for day in (day for day in reversed(days) if day >= since):
        worth /= 1 + chance.gauss(0.0003 * (later - day).days, 0.001)
        navs[day], later = round(worth, 2), day
    return navs


def _add_fees(tables: Tables, fund: Fund, rates: dict[str, float], navs: dict[dt.date, float], when: Timeline) -> None:
    """The year's fees are paid up to the month's start."""
    last = max(navs)
    days = when.calendar.working_days(last.replace(month=1, day=1), last)
    standing = {day: navs[max(known for known in navs if known <= day)] for day in days} if rates else {}
    for recipient, rate in rates.items():
        daily = rate / 100 / when.calendar.working_days_in_year(last.year)
        accrued = round(daily * sum(standing.values()), 2)
        unpaid = round(daily * sum(nav for day, nav in standing.items() if day.month == last.month), 2)
        invoiced = last == when.calendar.last_working_day_of_month(last)
        balances = {"accrued": accrued, "reserve": 0 if invoiced else unpaid, "payable": unpaid if invoiced else 0}
        tables.add("fee_rates", fund=fund.code, recipient=recipient, date=fund.formed_on, rate=rate)
        tables.add("opening_fees", fund=fund.code, date=last, recipient=recipient, **balances)
