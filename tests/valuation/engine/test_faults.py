"""A failure of the engine blocks what it was valuing, and is logged."""

from decimal import InvalidOperation

import pytest

from tests.valuation.engine.contracts.books import contract, given, journal
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, worded
from valuation.engine.value import value


def broken(*arguments, **more):
    raise ZeroDivisionError


def test_a_failure_in_one_line_leaves_the_others_valued(monkeypatch, contained_faults):
    from valuation.engine.contracts.values import lines

    sound = lines.asset_line
    monkeypatch.setattr(
        lines, "asset_line", lambda book, claim: (broken if claim.debt.key == "contract:C" else sound)(book, claim)
    )
    result = value(given(FF, contracts=contract("tenancy", "2021-09-01"), operations=journal()))
    assert [(problem.key, problem.reason.code) for problem in result.problems] == [("contract:C", "fault")]
    assert "ZeroDivisionError" in worded([result.problems[0].reason])
    assert ([line.key for line in result.lines], result.nav) == (["account:RUB"], None)
    assert isinstance(contained_faults.pop(), ZeroDivisionError)


@pytest.mark.parametrize("name", ["valuation.engine.securities.price_together", "valuation.engine.totals._average"])
def test_a_failure_between_lines_blocks_the_nav(monkeypatch, contained_faults, name):
    monkeypatch.setattr(name, broken)
    result = value(given(FF, operations=journal()))
    assert [(problem.key, problem.reason.code) for problem in result.problems] == [("nav", "fault")]
    assert ([line.key for line in result.lines], result.nav) == (["account:RUB"], None)
    assert isinstance(contained_faults.pop(), ZeroDivisionError)


@pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR])
@pytest.mark.parametrize("kind", ["tenancy", "lease"])
def test_absurd_terms_that_were_stored_block_only_their_own_lines(contained_faults, rules, kind):
    absurd = contract(kind, "1950-01-01", "2199-12-31", indexation=1000, period_months=12, amount=10**17)
    result = value(given(rules, contracts=absurd, operations=journal()))
    assert "account:RUB" in [line.key for line in result.lines]
    assert {problem.key.partition(":")[2] for problem in result.problems} <= {"C"}
    assert all(isinstance(error, InvalidOperation) for error in contained_faults)
    assert bool(contained_faults) == any(problem.reason.code == "fault" for problem in result.problems)
    contained_faults.clear()
