"""A pension portfolio's NAV, as the fund's total takes it in."""

from navsite.records import Record
from valuation.engine.results import Line, Problem, Transfer


class Portfolio(Record):
    code: str
    name: str
    #: Without their reasons, which stay with the portfolio's own NAV. None: that NAV is blocked or absent.
    lines: tuple[Line, ...] | None = None
    #: None: its NAV does not list them.
    transfers: tuple[Transfer, ...] | None = None
    #: What its NAV warns of, without the working.
    warnings: tuple[Problem, ...] = ()
