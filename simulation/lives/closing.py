"""The books from their opening to each NAV: fees, the register and the totals, which need all the stories told."""

import datetime as dt
from decimal import Decimal
from functools import partial

from simulation.lives.life import ACCOUNTS, FUND, PARENT, Life, TrueNav
from simulation.lives.model.arithmetic import ZERO, rounded, through, total
from simulation.lives.model.days import DAY, ends_month, every_day, is_working, month_end, working_year
from simulation.lives.model.fees import RECIPIENTS, Fees
from simulation.lives.model.market import Row
from simulation.lives.story import Story

_IN_REGISTER = {"units_issued": 1, "units_exchanged_in": 1, "units_redeemed": -1, "units_exchanged_out": -1}
_OPENING_UNITS = Decimal(500_000)


def open_books(life: Life) -> None:
    story, book = Story(life, "OPENING"), life.book
    fund: Row = {"code": FUND, "name": f"Life {life.seed}", "kind": book.fund_kind, "ruleset": book.preset}
    fund |= {"formed_on": life.formed_on, "first_nav_date": life.first}
    life.add("funds", **fund, parent=PARENT if book.pension else None)
    if book.pension:
        life.add("funds", **fund | {"code": PARENT, "name": "Pension fund"})
    for code, kind in (("BANK", "bank"), ("BROKERAGE", "broker")):
        life.add("counterparties", code=code, name=code.title(), kind=kind, country="RU")
        life.add("ratings", subject=code, agency="EXPERT_RA", date=life.formed_on, rating="ruAA")
    life.add("appraisers", code="APPRAISER", name="Appraiser", practising_since=dt.date(2010, 1, 11))
    for code, (kind, keeper, currency) in ACCOUNTS.items():
        life.add("accounts", fund=FUND, code=code, kind=kind, counterparty=keeper, currency=currency)
        about = 200_000_000 if currency == "RUB" else 20_000_000
        story.receive("opening_cash", life.opened, story.number(about, about * 1.2), code)
        story.line(f"account:{code}", partial(through, life.cash[code]), currency)
    if not book.pension:
        story.enter("opening_units", life.opened, quantity=_OPENING_UNITS)
        if life.moved_in:
            story.enter("opening_expenses", life.opened, amount=story.number(1000, 90_000))
    for table, row in life.market.rows(curves_from=life.first - DAY * 15):
        life.add(table, **row)


def _is_regular(life: Life, day: dt.date) -> bool:
    if life.book.monthly:
        return ends_month(day)
    return is_working(day) or (life.book.pension and day == month_end(day))


def _nav_dates(story: Story) -> list[dt.date]:
    """A monthly fund is given events, so that its NAVs see the days around its operations too."""
    life = story.life
    dates = {life.first, *(day for day in every_day(life.first, life.last) if _is_regular(life, day))}
    if life.book.monthly:
        busy = {row["date"] - DAY * back for row in life.tables["operations"] for back in (0, 1)}
        busy = {day for day in busy - dates if day > life.first and is_working(day)}
        for day in sorted(story.random.sample(sorted(busy), min(len(busy), 20))):
            life.add("fund_events", fund=FUND, date=day, kind="other")
            dates.add(day)
    return sorted(dates)


def _agree_fees(story: Story) -> Fees:
    life, fees = story.life, Fees(story.book, story.life.formed_on)
    if life.moved_in:
        for day in every_day(dt.date(life.first.year - 1, 12, 20), life.first - DAY):
            if _is_regular(life, day):
                fees.navs[day] = story.number(1_900_000_000, 2_000_000_000)
                life.add("earlier_navs", fund=FUND, date=day, nav=fees.navs[day])
    for name in RECIPIENTS if life.book.fees != "none" else ():
        fees.rates[name] = [(life.formed_on, story.number(0.2, 2))]
        if story.chance(0.3, "new rate"):
            fees.rates[name].append((story.day() + DAY, story.number(0.2, 2)))
        for day, rate in fees.rates[name]:
            life.add("fee_rates", fund=FUND, recipient=name, date=day, rate=rate)
        if fees.navs:
            day = max(fees.navs)
            rate = fees.mean_rate(name, fees.days_so_far(day))
            accrued = rounded(fees.sum_of_navs(day) / len(working_year(day.year)) * rate)
            fees.accrued[name], fees.payable[name] = accrued, rounded(accrued / 10)
            fees.reserve[name] = ZERO if fees.owed_at_once(name) else rounded(accrued / 5)
            sums = {"accrued": accrued, "reserve": fees.reserve[name], "payable": fees.payable[name]}
            life.add("opening_fees", fund=FUND, date=day, recipient=name, **sums)
    return fees


def _settle_fees(story: Story, fees: Fees, day: dt.date) -> None:
    """Now and then, most of what has accrued is invoiced, and most of what is owed is paid."""
    for name in RECIPIENTS:
        if fees.payable[name] > 100 and story.chance(0.15):
            amount = rounded(fees.payable[name] * story.number(0.5, 0.95))
            story.pay("fee_payment", day, amount, recipient=name)
            fees.payable[name] -= amount
        if not fees.rates and story.chance(0.03):
            amount = story.number(10_000, 90_000)
        elif fees.reserve[name] > 100 and story.chance(0.1):
            amount = rounded(fees.reserve[name] * story.number(0.5, 0.9))
            fees.reserve[name] -= amount
        else:
            continue
        story.enter("fee_invoice", day, recipient=name, amount=amount)
        fees.payable[name] += amount


def close_books(life: Life) -> None:
    story = Story(life, "FEES")
    fees, units, price = _agree_fees(story), _OPENING_UNITS, Decimal(4000)
    dealing = [row for row in life.tables["operations"] if row["kind"] in _IN_REGISTER]
    for day in _nav_dates(story):
        for row in dealing:
            if row["date"] <= day and "quantity" not in row:
                row["quantity"] = rounded(row["amount"] / price, 5)
                units += _IN_REGISTER[row["kind"]] * row["quantity"]
        fees.open_day(day)
        if is_working(day):
            _settle_fees(story, fees, day)
        lines = {key: holding.worth(day) for key, holding in life.holdings.items()}
        fees.accrue(day, total(lines.values()))
        lines = {key: worth for key, worth in (lines | fees.lines()).items() if worth}
        fees.navs[day] = nav = total(lines.values())
        price, average = rounded(nav / units), rounded(fees.sum_of_navs(day) / len(working_year(day.year)))
        true = TrueNav(lines, nav, units, price, average)
        life.navs[day] = true._replace(units=None, unit_price=None) if life.book.pension else true
