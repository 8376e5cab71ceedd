"""Securities too new to have a price of their own: placed, or received in a corporate action."""

import datetime as dt
from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.securities import ActionKind, CorporateAction, Security
from funds.rules.securities.steps import ConversionStep, IndexStep, PlacementStep
from navsite.dates import DAY
from navsite.money import HUNDRED, ONE, ZERO, r8
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.facts.history import CarriedPrice
from valuation.engine.market import fx
from valuation.engine.market.key_rate import key_rate
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.decided import ZEROED
from valuation.engine.prices.exchange import earlier, last_level_one, level_one
from valuation.engine.prices.moved import CARRIED, by_index, carried_price
from valuation.engine.prices.placement import at_placement, bought_on, early_purchases, price_paid
from valuation.engine.prices.priced import (
    Outcome,
    Priced,
    actions_giving,
    assets_left,
    from_model,
    from_quote,
    is_debt,
    whole,
)

PLACEMENT = Phrase("method.placement", "Placement price")
CONVERSION = Phrase("method.conversion", "Price carried over a corporate action")

PLACED = Phrase("placement.price", "Bought at its placement on {day:date}, at {price:n}.")
NOT_PLACED = Phrase(
    "placement.not_placed",
    "The purchase of {day:date} is not known to be at the placement. If it was, enter the placement's last day.",
    rejects=True,
    fix="securities",
)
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
NOT_MOVED = Phrase(
    "conversion.not_moved",
    "Its value on the day of the corporate action, {day:date}, cannot be worked out, so the last price before it "
    "is carried over.",
)
NO_OLD_PRICE = Phrase("conversion.no_price", "{old} has no price to carry over from {day:date}.", rejects=True)

#: How far before a corporate action, or a purchase at a long placement, a level-1 price is looked for.
BEFORE_ACTION = dt.timedelta(days=30)


def by_placement(book: Book, security: Security, step: PlacementStep) -> Outcome:
    issued, early = security.issue_date, early_purchases(book, security, step.limit)
    if not issued or not early:
        return None
    bought = at_placement(book, security, early)
    days = [max(bought_on(row), issued) for row in bought or early]
    start = max(days) if step.from_purchase else issued
    if book.past(step.limit, start) or last_level_one(book, security, max(issued, start - BEFORE_ACTION), book.date):
        return None
    if not bought:
        return NOT_PLACED(day=max(days), clause=step.clause)
    price = placed = security.placement_price or price_paid(book, security, bought)
    first, reasons = min(*days, book.date), [PLACED(day=max(days), price=placed, clause=step.clause)]
    since = first if step.key_rate_from_purchase else min(issued, book.date)
    if step.follows_key_rate and (then := key_rate(book, since)) != (now := key_rate(book, book.date)):
        price = r8(placed * (HUNDRED + then) / (HUNDRED + now))
        reasons.append(KEY_RATE(placed=placed, then=then, now=now, price=price))
    return from_quote(book, security, price, first, 2, PLACEMENT, *reasons)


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


def _traded_before(book: Book, security: Security, action: CorporateAction) -> bool:
    """Such a security is not new, and its own methods come first."""
    first, last = action.date - BEFORE_ACTION, action.date - DAY
    return action.security == security.code or last_level_one(book, security, first, last) is not None


def _quoted_since(priced: Priced, action: CorporateAction) -> bool:
    return priced.level == 1 and priced.date >= action.date


def _on_the_day(book: Book, old: Security, action: CorporateAction) -> Priced | None:
    """The old security's own value on the day of the action. A later NAV can work it out only from an index."""
    from valuation.engine.prices.chain import price_of_the_day

    if action.date == book.date:
        return price_of_the_day(book, old)
    step = next((each for each in class_of(book, old).steps if isinstance(each, IndexStep)), None)
    moved = step and by_index(Book(replace(book.inputs, date=action.date)), old, step)
    return moved if isinstance(moved, Priced) else None


def _whole_price(book: Book, action: CorporateAction, old: Priced) -> Decimal:
    """Of an old piece as the action found it: with that day's face and accrued coupon, and nothing yet spun off."""
    source, eve = book.securities[action.security], action.date - DAY
    if is_debt(book, source):
        bond = schedule(book, source.code)
        clean = old.clean * bond.face(action.date) / (bond.face(book.date) or ONE)
        return clean + (bond.accrued(action.date) if old.accrues else ZERO)
    left = ONE if _quoted_since(old, action) else assets_left(book, source.code, eve, action.date)
    return old.clean if left in (ZERO, ONE) else r8(old.clean / left)


def _converted(book: Book, security: Security, action: CorporateAction, old: Priced, clause: str) -> Priced:
    source, level = book.securities[action.security], max(old.level or 3, 2)
    if source is security:
        reason = SAME_PIECES(kind=action.kind, day=action.date, clause=clause)
        return old._replace(level=level, method=CONVERSION.code, reasons=(reason, *old.reasons))
    before = _whole_price(book, action, old)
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
        bond = schedule(book, security.code)
        clean = (after - bond.accrued(action.date)) * bond.face(book.date) / (bond.face(action.date) or ONE)
        after = r8(clean) + bond.accrued(book.date)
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


def _carried_over(book: Book, security: Security, action: CorporateAction, clause: str) -> Priced | Reason:
    from valuation.engine.prices.chain import own_price, price_of_the_day  # the chain calls this step

    old = book.securities[action.security]
    found, doubts = _last_known(book, old, action), []
    if not (found and found.date == book.date) and (kept := _kept(book, security, action, clause)):
        return kept
    try:
        if _traded_before(book, security, action) and (own := price_of_the_day(book, security)):
            return own
        if old is not security and not (found and _quoted_since(found, action)):
            found = _on_the_day(book, old, action) or found
    except Missing as missing:
        doubts.append(NOT_MOVED(day=action.date, details=[missing.reason]))
    price = own_price(book, old.code, 3) if found is None and old is not security else found
    if not isinstance(price, Priced):
        return NO_OLD_PRICE(old=old.code, day=action.date, clause=clause)
    return _converted(book, security, action, price, clause).after(doubts)


def by_conversion(book: Book, security: Security, step: ConversionStep) -> Outcome:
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
    if action.kind is not ActionKind.DISTRIBUTION or action.security == security.code:
        return _carried_over(book, security, action, step.clause)
    if _traded_before(book, security, action):
        return None
    reason = DISTRIBUTED(old=action.security, day=action.date, clause=step.clause)
    return whole(book, security, ZERO, book.date, ZEROED.code, reason)
