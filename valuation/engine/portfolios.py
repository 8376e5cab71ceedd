"""A pension fund in total: what it invests itself, and every line of each of its portfolios."""

from msgspec.structs import replace

from navsite.reasons import Phrase
from valuation.engine.book import Book, Sheet

TAKEN = Phrase("portfolio.line", "From the NAV of portfolio {code} ({name}) of the same date, where its reasons are.")
WARNS = Phrase("portfolio.warns", "The NAV of this portfolio has warnings, which bear on the total too.")
ABOUT = Phrase("portfolio.about", "On “{name}”:")
INCOMPLETE = Phrase("portfolio.incomplete", "Portfolio {code} has no complete NAV for this date. Complete it first.")


def add_portfolios(book: Book, sheet: Sheet) -> None:
    for portfolio in book.inputs.portfolios:
        key = f"portfolio:{portfolio.code}"
        if portfolio.lines is None:
            sheet.block(key, INCOMPLETE(code=portfolio.code), portfolio.name)
        if portfolio.warnings:
            named = (ABOUT(name=row.name or row.key, details=[row.reason]) for row in portfolio.warnings)
            sheet.warn(key, WARNS(details=named), portfolio.name)
        trace = (TAKEN(code=portfolio.code, name=portfolio.name, clause=book.rules.nav.totals_clause),)
        for line in portfolio.lines or ():
            sheet.add(replace(line, key=f"{key}:{line.key}", trace=trace))
