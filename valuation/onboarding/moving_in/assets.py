"""The steps that bring in what a fund owns and owes."""

from django.utils.translation import gettext as _

from funds.ledger.kinds import AccountKind, CounterpartyKind
from funds.models import Security
from navsite.people.roles import COMMITTEE
from navsite.text import day, show
from valuation.engine.facts.risk import JudgementKind
from valuation.nav.people import staff_of
from valuation.onboarding.moving_in import past
from valuation.onboarding.moving_in.books import FirstBooks
from valuation.onboarding.moving_in.errands import by_hand, errand, template
from valuation.onboarding.steps import Step, link, some, state_of


def accounts(books: FirstBooks) -> Step:
    text = some(books.accounts) or _("The fund's bank and broker accounts. Their banks go among the counterparties.")
    if bare := [row for row in books.accounts if row.kind == AccountKind.BANK and not row.number]:
        text += "\n" + _("Bank statements cannot be loaded without the account's number: {names}.").format(
            names=some(bare)
        )
    links = [template(books, "counterparties", "accounts"), by_hand(books, "accounts", currency="RUB")]
    if not books.accounts:
        links.insert(1, errand(books, _("Add a bank"), "counterparties:create", kind=CounterpartyKind.BANK.value))
    return Step(
        "accounts", _("Accounts"), state_of(books.accounts, needed=not books.fund.portfolios.exists()), text, links
    )


def securities(books: FirstBooks) -> Step:
    text = _("Issuers, securities and bonds' schedules, unless they are in the directories already.")
    if books.unscheduled_bonds:
        text = _("Bonds with no schedule of payments: {names}.").format(names=some(books.unscheduled_bonds))
    elif books.securities:
        text = some(books.securities)
    elif known := Security.objects.count():
        text += "\n" + _("Securities in the directory: {count}.").format(count=known)
    state = state_of(books.securities and not books.unscheduled_bonds, needed=books.securities)
    links = [
        template(books, "counterparties", "securities", "bond_events"),
        errand(books, _("Add by ISIN"), "securities:by-isin"),
    ]
    return Step("securities", _("Securities"), state, text, links)


def contracts(books: FirstBooks) -> Step:
    text = some(row.code for row in books.contracts) or _("Deposits, loans, repos, leases, property and debts.")
    links = [template(books, "counterparties", "contracts", "contract_flows"), by_hand(books, "contracts")]
    return Step("contracts", _("Contracts"), state_of(books.contracts, needed=False), text, links)


def appraisals(books: FirstBooks) -> Step | None:
    if not books.properties:
        return None
    text = _("Every object has a report. The calculation checks its age and its appraiser.")
    if books.unappraised:
        text = _("Property with no appraiser's report: {names}.").format(names=some(books.unappraised))
    links = [template(books, "appraisers", "appraisals"), by_hand(books, "appraisals")]
    return Step("appraisals", _("Appraisers' reports"), state_of(not books.unappraised), text, links)


def balances(books: FirstBooks) -> Step:
    cash, units = books.balances.cash, books.balances.units
    found, lacking = [], []
    if cash:
        found.append(_("Cash") + ": " + some(f"{code} — {show(amount, 'money')}" for code, amount in cash.items()))
    if books.holdings:
        found.append(_("Securities held: {count}").format(count=len(books.holdings)))
    if units:
        found.append(_("Units in the register: {units}").format(units=show(units, "n")))
    if not (cash or books.holdings):
        text = _("Cash and securities at the end of {date}, and trades that settle later.")
        lacking.append(text.format(date=day(books.opening_date)))
    elif books.idle_accounts:
        found.append(_("Accounts with no balance: {names}").format(names=some(books.idle_accounts)))
    if unfunded := [row for row in books.unfunded_contracts if row.start > books.opening_date or not books.has_past]:
        lacking.append(_("Not in the NAV until their payment is entered: {names}.").format(names=some(unfunded)))
    if books.has_units and not units:
        lacking.append(_("The number of units in the register is not entered."))
    links = [
        template(books, "opening_balances", "operations"),
        by_hand(books, "operations", date=day(books.opening_date)),
    ]
    return Step("balances", _("Opening balances"), state_of(not lacking), "\n".join(found + lacking), links)


def settlements(books: FirstBooks) -> Step | None:
    if not books.has_past:
        return None
    begun, income = past.begun_contracts(books), past.recent_income(books)
    said = []
    if waiting := [row.contract for row in begun if row.waits]:
        said.append(_("Say what has been paid under: {names}.").format(names=some(waiting)))
    elif begun:
        said.append(_("Overdue at the move: {names}.").format(names=some(row.contract for row in begun)))
    if income:
        names = some(f"{row.security} ({day(row.date)})" for row in income)
        said.append(_("Recent coupons and dividends that count as received: {names}.").format(names=names))
    text = "\n".join(said) or _("Past payments under deposits, loans and leases, and income that has not come yet.")
    links = [errand(books, _("Fill in"), "funds:bring-in", books.fund.pk)] if said else []
    state = state_of(books.contracts and not (waiting or income), needed=waiting)
    return Step("settlements", _("Settlements before the move"), state, text, links)


def held_to_maturity(books: FirstBooks) -> Step | None:
    if books.rules.securities.amortised_cost is None:
        return None
    text = _("A bond is at amortised cost only by an approved judgement. Bring in each lot with its cost and day.")
    start = {"kind": JudgementKind.HELD_TO_MATURITY.value, "starts_on": day(books.date)}
    if waiting := books.unclassed_lots:
        text = _("Without an approved judgement, these are at fair value: {names}.").format(names=some(waiting))
        start["security"] = str(waiting[0].pk)
        if not staff_of(books.fund, COMMITTEE):
            text += "\n" + _("The investment committee approves it, and has no user here. Ask an administrator.")
    classed = books.held_to_maturity & {row.pk for row in books.securities}
    links = [link(_("Write a judgement"), "judgements:create", fund=books.fund.pk, **start)]
    state = state_of(classed and not waiting, needed=waiting)
    return Step("held_to_maturity", _("Bonds held to maturity"), state, text, links)
