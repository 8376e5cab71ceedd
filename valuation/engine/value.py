"""A NAV from its inputs."""

from decimal import localcontext

from navsite.money import EXACT
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.values.lines import value_contracts
from valuation.engine.contracts.values.repo_spread import carried_risks
from valuation.engine.credit.finishing import add_credit_figures, apply_provisions
from valuation.engine.credit.unlikely import drop_unlikely_income
from valuation.engine.derivatives import value_derivatives
from valuation.engine.facts.history import Carried
from valuation.engine.fees import value_fees
from valuation.engine.inputs import Inputs
from valuation.engine.portfolios import add_portfolios
from valuation.engine.property import value_property
from valuation.engine.results import Result
from valuation.engine.securities import carried_prices, value_securities
from valuation.engine.totals import require_calendar, result
from valuation.engine.trades import value_trades
from valuation.engine.transfers import add_transfers
from valuation.engine.units import value_units
from valuation.engine.warnings.write_downs import warn_of_write_downs


def value(inputs: Inputs) -> Result:
    with localcontext(EXACT):
        book, sheet = Book(inputs), Sheet()
        require_calendar(book, sheet)

        # securities, trades and appraised property
        value_securities(book, sheet)
        value_trades(book, sheet)
        value_property(book, sheet)

        # cash, contracts and income due
        value_contracts(book, sheet)

        # provisions
        add_credit_figures(book, sheet)
        drop_unlikely_income(book, sheet)
        apply_provisions(book, sheet)

        # derivatives, which take over the final value of the securities pledged for them
        value_derivatives(book, sheet)

        # units owed, and fees
        value_units(book, sheet)
        add_portfolios(book, sheet)
        add_transfers(book, sheet)
        fees = value_fees(book, sheet)

        # what must not pass in silence, and totals
        written_down = warn_of_write_downs(book, sheet)
        return result(book, sheet, Carried(book.date, carried_prices(book), fees, carried_risks(book), written_down))
