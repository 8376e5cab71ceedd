"""Facts about securities and risk that were entered, and that the rules leave without effect on a line."""

from collections.abc import Iterator
from contextlib import suppress

from funds.ledger.securities import Security, SecurityKind
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.amortised import AMORTISED
from valuation.engine.appraisals import APPRAISAL, NOVICE, SANCTIONED, report_for
from valuation.engine.bonds import is_russian_state, schedule
from valuation.engine.book import Book, Sheet, remembered
from valuation.engine.contracts.values.bills import AS_DEPOSIT
from valuation.engine.contracts.values.write_downs import FAILED
from valuation.engine.credit.pledges import in_force_on
from valuation.engine.credit.probability import counted_ratings
from valuation.engine.decisions import classification, credit_event, judgement, judgements_about
from valuation.engine.facts.risk import CollateralKind, CreditEventKind, Judgement, JudgementKind
from valuation.engine.market.fx import RUB
from valuation.engine.market.ratings import current_ratings
from valuation.engine.market.spreads import counts_for_group
from valuation.engine.prices import decided, exchange, sources
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.curve_model import ADEQUATE, CURVE
from valuation.engine.prices.price_order import EXCHANGE
from valuation.engine.prices.priced import actions_on
from valuation.engine.results import Line, Side
from valuation.engine.securities import UNUSED

EVENT = Phrase(
    "unused.event",
    "{party}: {kind:CreditEventKind} since {day:date}. The rules take nothing off for it, and this value does not "
    "reflect it.",
)
COLLATERAL = Phrase("unused.collateral", "Its collateral is not counted: the ruleset has no model of credit risk.")
BACKING = Phrase(
    "unused.backing",
    "Collateral that secures the guarantee of {party} is not counted: no such guarantee is in force, or its discount "
    "is entered by hand.",
)
PLEDGED_BEFORE = Phrase(
    "unused.pledged_before",
    "{security} was pledged before its corporate action of {day:date}, and the quantity is taken as entered. "
    "End that pledge, and enter what is pledged from that day.",
    fix="collateral",
)
RATING = Phrase(
    "unused.rating",
    "The rating {rating} of {agency:Agency} does not count under the ruleset, so it is valued as unrated.",
)
NOT_A_DEBT = Phrase(
    "unused.rating_of_issue", "Its own rating is not used: only a debt has one. Enter it for the issuer.", fix="ratings"
)
ANALOGUES = Phrase("unused.analogues", "Its analogues are not used: none of its methods reads them.")
REPORT = Phrase("unused.report", "The appraiser's report as of {day:date} is not used: it is never appraised.")
REPORT_BARRED = Phrase("unused.report_barred", "The latest appraiser's report is not used.", fix="appraisals")
REPORT_SHARED = Phrase(
    "unused.report_shared", "A security and a contract both have the code {code}, so the report may be about the other."
)
CUT_COUPON = Phrase(
    "unused.cut_coupon",
    "It is redeemed on {day:date}, before its coupon of {due:date}, so nothing is claimed of that coupon. "
    "Enter the part that is paid with the redemption as a coupon of that day.",
    fix="bond_events",
)

_J = JudgementKind
_ON_SIGNS = (_J.ADD_SIGN, _J.DISMISS_SIGN, _J.CURE_SIGN, _J.LOSS_FROM_QUOTE)
#: Somebody set these prices, and knew what had happened by their day.
_INFORMED = {
    phrase.code
    for phrase in (
        *(EXCHANGE, exchange.BEST_MARKET, exchange.LAST_PRICE, ADEQUATE, sources.SOURCE, sources.UNIT_VALUE),
        *(APPRAISAL, decided.EXPERT, decided.SPECIAL_CONTROL),
    )
}
_UNRATED = (SecurityKind.SHARE, SecurityKind.RECEIPT, SecurityKind.FUND_UNIT, SecurityKind.STAKE)
_WITHOUT_PRICE = (AMORTISED.code, AS_DEPOSIT.code)


def _held(book: Book, line: Line) -> Security | None:
    return book.securities[line.security] if line.security and line.key.startswith("security:") else None


def _events(book: Book, line: Line) -> Iterator[Reason]:
    security, rules = _held(book, line), book.rules.securities.issuer_failure
    if not line.value or line.impairment or not (event := credit_event(book, line.counterparty, *CreditEventKind)):
        return
    weighed = not security or security.kind in rules.credit_risk_kinds or line.method == AS_DEPOSIT.code
    if (book.rules.credit.model and weighed) or any(reason.code == FAILED.code for reason in line.trace):
        return
    informed = line.method in _INFORMED and (line.price_date or book.date) >= event.date
    renewed = book.rules.securities.appraisals.renewal and line.method == APPRAISAL.code  # it has its own warning
    if not (informed or renewed or line.level == 1):
        yield EVENT(party=book.counterparties[event.counterparty].name, kind=event.kind, day=event.date)


def _judgements(book: Book, line: Line) -> Iterator[Judgement]:
    model, security = book.rules.credit.model, _held(book, line)
    kinds = _ON_SIGNS if model is None else () if model.loss.from_quote else (_J.LOSS_FROM_QUOTE,)
    yield from (
        row for row in judgements_about(book, line.counterparty or "", *kinds) if row.contract in (None, line.contract)
    )
    if security is None:
        return
    opinion = judgement(book, _J.EXPERT_PRICE, security=security.code)
    if opinion and "expert" not in _methods(book, security, line):
        yield opinion
    yield from filter(
        None, (classification(book, security.code), judgement(book, _J.RIGHTS_LOST, security=security.code))
    )


def _methods(book: Book, security: Security, line: Line) -> set[str]:
    return set() if line.method in _WITHOUT_PRICE else {step.method for step in class_of(book, security).all_steps()}


def _collateral(book: Book, line: Line) -> Iterator[Reason]:
    rows = in_force_on(book, line.contract) if line.contract else []
    if rows and book.rules.credit.model is None:
        yield COLLATERAL()
        return
    promises = (CollateralKind.GUARANTEE, CollateralKind.INSURANCE)
    backed = {row.provider for row in rows if row.kind in promises and row.discount is None}
    for row in rows:
        if row.backs and row.backs not in backed:
            yield BACKING(party=book.counterparties[row.backs].name)
        since = row.starts_on or book.contracts[row.contract].start
        for action in actions_on(book).get(row.security or "", ()):
            if action.date > since:
                yield PLEDGED_BEFORE(security=action.security, day=action.date)


def _ratings(book: Book, line: Line) -> Iterator[Reason]:
    """Only where a rating would have set a spread or a probability of default, or can never do so."""
    security = _held(book, line)
    if security and security.kind in _UNRATED and security.code not in book.counterparties:
        yield from [NOT_A_DEBT()] if current_ratings(book, security.code) else []
    if security and line.method == CURVE.code and security.currency == RUB and not is_russian_state(book, security):
        subjects = filter(None, (security.code, security.issuer, security.guarantor))
        rows = [row for subject in subjects for row in current_ratings(book, subject)]
        counted = any(counts_for_group(book, security, row) for row in rows)
    elif line.counterparty and line.credit and line.credit.pd is not None and line.value:
        rows, counted = current_ratings(book, line.counterparty), bool(counted_ratings(book, line.counterparty))
    else:
        return
    if rows and not counted:
        yield RATING(rating=rows[0].rating, agency=rows[0].agency)


@remembered
def _with_analogues(book: Book) -> set[str]:
    day = book.date
    return {row.security for row in book.inputs.analogues if (row.since or day) <= day <= (row.until or day)}


def _analogues(book: Book, line: Line) -> Iterator[Reason]:
    if (security := _held(book, line)) and security.code in _with_analogues(book):
        methods, model = _methods(book, security, line), book.rules.securities.curve_model
        for_spread = "curve" in methods and security.currency != RUB and model and model.foreign_currency
        if not ("analogues" in methods or for_spread):
            yield ANALOGUES()


@remembered
def _appraised(book: Book) -> set[str]:
    return {row.subject for row in book.inputs.appraisals}


def _reports(book: Book, line: Line) -> Iterator[Reason]:
    security = _held(book, line)
    if (code := security.code if security else line.contract) not in _appraised(book) or code is None:
        return
    report, reasons = report_for(book, code)
    if security and report and not _methods(book, security, line) & {"appraisal", "large_stake"}:
        yield REPORT(day=report.valued_on)
    if line.method not in (APPRAISAL.code, decided.ZEROED.code):
        return
    if report and code in book.securities and code in book.contracts:
        yield REPORT_SHARED(code=code)
    for latest in (reasons if report else reasons[0].details)[:1]:
        if latest.code in (NOVICE.code, SANCTIONED.code):
            yield REPORT_BARRED(details=[latest])


def _cut_coupon(book: Book, line: Line) -> Iterator[Reason]:
    if not (line.security and line.value and line.key.startswith("redemption:")):
        return
    bond = schedule(book, line.security)
    period = bond.period(bond.maturity) if bond.maturity and line.key.endswith(str(bond.maturity)) else None
    if period and period.elapsed > 0 and 0 not in (period.amount, period.rate):
        yield CUT_COUPON(day=bond.maturity, due=period.end)


def warn_of_unused_facts(book: Book, sheet: Sheet) -> None:
    """A judgement about a counterparty is told of once, on the first of its lines."""
    inputs, told = book.inputs, {number for line in sheet.lines for number in line.judgements}
    tables = (
        (inputs.credit_events, _events),
        (inputs.collateral, _collateral),
        (inputs.ratings, _ratings),
        (inputs.analogues, _analogues),
        (inputs.appraisals, _reports),
        (inputs.bond_events, _cut_coupon),
    )
    checks = [check for rows, check in tables if rows]
    for line in sheet.lines:
        if line.side is not Side.ASSET or line.key.startswith("portfolio:"):
            continue
        with suppress(Missing):  # the line has its value, so what is missing cannot matter
            for reason in (reason for check in checks for reason in check(book, line)):
                sheet.warn(line.key, reason, line.name)
            for row in _judgements(book, line) if inputs.judgements else ():
                if row.id not in told:
                    told.add(row.id)
                    sheet.warn(line.key, UNUSED(number=row.id, kind=row.kind), line.name)
