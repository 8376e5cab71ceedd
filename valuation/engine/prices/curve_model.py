"""A bond's payments discounted at the risk-free curve plus a credit spread, and the adequacy test built on that."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.securities.curves import CurveModel, CurveTerm, RatingGroup
from funds.rules.securities.steps import AdequacyStep, CurveStep
from navsite.dates import days_in_year
from navsite.money import ZERO, r8, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.bonds import Flows, is_russian_state, schedule
from valuation.engine.book import Book
from valuation.engine.decisions import STOPPED_PAYING, credit_event
from valuation.engine.discounting import Basis
from valuation.engine.market.curve import Curve, foreign_curve, g_curve
from valuation.engine.market.fx import RUB
from valuation.engine.market.spreads import bond_group, spread_of
from valuation.engine.prices.activity import eligible_venues
from valuation.engine.prices.analogue_spread import analogue_spread
from valuation.engine.prices.priced import (
    Outcome,
    Pending,
    Priced,
    accrued_on,
    from_model,
    from_quote,
    has_schedule,
    point,
    risk_country,
)
from valuation.engine.prices.quotes import figure, quotes_of, recent_days

CURVE = Phrase("method.curve", "Curve model")
ADEQUATE = Phrase("method.adequate", "Exchange price that passed the adequacy test")

_PAYMENT = [(N_("Date"), "date"), (N_("Days"), "n"), (N_("Payment"), "n")]
EACH_FLOW = Phrase(
    "model.each_flow",
    "Σ payment / (1 + risk-free rate + {spread:n10}%)^(days / days in the year) = {price:n}.",
    columns=[*_PAYMENT, (N_("Risk-free rate, %"), "n6"), (N_("Days in the year"), "n")],
)
ONE_RATE = Phrase(
    "model.one_rate",
    "Σ payment / (1 + {rate:n6}% + {spread:n10}%)^(days / days in the year) = {price:n}.",
    columns=[*_PAYMENT, (N_("Days in the year"), "n")],
)
WEIGHTED = Phrase("model.weighted_term", "Term weighted by repayments of face: {years:n} years. Its rate: {rate:n6}%.")
TENOR = Phrase("model.tenor", "The tenor nearest to {days} days / 365 is {years:n} years. Its rate: {rate:n6}%.")
STATE = Phrase("model.state", "A Russian state bond takes no spread.")
CLAMPED = Phrase("model.clamped", "That spread is outside the adequate range, so its edge, {spread:n10}%, is taken.")
NOT_ROUBLES = Phrase("model.not_roubles", "The curve model is only for rouble bonds.", rejects=True)
NO_SCHEDULE = Phrase(
    "model.no_schedule", "It has no schedule of payments to discount.", rejects=True, fix="bond_events"
)
DEFAULT_RATING = Phrase(
    "model.default_rating",
    "Its rating says that it is in default, so it belongs on the special-control list.",
    rejects=True,
    fix="special_control",
)
DEFAULT_EVENT = Phrase(
    "model.default_event",
    "Its issuer is in default ({kind:CreditEventKind}, {day:date}), so it belongs on the special-control list.",
    rejects=True,
    fix="special_control",
)
BAND = Phrase(
    "adequacy.band",
    "Adequate prices run from {low:n6} to {high:n6}: the curve model's at spreads of {most:n10}% and {least:n10}%.",
)
PASSED = Phrase("adequacy.passed", "{field:QuoteField} on {venue:publisher} on {day:date}, {price:n}, is adequate.")
TRIED = Phrase(
    "adequacy.tried",
    "These prices are not adequate.",
    columns=[(N_("Date"), "date"), (N_("Price taken"), "QuoteField"), (N_("Price"), "n")],
    rejects=True,
)
NONE_PASSED = Phrase("adequacy.none", "No exchange price in {days} calendar days is adequate.", rejects=True)


class Model(NamedTuple):
    """A bond's payments with their risk-free rates."""

    rules: CurveModel
    flows: Flows
    basis: Basis
    #: The one rate of all its payments; None where each takes the curve's for its own term.
    rate: Decimal | None
    reasons: tuple[Reason, ...]

    def over_curve(self, spread: Decimal) -> Decimal:
        return spread if self.rate is None else self.rate + spread

    def working(self, spread: Decimal, price: Decimal) -> Reason:
        (dates, amounts, *_), (today, _, curve, actual_year) = self.flows, self.basis
        days = [(date - today).days for date in dates]
        years = [days_in_year(date.year) for date in dates] if actual_year else [365] * len(dates)
        if self.rate is None:
            rows = zip(dates, days, amounts, map(curve, days), years, strict=True)
            return EACH_FLOW(spread=spread, price=price, clause=self.rules.clause, rows=rows)
        table = zip(dates, days, amounts, years, strict=True)
        return ONE_RATE(rate=self.rate, spread=spread, price=price, clause=self.rules.clause, rows=table)


def _one_rate(rules: CurveModel, curve: Curve, flows: Flows, today: dt.date) -> tuple[Decimal, Reason]:
    if rules.term is CurveTerm.WEIGHTED:
        weighted = total(amount * (date - today).days for date, amount in flows.principal)
        years = round_to(weighted / (365 * total(amount for _, amount in flows.principal)), 4)
        rate = curve.at_years(years)
        return rate, WEIGHTED(years=years, rate=rate)
    days = (flows.dates[-1] - today).days
    years = min(rules.tenors, key=lambda tenor: (abs(tenor * 365 - days), tenor))
    rate = curve.at_years(years)
    return rate, TENOR(days=days, years=years, rate=rate)


def _model(book: Book, security: Security, rules: CurveModel, curve: Curve) -> Model:
    flows, today = schedule(book, security.code).flows(book.date), book.date
    reasons = (*flows.assumed, curve.reason)
    if not flows.dates or rules.term is CurveTerm.EACH_FLOW:
        return Model(rules, flows, Basis(today, rules.places, curve.at_days, rules.actual_year), None, reasons)
    rate, reason = _one_rate(rules, curve, flows, today)
    return Model(rules, flows, Basis(today, rules.places, actual_year=rules.actual_year), rate, (*reasons, reason))


def _edges(book: Book, group: RatingGroup) -> list[tuple[Decimal, Reason]]:
    """The least and the greatest adequate spread, if the group has them."""
    edges = [spread_of(book, edge) for edge in (group.least, group.most) if edge is not None]
    return sorted(edges, key=lambda edge: edge[0])


def _in_default(book: Book, security: Security, rules: CurveModel) -> Reason | None:
    """Where no rating group takes a bond in default, whether a rating or an event tells of it."""
    if not rules.refuses_default_ratings:
        return None
    if event := credit_event(book, security.issuer, *STOPPED_PAYING):
        return DEFAULT_EVENT(kind=event.kind, day=event.date, clause=rules.clause)
    return DEFAULT_RATING(clause=rules.clause) if bond_group(book, security).in_default else None


def _rouble_spread(book: Book, security: Security, rules: CurveModel) -> tuple[Decimal, tuple[Reason, ...]] | Reason:
    if is_russian_state(book, security):
        return ZERO, (STATE(),)
    if refusal := _in_default(book, security, rules):
        return refusal
    found = bond_group(book, security)
    spread, reason = spread_of(book, found.group.spread)
    if edges := _edges(book, found.group):
        for (edge, why), outside in zip(edges, (spread < edges[0][0], spread > edges[1][0]), strict=True):
            if outside:
                return edge, (found.reason, reason, CLAMPED(spread=edge, details=[why]))
    return spread, (found.reason, reason)


def by_curve(book: Book, security: Security, step: CurveStep) -> Outcome:
    rules = book.rules.securities.curve_model
    if rules is None or (security.currency != RUB and not rules.foreign_currency):
        return NOT_ROUBLES(clause=step.clause)
    if not has_schedule(book, security) or not schedule(book, security.code).face(book.date):
        return NO_SCHEDULE(clause=step.clause)
    country, roubles, tests = risk_country(book, security), security.currency == RUB, rules.analogue_tests
    found = _rouble_spread(book, security, rules) if roubles else analogue_spread(book, security, tests, step.clause)
    if isinstance(found, Reason):
        return found
    curve = g_curve(book, book.date) if roubles else foreign_curve(book, security.currency, country, book.date)
    (spread, reasons), model = found, _model(book, security, rules, curve)

    def finish(price: Decimal) -> Priced:
        working = model.working(spread, price)
        priced = from_model(book, security, price, 2, CURVE.code, *reasons, *model.reasons, working)
        return priced._replace(discounted=True)

    return Pending(model.basis, model.flows.payments, model.over_curve(spread), finish)


def _recent_prices(book: Book, security: Security, step: AdequacyStep) -> list[tuple[dt.date, str, Decimal]]:
    """Each day's first price on the home exchange, latest first."""
    venue, found = book.rules.securities.home_venue, []
    quotes = quotes_of(book, security.code, venue)
    for day in reversed(recent_days(book, venue, book.date, step.within_days)):
        prices = ((day, field, price) for field in step.take if (price := figure(quotes.get(day), field)))
        if first := next(prices, None):
            found.append(first)
    return list(found)


def by_adequacy(book: Book, security: Security, step: AdequacyStep) -> Outcome:
    rules, venue = book.rules.securities.curve_model, book.rules.securities.home_venue
    testable = security.currency == RUB and has_schedule(book, security) and not is_russian_state(book, security)
    if rules is None or not testable or venue not in eligible_venues(book, security):
        return None
    prices, found = _recent_prices(book, security, step), bond_group(book, security)
    if _in_default(book, security, rules) or found.group.most is None:
        return None
    if not prices:
        return NONE_PASSED(days=step.within_days, clause=step.clause)
    (least, why_least), (most, why_most) = _edges(book, found.group)
    model, accrued = _model(book, security, rules, g_curve(book, book.date)), accrued_on(book, security, book.date)
    low, high = (model.basis.present_value(model.flows.payments, model.over_curve(edge)) for edge in (most, least))
    working = (found.reason, *model.reasons, why_most, model.working(most, low), why_least, model.working(least, high))
    low, high = ((price - accrued) / point(book, security) for price in (low, high))
    reasons = [BAND(low=r8(low), high=r8(high), most=most, least=least, clause=step.clause, details=working)]
    position = next((position for position, row in enumerate(prices) if low <= row[2] <= high), len(prices))
    if position:
        reasons.append(TRIED(rows=prices[:position]))
    if position == len(prices):
        return NONE_PASSED(days=step.within_days, clause=step.clause, details=reasons)
    day, field, price = prices[position]
    passed = PASSED(field=field, venue=venue, day=day, price=price, clause=step.clause)
    return from_quote(book, security, price, day, 2, ADEQUATE, *reasons, passed)
