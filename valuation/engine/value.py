"""A NAV from its inputs."""

from decimal import localcontext

from navsite.money import EXACT, r2, total
from valuation.engine.book import Book, Sheet
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result, Side


def value(inputs: Inputs) -> Result:
    with localcontext(EXACT):
        book, sheet = Book(inputs), Sheet()

        # securities, trades, derivatives and appraised property

        # cash, contracts and income due

        # provisions

        # units owed, fees, and totals
        if sheet.problems:
            return Result(lines=tuple(sheet.lines), problems=tuple(sheet.problems))
        assets = r2(total(line.value for line in sheet.lines if line.side is Side.ASSET))
        liabilities = r2(total(line.value for line in sheet.lines if line.side is Side.LIABILITY))
        return Result(
            lines=tuple(sheet.lines),
            assets=assets,
            liabilities=liabilities,
            nav=assets - liabilities,
            units=book.balances.units,
        )
