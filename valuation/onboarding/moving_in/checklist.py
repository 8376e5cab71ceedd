"""The steps from a fund's card to its first approved NAV."""

import datetime as dt
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from funds.ledger.kinds import AccountKind, CounterpartyKind
from funds.ledger.operations import OperationKind
from funds.models import Fund
from funds.rules.fees import FeeFormula
from funds.statements.checks import checks
from navsite.facts.models import changes_behind
from navsite.people.roles import CHIEF
from navsite.screens.heading import Link
from navsite.text import Message, day, show
from valuation.market.feeds.models import enabled_feeds
from valuation.nav.agenda import LOOK_BACK
from valuation.nav.models import Nav, NavState
from valuation.nav.people import staff_of
from valuation.onboarding.moving_in.books import FirstBooks
from valuation.onboarding.steps import Step, StepState, link, some, state_of

#: Longer than any preset's test of an active market.
MARKET_HISTORY = dt.timedelta(days=100)


def has_moved_in(fund: Fund) -> bool:
    return Nav.objects.filter(fund=fund, state=NavState.APPROVED).exists()


def steps(books: FirstBooks) -> list[Step]:
    portfolios = list(books.fund.portfolios.all())
    own = [_accounts, _securities, _contracts, _balances, _fee_rates]
    found = [
        _start(books),
        _rules(books),
        *([_portfolios(portfolios)] if portfolios else (step(books) for step in own)),
    ]
    if books.has_past:
        found += [_earlier_navs(books), *([] if portfolios else [_opening_fees(books)])]
    if not portfolios:
        found += [_market(books), _statements(books)]
    return [*found, _calculation(books), _approval(books)]


def _errand(books: FirstBooks, label: str, route: str, *args: Any, **query: Any) -> Link:
    return link(label, route, *args, **query, next=books.fund.get_absolute_url())


def _template(books: FirstBooks, *tables: str) -> Link:
    return link(_("Template"), "moving-in-workbook", books.fund.pk, table=tables)


def _by_hand(books: FirstBooks, resource: str, **start: Any) -> Link:
    return _errand(books, _("Type in"), f"{resource}:create", fund=books.fund.pk, **start)


def _start(books: FirstBooks) -> Step:
    doubtful = not books.fund.first_nav_date and books.date < timezone.localdate() - LOOK_BACK
    text = Message("NAVs are calculated here from {date:date}.", date=books.date)
    if doubtful:
        text = Message(
            "Every NAV since formation, {date:date}, will be calculated here. "
            "If the fund has been kept in other books, give the date of its first NAV here.",
            date=books.date,
        )
    edit = _errand(books, _("Edit"), "funds:edit", books.fund.pk)
    return Step("start", _("Date of the first NAV"), state_of(not doubtful), str(text), [edit])


def _rules(books: FirstBooks) -> Step:
    is_preset = bool(books.version.preset)
    text = books.rules.title
    if is_preset:
        text = _("The preset “{title}”. If the fund's own rules differ, change them before the first approval.")
        text = text.format(title=books.rules.title)
    rules = Link(_("Open the rules"), books.version.get_absolute_url())
    return Step("rules", _("Ruleset"), state_of(not is_preset, needed=False), text, [rules])


def _portfolios(portfolios: list[Fund]) -> Step:
    calculated = set(Nav.feeding().filter(fund__in=portfolios).values_list("fund", flat=True))
    waiting = [Link(fund.code, fund.get_absolute_url()) for fund in portfolios if fund.pk not in calculated]
    text = _("The total adds up its portfolios. Each has a checklist of its own.")
    return Step("portfolios", _("Portfolios"), state_of(not waiting), text, waiting)


def _accounts(books: FirstBooks) -> Step:
    text = some(books.accounts) or _("The fund's bank and broker accounts. Their banks go among the counterparties.")
    if bare := [row for row in books.accounts if row.kind == AccountKind.BANK and not row.number]:
        text += "\n" + _("Bank statements cannot be loaded without the account's number: {names}.").format(
            names=some(bare)
        )
    links = [_template(books, "counterparties", "accounts"), _by_hand(books, "accounts", currency="RUB")]
    if not books.accounts:
        links.insert(1, _errand(books, _("Add a bank"), "counterparties:create", kind=CounterpartyKind.BANK.value))
    return Step("accounts", _("Accounts"), state_of(books.accounts), text, links)


def _securities(books: FirstBooks) -> Step:
    text = _("Issuers, securities and bonds' schedules, unless they are in the directories already.")
    if books.unscheduled_bonds:
        text = _("Bonds with no schedule of payments: {names}.").format(names=some(books.unscheduled_bonds))
    elif books.securities:
        text = some(books.securities)
    state = state_of(books.securities and not books.unscheduled_bonds, needed=books.securities)
    links = [
        _template(books, "counterparties", "securities", "bond_events"),
        _errand(books, _("Add by ISIN"), "securities:by-isin"),
    ]
    return Step("securities", _("Securities"), state, text, links)


def _contracts(books: FirstBooks) -> Step:
    text = some(row.code for row in books.contracts) or _("Deposits, loans, repos, leases, property and debts.")
    links = [_template(books, "counterparties", "contracts", "contract_flows"), _by_hand(books, "contracts")]
    return Step("contracts", _("Contracts"), state_of(books.contracts, needed=False), text, links)


def _balances(books: FirstBooks) -> Step:
    cash, units = books.balances.cash, books.balances.units
    found, lacking = [], []
    if cash:
        found.append(_("Cash") + ": " + some(f"{code} — {show(amount, 'money')}" for code, amount in cash.items()))
    if books.holdings:
        found.append(_("Securities held: {count}").format(count=len(books.holdings)))
    if units:
        found.append(_("Units in the register: {units}").format(units=show(units, "n")))
    if not (cash or books.holdings):
        text = _("Cash, securities and deposits at the end of {date}: an operation for each, numbered as you like.")
        lacking.append(text.format(date=day(books.opening_date)))
    elif books.idle_accounts:
        found.append(_("Accounts with no balance: {names}").format(names=some(books.idle_accounts)))
    if books.unfunded_contracts:
        text = _("These are not in the NAV until each has the operation “{kind}”: {names}.")
        names = some(row.code for row in books.unfunded_contracts)
        lacking.append(text.format(kind=OperationKind.OPENING_CONTRACT.label, names=names))
    if books.has_units and not units:
        lacking.append(_("The number of units in the register is not entered."))
    links = [_template(books, "operations"), _by_hand(books, "operations", date=day(books.opening_date))]
    return Step("balances", _("Opening balances"), state_of(not lacking), "\n".join(found + lacking), links)


def _fee_rates(books: FirstBooks) -> Step:
    text = some(recipient.label for recipient in sorted(books.fees_since))
    text = text or _("From the trust rules, with every change this year. Without them no fee accrues.")
    state = state_of(books.fees_since, needed=books.rules.fees.formula is not FeeFormula.NONE)
    return Step("fee_rates", _("Fee rates"), state, text, [_template(books, "fee_rates"), _by_hand(books, "fee-rates")])


def _earlier_navs(books: FirstBooks) -> Step:
    text = Message("All the NAVs that average annual NAV needs are here: {count}.", count=len(books.earlier_dates))
    if absent := books.absent_nav_dates:
        text = Message(
            "Average annual NAV needs them. Dates with none: {count}, from {first:date} to {last:date}. "
            "The template lists them.",
            count=len(absent),
            first=absent[0],
            last=absent[-1],
        )
    links = [_template(books, "earlier_navs")] if absent else []
    return Step("earlier_navs", _("NAVs before moving in"), state_of(not absent), str(text), links)


def _opening_fees(books: FirstBooks) -> Step:
    text = _("At the end of {date}: accrued since the year began, the unused reserve, and what is payable.")
    text = text.format(date=day(books.fees_date))
    if books.unopened_fees:
        text += "\n" + _("Not entered for: {names}.").format(names=some(who.label for who in books.unopened_fees))
    state = state_of(books.opened_fees and not books.unopened_fees, needed=books.unopened_fees)
    links = [_template(books, "opening_fees"), _by_hand(books, "opening-fees", date=day(books.fees_date))]
    return Step("opening_fees", _("Opening fees"), state, text, links)


def _market(books: FirstBooks) -> Step:
    """Only a calculation can tell that nothing is lacking; before it, a security with no price at all is a sign."""
    first = books.date - MARKET_HISTORY
    unpriced = books.unpriced_since(first)
    complete = books.nav is not None and books.nav.state is not NavState.BLOCKED
    text = _("Quotes for the test of an active market, and rates. The calculation names whatever is lacking.")
    if unpriced and not complete:
        text += "\n" + _("No quotes or prices: {names}.").format(names=some(unpriced))
    links = [_template(books, "quotes", "prices"), link(_("Data coverage"), "coverage", date=day(books.date))]
    if enabled_feeds():
        period = {"first": day(first), "last": day(min(books.date, timezone.localdate()))}
        links.insert(0, _errand(books, _("Fetch now"), "fetches:now", **period))
    state = state_of(complete or (books.securities and not unpriced), needed=unpriced)
    return Step("market", _("Market data to value it"), state, text, links)


def _statements(books: FirstBooks) -> Step:
    found = checks([books.fund.pk], books.date)
    differing = [check for check in found if not check.agrees]
    text = _("Load the bank's, the custodian's and the registrar's statements to check the balances.")
    if found:
        text = str(differing[0]) if differing else _("Balances that agree: {count}.").format(count=len(found))
    compare = link(_("Outside statements"), "fund-statements", books.fund.pk, date=day(books.date))
    state = state_of(found and not differing, needed=differing)
    return Step("statements", _("Check against statements"), state, text, [compare])


def _calculation(books: FirstBooks) -> Step:
    nav, title = books.nav, _("Calculation of the first NAV")
    if books.date > timezone.localdate():
        return Step("calculation", title, StepState.TO_DO, _("This date has not come yet."))
    links = [link(_("Calculate NAV"), "navs:calculate", fund=books.fund.pk, date=day(books.date))]
    if nav is None:
        return Step("calculation", title, StepState.TO_DO, _("Compare the result with the former books."), links)
    stale = changes_behind(nav.fund_id)(nav.date) != nav.changes_seen
    text = _("Lacking for the NAV: {count}").format(count=nav.problem_count)
    if stale:
        text = _("New data since the calculation")
    elif nav.nav is not None:
        text = _("{nav} roubles. Compare it with the former books.").format(nav=show(nav.nav, "money"))
        if former := books.former_nav:  # A balance left out, or a wrong opening fee, shows as a jump.
            text += "\n" + _("Change since the NAV of {date}: {amount} roubles.").format(
                date=day(former.date), amount=show(nav.nav - former.nav, "money")
            )
    links.insert(len(links) * stale, Link(_("Open the NAV"), nav.get_absolute_url()))
    return Step("calculation", title, state_of(nav.nav is not None and not stale), text, links)


def _approval(books: FirstBooks) -> Step:
    chiefs = list(staff_of(books.fund, CHIEF))
    text = _("No chief accountant sees this fund. Ask an administrator to assign one.")
    if chiefs:
        text = _("By a chief accountant who did not calculate it: {names}.").format(names=some(chiefs))
    return Step("approval", _("Approval"), state_of(has_moved_in(books.fund)), text)
