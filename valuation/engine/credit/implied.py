"""The rating that an unrated issuer's bond spreads imply."""

from decimal import Decimal

from funds.rules.credit.model import Implied, SpreadIndex
from navsite.money import total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.credit.spreads import BondSpread, bond_spread, last_traded, traded_bonds
from valuation.engine.market.curve import g_curve
from valuation.engine.market.series import yields

IMPLIED = Phrase(
    "credit.implied_rating", "Its bonds' mean spread, {spread:n4}%, is nearest to that of {index}: rating {rating}."
)
BONDS = Phrase(
    "credit.implied_bonds",
    "Spreads of the bonds over the zero curve:",
    columns=[
        (N_("Bond"), ""),
        (N_("Price date"), "date"),
        (N_("Price"), "n"),
        (N_("Yield, %"), "n4"),
        (N_("Modified duration, days"), "n"),
        (N_("Zero rate, %"), "n"),
    ],
)
INDICES = Phrase(
    "credit.implied_indices",
    "Spreads of the indices on {day:date}:",
    columns=[(N_("Index"), ""), (N_("Yield, %"), "n"), (N_("Duration, days"), "n"), (N_("Zero rate, %"), "n")],
)


def _band(rules: Implied, days: int) -> int:
    """The shortest of the indices' terms that holds this one, or else the longest."""
    terms = sorted({row.up_to_years for row in rules.indices})
    return next((years for years in terms if days < years * 365), terms[-1])


def _stand_ins(book: Book, rules: Implied, own: list[BondSpread]) -> list[BondSpread]:
    """For an issuer with only short bonds, the longer analogues that the manager chose for them."""
    codes = {row.traded.security for row in own}
    chosen = sorted({row.analogue for row in book.inputs.analogues if row.security in codes})
    spreads = [bond_spread(book, traded) for code in chosen if (traded := last_traded(book, code))]
    longer = [row for row in spreads if row.days_left > rules.shortest_days]
    return longer if len(longer) >= rules.analogues else own


def _telling_bonds(book: Book, rules: Implied, counterparty: str) -> list[BondSpread]:
    own = [bond_spread(book, traded) for traded in traded_bonds(book, counterparty)]
    bonds = [row for row in own if row.days_left > rules.shortest_days] or _stand_ins(book, rules, own)
    band = min(_band(rules, row.days_left) for row in bonds)
    return [row for row in bonds if row.days_left < band * 365] or bonds


def implied_rating(book: Book, rules: Implied, counterparty: str) -> tuple[str, Reason]:
    """On a tie, the index with the wider spread."""
    bonds = _telling_bonds(book, rules, counterparty)
    spread = total(row.spread for row in bonds) / len(bonds)
    curve = g_curve(book, book.date)
    day, band = curve.row.date, _band(rules, bonds[0].days_left)
    measured: list[tuple[SpreadIndex, Decimal, Decimal]] = [
        (row, yields(book, row.index).on(day), curve.at_days(row.duration_days))
        for row in rules.indices
        if row.up_to_years == band
    ]
    nearest, _, _ = min(measured, key=lambda row: (abs(row[1] - row[2] - spread), row[2] - row[1]))
    details = [
        BONDS(rows=[(*row.traded, row.yield_, row.duration_days, row.zero) for row in bonds]),
        INDICES(day=day, rows=[(row.index, rate, row.duration_days, zero) for row, rate, zero in measured]),
    ]
    reason = IMPLIED(spread=spread, index=nearest.index, rating=nearest.rating, clause=rules.clause, details=details)
    return nearest.rating, reason
