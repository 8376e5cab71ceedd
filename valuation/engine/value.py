"""A NAV from its inputs."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import localcontext

from navsite.money import EXACT
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.values.lines import value_contracts
from valuation.engine.contracts.values.repo_spread import carried_risks
from valuation.engine.credit.finishing import add_credit_figures, apply_provisions
from valuation.engine.credit.unlikely import drop_unlikely_income
from valuation.engine.derivatives import value_derivatives
from valuation.engine.facts.history import Carried
from valuation.engine.faults import why_blocked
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
from valuation.engine.warnings.across_actions import warn_of_trades_across_actions
from valuation.engine.warnings.estimates import mark_estimates
from valuation.engine.warnings.moves import warn_of_moves
from valuation.engine.warnings.unused import warn_of_unused_facts
from valuation.engine.warnings.write_downs import warn_of_write_downs

#: In order. Derivatives follow provisions because they take over the final value of the securities pledged for them.
_AREAS = (
    value_securities,
    value_trades,
    value_property,
    value_contracts,
    add_credit_figures,
    drop_unlikely_income,
    apply_provisions,
    value_derivatives,
    value_units,
    add_portfolios,
    add_transfers,
    warn_of_unused_facts,
    warn_of_trades_across_actions,
)
#: The key of a failure that belongs to no one line.
WHOLE = "nav"


def value(inputs: Inputs) -> Result:
    with localcontext(EXACT):
        book, sheet = Book(inputs), Sheet()
        require_calendar(book, sheet)
        for area in _AREAS:
            with _outside_lines(sheet):
                area(book, sheet)
        with _outside_lines(sheet):
            fees = value_fees(book, sheet)
            mark_estimates(book, sheet)
            warn_of_moves(book, sheet)
            written_down = warn_of_write_downs(book, sheet)
            carried = Carried(book.date, carried_prices(book), fees, carried_risks(book), written_down)
            return result(book, sheet, carried)
        return result(book, sheet, Carried(book.date))


@contextmanager
def _outside_lines(sheet: Sheet) -> Iterator[None]:
    """A failure between lines blocks the NAV as a whole, unless it already blocks one of them."""
    try:
        yield
    except Exception as error:
        reason = why_blocked(error, WHOLE)
        if all(problem.reason != reason for problem in sheet.problems):
            sheet.block(WHOLE, reason)
