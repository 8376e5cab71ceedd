import datetime as dt
from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.kinds import FundKind
from tests.valuation.engine.fees.chain import codes, fund
from tests.valuation.engine.tiny import amended, inputs, worded
from valuation.engine.facts.portfolios import Portfolio
from valuation.engine.value import value


def pension(cash, **more):
    given = fund("pension-reserves", "2025-01-09", "2025-01-09", cash=cash, **more)
    return replace(given, fund=replace(given.fund, kind=FundKind.PENSION))


def test_the_unit_price_has_the_rulesets_places():
    for places, price in [(2, "123.46"), (4, "123.4567")]:
        rules = amended("open-bond", {"nav.unit_price_places": places})
        result = value(fund(rules, "2025-01-09", "2025-01-09", cash="123456.65"))
        assert str(result.unit_price) == price
        assert f"1 000 units in the register = {price}" in worded(result.trace)


def test_an_empty_register_gives_no_unit_price():
    result = value(inputs("open-bond", "2025-01-09"))
    assert (result.nav, result.unit_price, codes(result.warnings)) == (0, None, {"unit_price": "totals.no_units"})


def test_a_pension_fund_has_no_units():
    result = value(pension("500"))
    assert (result.nav, result.units, result.unit_price, result.warnings) == (500, None, None, ())


def test_a_pension_fund_in_total_adds_its_portfolios_to_its_own_assets():
    portfolio = Portfolio("P1", "First", value(pension("70")).lines)
    result = value(pension("500", portfolios=[portfolio]))
    assert {line.key: line.value for line in result.lines} == {"account:RUB": 500, "portfolio:P1:account:RUB": 70}
    assert result.nav == 570
    blocked = value(pension("500", portfolios=[portfolio, Portfolio("P2", "Second")]))
    assert codes(blocked.problems) == {"portfolio:P2": "portfolio.incomplete"}


def test_a_day_with_no_nav_takes_the_last_one_and_in_january_last_years():
    navs = "date, nav\n2024-12-28, 247\n2025-01-20, 494"
    result = value(fund("closed-real-estate", "2025-01-31", "2019-07-23", cash="741", earlier_navs=navs))
    assert result.average_nav == 7 * 1 + 9 * 2 + 3


def test_january_without_last_years_closing_nav_has_no_average():
    result = value(fund("closed-real-estate", "2025-01-31", "2019-07-23", earlier_navs="date, nav\n2024-06-28, 247"))
    assert (result.average_nav, codes(result.warnings)) == (None, {"average_nav": "year.last_nav_unknown"})


def test_an_earlier_december_nav_does_not_stand_in_for_the_closing_one():
    result = value(fund("closed-real-estate", "2025-01-31", "2019-07-23", earlier_navs="date, nav\n2024-12-10, 247"))
    assert codes(result.warnings) == {"average_nav": "year.navs_not_calculated"}


def test_a_day_off_is_not_in_the_average():
    result = value(fund("open-bond", "2025-01-11", "2025-01-10", earlier_navs="date, nav\n2025-01-10, 247"))
    assert result.average_nav == Decimal("1.00")


def test_a_due_nav_that_is_absent_leaves_the_average_unknown_unless_other_dates_applied_then():
    given = fund("open-bond", "2025-01-13", "2025-01-09", cash="247", earlier_navs="date, nav\n2025-01-09, 247")
    assert codes(value(given).warnings) == {"average_nav": "year.navs_not_calculated"}
    assert value(replace(given, nav_dates_since=dt.date(2025, 1, 13))).average_nav == 3


def test_a_year_with_no_confirmed_calendar_blocks_even_a_fund_without_fees():
    result = value(fund("open-bond", "2028-01-11", "2019-07-23"))
    assert (result.nav, codes(result.problems)) == (None, {"calendar": "calendar.missing"})
