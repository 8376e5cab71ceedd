"""Securities too new to have a price of their own: placed, or received in a corporate action."""

import datetime as dt
from decimal import Decimal

from funds.ledger.securities import ActionKind, CorporateAction, Security
from funds.rules.securities.steps import ConversionStep, PlacementStep
from navsite.dates import DAY
from navsite.money import HUNDRED, ZERO, r8, total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.facts.history import CarriedPrice
from valuation.engine.market import fx
from valuation.engine.market.key_rate import key_rate
from valuation.engine.prices.decided import ZEROED
from valuation.engine.prices.exchange import earlier, last_level_one, level_one
from valuation.engine.prices.lots import purchases, unit_cost
from valuation.engine.prices.moved import CARRIED, carried_price
from valuation.engine.prices.priced import (
    Outcome,
    Priced,
    accrued_on,
    actions_giving,
    from_model,
    from_quote,
    is_debt,
    point,
    whole,
)

PLACEMENT = Phrase("method.placement", "Placement price")
CONVERSION = Phrase("method.conversion", "Price carried over a corporate action")

PLACED = Phrase("placement.price", "Bought at its placement on {day:date}, at {price:n}.")
KEY_RATE = Phrase(
    "placement.key_rate", "Adjusted for the key rate: {placed:n} × (1 + {then:n}%) / (1 + {now:n}%) = {price:n}."
)
CARRIED_OVER = Phrase(
    "conversion.carried_over",
    "{kind:ActionKind} on {day:date}: {old_quantity:n} of {old} gave {new_quantity:n}. "
    "{before:n} × {share:n}% × {old_quantity:n} / {new_quantity:n} = {after:n}.",
)
SAME_PIECES = Phrase("conversion.same", "{kind:ActionKind} on {day:date}. The price before it is carried over.")
DISTRIBUTED = Phrase(
    "conversion.distributed", "Distributed to the holders of {old} on {day:date}, so it starts at zero."
)
NO_OLD_PRICE = Phrase("conversion.no_price", "{old} has no price to carry over from {day:date}.", rejects=True)

#: How far before a corporate action the old security's last level-1 price is looked for.
BEFORE_ACTION = dt.timedelta(days=30)


def by_placement(book: Book, security: Security, step: PlacementStep) -> Outcome:
    placed_on = security.issue_date
    bought = [row for row in purchases(book, security.code) if placed_on and row.date <= placed_on]
    if not placed_on or not bought or book.past(step.limit, placed_on):
        return None
    if last_level_one(book, security, placed_on, book.date):
        return None
    placed = security.placement_price
    if placed is None:
        paid = (
            (row.quantity or ZERO) * (unit_cost(book, security, row) - accrued_on(book, security, row.settles_on))
            for row in bought
        )
        placed = r8(total(paid) / total(row.quantity or ZERO for row in bought) / point(book, security))
    price, day = placed, min(placed_on, book.date)
    reasons = [PLACED(day=placed_on, price=placed, clause=step.clause)]
    if step.follows_key_rate and (then := key_rate(book, day)) != (now := key_rate(book, book.date)):
        price = r8(placed * (HUNDRED + then) / (HUNDRED + now))
        reasons.append(KEY_RATE(placed=placed, then=then, now=now, price=price))
    return from_quote(book, security, price, day, 2, PLACEMENT, *reasons)


def _from_carried(book: Book, security: Security, carried: CarriedPrice | None) -> Priced | None:
    if carried is None or not carried.price:
        return None
    reason = CARRIED(day=carried.date, price=carried.price)
    priced = from_quote(book, security, carried.price, carried.date, max(carried.level, 2), CONVERSION, reason)
    return priced._replace(currency=carried.currency or security.currency, accrues=carried.accrues)


def _last_known(book: Book, old: Security, action: CorporateAction) -> Priced | None:
    """The old security's price: the later of its last level-1 price and this fund's at its previous NAV."""
    last = action.date - DAY if action.gives == old.code else book.date
    quoted = last_level_one(book, old, action.date - BEFORE_ACTION, last)
    carried = _from_carried(book, old, carried_price(book, old.code))
    if quoted and (carried is None or carried.date <= quoted.date):
        return quoted._replace(reasons=(earlier(quoted),))
    return carried


def _converted(book: Book, security: Security, action: CorporateAction, old: Priced, clause: str) -> Priced:
    source, level = book.securities[action.security], max(old.level or 3, 2)
    if source is security:
        reason = SAME_PIECES(kind=action.kind, day=action.date, clause=clause)
        return old._replace(level=level, method=CONVERSION.code, reasons=(reason, *old.reasons))
    before: Decimal = old.clean + (accrued_on(book, source, action.date) if old.accrues else ZERO)
    if old.currency != security.currency:
        before = r8(before * fx.rate(book, old.currency).value / fx.rate(book, security.currency).value)
    share = HUNDRED if action.share is None else action.share
    after = r8(before * share / HUNDRED / action.ratio)
    reason = CARRIED_OVER(
        kind=action.kind,
        day=action.date,
        old=source.code,
        old_quantity=action.old_quantity,
        new_quantity=action.new_quantity,
        before=before,
        share=share,
        after=after,
        clause=clause,
        details=old.reasons,
    )
    if is_debt(book, security):
        after += accrued_on(book, security, book.date) - accrued_on(book, security, action.date)
    return from_model(book, security, after, level, CONVERSION.code, reason)


def _kept(book: Book, security: Security, action: CorporateAction, clause: str) -> Priced | None:
    """The price that the previous NAV gave it, if that was after the action."""
    own = carried_price(book, security.code)
    kept = _from_carried(book, security, own) if own and own.date >= action.date else None
    return kept and kept.after([SAME_PIECES(kind=action.kind, day=action.date, clause=clause)])


def _beyond_limit(book: Book, security: Security, action: CorporateAction, step: ConversionStep) -> Priced | None:
    if step.while_quoted and action.kind is ActionKind.CONVERSION:
        quoted = level_one(book, action.security, book.date)
        if isinstance(quoted, Priced):
            return _converted(book, security, action, quoted, step.clause)
    own = carried_price(book, security.code)
    return _kept(book, security, action, step.clause) if step.until_priced and own and own.converted else None


def by_conversion(book: Book, security: Security, step: ConversionStep) -> Outcome:
    from valuation.engine.prices.chain import own_price  # the chain calls this step

    held = (
        row
        for row in reversed(actions_giving(book).get(security.code, ()))
        if book.holdings.quantity(row.security, row.date - DAY) > 0
    )
    action = next(held, None)
    if action is None or (step.actions and action.kind not in step.actions):
        return None
    if book.past(step.limit, action.date):
        return _beyond_limit(book, security, action, step)
    old = book.securities[action.security]
    if action.kind is ActionKind.DISTRIBUTION and old is not security:
        reason = DISTRIBUTED(old=old.code, day=action.date, clause=step.clause)
        return whole(book, security, ZERO, book.date, ZEROED.code, reason)
    found: Priced | Reason | None = _last_known(book, old, action)
    quoted_today = isinstance(found, Priced) and found.date == book.date
    if not quoted_today and (kept := _kept(book, security, action, step.clause)):
        return kept
    if found is None and old is not security:
        found = own_price(book, old.code, 3)
    if not isinstance(found, Priced):
        return NO_OLD_PRICE(old=old.code, day=action.date, clause=step.clause)
    return _converted(book, security, action, found, step.clause)
