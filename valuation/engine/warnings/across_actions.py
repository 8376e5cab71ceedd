"""Trades that were made before a corporate action and settle after it."""

from funds.ledger.operations import TRADES
from navsite.reasons import Phrase
from valuation.engine.book import Book, Sheet
from valuation.engine.prices.doubts import new_from
from valuation.engine.prices.priced import actions_on

ACROSS = Phrase(
    "trade.across_action_as_entered",
    "Operation {id} was made before a corporate action ({kind:ActionKind}, {day:date}), and settles on "
    "{settles_on:date}. The action does not change it: check that {quantity:n} of {security} is what is delivered.",
    fix="operations",
)


def warn_of_trades_across_actions(book: Book, sheet: Sheet) -> None:
    """While one is open, and on the first NAV after. An open trade across a split has its line's own warning."""
    if not actions_on(book):
        return
    since = new_from(book)
    for trade in (row for row in book.inputs.operations if row.kind in TRADES and row.settles_on >= since):
        for action in actions_on(book).get(trade.security or "", ()):
            has_own = trade.settles_on > book.date and action.gives == action.security
            if trade.date < action.date <= trade.settles_on and not has_own:
                name = book.securities[action.security].name
                reason = ACROSS(
                    id=trade.id,
                    kind=action.kind,
                    day=action.date,
                    settles_on=trade.settles_on,
                    quantity=trade.quantity,
                    security=name,
                )
                sheet.warn(f"trade:{trade.number}", reason, name)
