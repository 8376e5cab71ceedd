"""The steps from a fund's card to its first approved NAV."""

import datetime as dt

from django.utils import timezone
from django.utils.translation import gettext as _

from funds.ledger.kinds import FundKind
from funds.statements.checks import checks
from navsite.facts.models import changes_behind
from navsite.people.roles import CHIEF
from navsite.screens.heading import Link
from navsite.text import Message, day, show
from valuation.market.feeds.models import enabled_feeds
from valuation.nav.agenda import LOOK_BACK
from valuation.nav.models import Nav, NavState
from valuation.nav.people import staff_of
from valuation.onboarding.moving_in import assets
from valuation.onboarding.moving_in.books import FirstBooks
from valuation.onboarding.moving_in.errands import by_hand, errand, template
from valuation.onboarding.steps import Step, StepState, link, some, state_of

#: Longer than any preset's test of an active market.
MARKET_HISTORY = dt.timedelta(days=100)


def steps(books: FirstBooks) -> list[Step]:
    """Each function gives None where its step does not apply."""
    own = [assets.securities, assets.contracts, assets.appraisals, assets.balances, assets.settlements]
    own += [assets.held_to_maturity, _fee_rates, _earlier_navs, _opening_fees, _market, _statements]
    if books.fund.portfolios.exists() and not books.accounts:  # only a total
        own = [_earlier_navs]
    asked = [_start, _rules, _portfolios, assets.accounts, *own, _calculation, _approval]
    return [step for ask in asked if (step := ask(books))]


def _start(books: FirstBooks) -> Step:
    doubtful = not books.fund.first_nav_date and books.date < timezone.localdate() - LOOK_BACK
    text = Message("NAVs are calculated here from {date:date}.", date=books.date)
    if doubtful:
        text = Message(
            "Every NAV since formation, {date:date}, will be calculated here. "
            "If the fund has been kept in other books, give the date of its first NAV here.",
            date=books.date,
        )
    elif doubtful := not books.starts_on_a_nav_date:
        text = Message("By the fund's rules, {date:date} is not a NAV date. Give one that is.", date=books.date)
    edit = errand(books, _("Edit"), "funds:edit", books.fund.pk)
    return Step("start", _("Date of the first NAV"), state_of(not doubtful), str(text), [edit])


def _rules(books: FirstBooks) -> Step:
    is_preset = bool(books.version.preset)
    text = books.rules.title
    if is_preset:
        text = _("The preset “{title}”. If the fund's own rules differ, change them before the first approval.")
        text = text.format(title=books.rules.title)
    rules = Link(_("Open the rules"), books.version.get_absolute_url())
    return Step("rules", _("Ruleset"), state_of(not is_preset, needed=False), text, [rules])


def _portfolios(books: FirstBooks) -> Step | None:
    fund = books.fund
    if fund.kind is not FundKind.PENSION or fund.parent_id:
        return None
    portfolios = list(fund.portfolios.all())
    calculated = set(Nav.feeding().filter(fund__in=portfolios).values_list("fund", flat=True))
    waiting = [row for row in portfolios if row.pk not in calculated]
    text = _("One for each management company. Each has a checklist of its own, and the total adds them up.")
    if waiting:
        text += "\n" + _("Not calculated yet: {names}.").format(names=some(row.code for row in waiting))
    alike = {"kind": fund.kind.value, "ruleset": books.version.preset, "depositary": fund.depositary_id or ""}
    dates = {"formed_on": day(fund.formed_on), "first_nav_date": day(books.date)}
    links = [Link(_("Open {name}").format(name=row.code), row.get_absolute_url()) for row in waiting[:1]]
    links.append(link(_("Add a portfolio"), "funds:create", parent=fund.pk, **alike, **dates))
    return Step("portfolios", _("Portfolios"), state_of(portfolios and not waiting, needed=waiting), text, links)


def _fee_rates(books: FirstBooks) -> Step | None:
    if not books.accrues_fees:
        return None
    text = some(recipient.label for recipient in sorted(books.fees_since))
    text = text or _("From the trust rules, with every change this year. Without them no fee accrues.")
    links = [template(books, "fee_rates"), by_hand(books, "fee-rates")]
    return Step("fee_rates", _("Fee rates"), state_of(books.fees_since), text, links)


def _earlier_navs(books: FirstBooks) -> Step | None:
    if not books.has_past:
        return None
    text = Message("All the NAVs that average annual NAV needs are here: {count}.", count=len(books.earlier_dates))
    if absent := books.absent_nav_dates:
        text = Message(
            "Average annual NAV needs them. Dates with none: {count}, from {first:date} to {last:date}. "
            "The template lists them.",
            count=len(absent),
            first=absent[0],
            last=absent[-1],
        )
    links = [template(books, "earlier_navs")] if absent else []
    return Step(
        "earlier_navs", _("NAVs before moving in"), state_of(not absent, needed=books.accrues_fees), str(text), links
    )


def _opening_fees(books: FirstBooks) -> Step | None:
    if not (books.has_past and books.accrues_fees):
        return None
    text = _("At the end of {date}: accrued since the year began, the unused reserve, and what is payable.")
    text = text.format(date=day(books.fees_date))
    if books.unopened_fees:
        text += "\n" + _("Not entered for: {names}.").format(names=some(who.label for who in books.unopened_fees))
    state = state_of(books.opened_fees and not books.unopened_fees, needed=books.unopened_fees)
    links = [template(books, "opening_fees"), by_hand(books, "opening-fees", date=day(books.fees_date))]
    return Step("opening_fees", _("Opening fees"), state, text, links)


def _market(books: FirstBooks) -> Step:
    """Only a calculation can tell that nothing is lacking; before it, a security with no price at all is a sign."""
    first = books.date - MARKET_HISTORY
    unpriced = books.unpriced_since(first)
    complete = books.nav is not None and books.nav.state is not NavState.BLOCKED
    text = _("Quotes for the test of an active market, and rates. The calculation names whatever is lacking.")
    if unpriced and not complete:
        text += "\n" + _("No quotes or prices, so only a model can value them: {names}.").format(names=some(unpriced))
    links = [template(books, "ratings", "quotes", "prices"), link(_("Data coverage"), "coverage", date=day(books.date))]
    if enabled_feeds():
        period = {"first": day(first), "last": day(min(books.date, timezone.localdate()))}
        links.insert(0, errand(books, _("Fetch now"), "fetches:now", **period))
    nothing_priced = unpriced and len(unpriced) == len(books.securities)
    state = state_of(complete or (books.securities and not unpriced), needed=nothing_priced)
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
    return Step("approval", _("Approval"), state_of(books.has_moved_in), text)
