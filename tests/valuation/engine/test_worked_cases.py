"""Every line of the worked cases that need no earlier NAV, from the engine alone."""

import json

import pytest

from tests.shared import CASES
from tests.valuation.engine.tiny import case_inputs
from valuation.engine.value import value

CHECKS = [
    pytest.param(name, check, id=f"{name}-{check['fund']}")
    for name in ("first-nav", "securities", "claims", "credit-risk")
    for check in json.loads((CASES / name / "expected.json").read_text("utf-8"))
]


@pytest.mark.parametrize(("name", "check"), CHECKS)
def test_lines_match_the_case(name, check):
    result = value(case_inputs(CASES / name, check["fund"], check["date"]))

    assert {problem.key for problem in result.problems} == set(check.get("problems", ()))
    if result.complete:
        found = {line.key: (str(line.value), line.side, line.level) for line in result.lines}
        assert found == {key: (row["value"], row["side"], row.get("level")) for key, row in check["lines"].items()}
