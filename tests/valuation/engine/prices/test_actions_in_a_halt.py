"""Corporate actions on a share that is not trading. It was last quoted on the 24th, and the index is up 2% since."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import BOND, index, line, quotes, result, warned
from tests.valuation.engine.prices.test_new_issues import HELD, action, values
from tests.valuation.engine.prices.test_shares_without_a_market import swinging
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE

MOVING = [OB, RE, MM, "current"]


def halted(*actions):
    """The index makes its whole move on the 29th."""
    tables = swinging()
    tables["indices"] += index("IMOEX", 1, "09-29", close="1110.78")
    return tables | {"others": {"N": {}}, "corporate_actions": action(*actions)}


def worth(rules, day="09-30", **tables):
    return sum(value for _, value in values(rules, day, **tables).values())


@pytest.mark.parametrize("rules", MOVING)
def test_a_split_changes_no_value_on_its_day_or_the_next(rules):
    def two_days(tables):
        first = result(rules, "09-29", operations=HELD, **tables)
        return worth(rules, "09-29", **tables), worth(rules, carried=first.carried, **tables)

    assert two_days(halted("X, 2021-09-29, split, 1, 100")) == two_days(halted())


@pytest.mark.parametrize("rules", MOVING)
def test_new_shares_take_the_old_ones_value_on_the_day_of_the_action(rules):
    assert worth(rules, "09-29", **halted("X, 2021-09-29, merger, 1, 4, N")) == worth(rules, "09-29", **halted())


def test_a_monthly_nav_moves_the_old_price_up_to_the_action_and_no_further():
    assert worth(MM, **halted("X, 2021-09-29, merger, 1, 4, N")) == Decimal("11750.40")  # 115.2 × 1.02
    assert worth(MM, **halted("X, 2021-09-28, merger, 1, 4, N")) == 11_520


def test_a_price_that_could_not_be_moved_is_flagged_and_is_no_start_for_the_next_day():
    tables = halted("X, 2021-09-29, split, 1, 100")
    bare = tables | {"indices": ()}
    assert warned(OB, "09-29", operations=HELD, **bare) == ["conversion.not_moved"]
    first = result(OB, "09-29", operations=HELD, **bare)
    assert worth(OB, carried=first.carried, **tables) == worth(OB, **halted())


@pytest.mark.parametrize("rules", [*MOVING, FF])
def test_a_spin_off_takes_its_share_out_of_the_old_price(rules):
    whole = worth(rules, "09-29", **halted())
    found = values(rules, "09-29", **halted("X, 2021-09-29, spin_off, 1, 1, N, 10"))
    assert found["X"][1] == pytest.approx(whole * 9 / 10, abs=Decimal("0.01"))
    assert found["N"][1] == pytest.approx(whole / 10, abs=Decimal("0.01"))


def test_distributed_shares_that_already_traded_keep_their_own_price():
    tables = halted("N, 2021-09-29, distribution, 1, 1, X")
    held = HELD + "\n2, 2021-08-02, opening_holding, N, 100"
    assert line(OB, "09-29", operations=held, **tables).method == "method.capm"


def test_a_looked_back_price_is_in_the_pieces_of_the_day_that_checks_it():
    rows = quotes(through="09-22") + quotes(1, "09-24", market_price2=None, waprice=None, bid=10, offer=11)
    split = action("X, 2021-09-23, split, 1, 10")
    assert line(PR, "09-26", quotes=rows, corporate_actions=split, operations=HELD).price == Decimal("10.05")


def test_a_price_carried_over_to_a_bond_falls_as_its_face_is_repaid():
    events = "security, date, kind, amount\nN, 2021-09-25, redemption, 400\nN, 2022-09-25, redemption, 600"
    tables = {"others": {"N": BOND}, "corporate_actions": action("X, 2021-09-20, conversion, 10, 1, N")}
    found = line(FF, key="security:N", operations=HELD, bond_events=events, quotes=quotes(through="09-17"), **tables)
    assert found.value == 9900 * 6 / 10


@pytest.mark.parametrize("rules", [*MOVING, FF, PR])
def test_a_price_from_before_a_dividend_is_kept_and_flagged(rules):
    def dividend(day):
        return halted() | {"dividends": f"security, record_date, amount, currency\nX, 2021-{day}, 5, RUB"}

    assert line(rules, "09-29", **dividend("09-28")).price == line(rules, "09-29", **halted()).price
    assert warned(rules, "09-29", **dividend("09-28")) == ["security.with_dividend"]
    assert warned(rules, "09-29", **dividend("09-24")) == warned(rules, "09-29", **dividend("09-30")) == []
