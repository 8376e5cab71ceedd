"""Every security, trade and property line of the worked cases."""

import json
from pathlib import Path

import pytest

from tests.valuation.engine.tiny import case_inputs
from valuation.engine.value import value

CASES = Path(__file__).parents[3] / "cases"
OURS = ("security:", "trade:", "contract:WAREHOUSE")
CHECKS = [
    pytest.param(name, check, id=f"{name}-{check['fund']}")
    for name in ("first-nav", "securities")
    for check in json.loads((CASES / name / "expected.json").read_text("utf-8"))
]


@pytest.mark.parametrize(("name", "check"), CHECKS)
def test_lines_match_the_case(name, check):
    result = value(case_inputs(CASES / name, check["fund"], check["date"]))

    assert {problem.key for problem in result.problems} == set(check.get("problems", ()))
    found = {line.key: (str(line.value), line.side, line.level) for line in result.lines if line.key.startswith(OURS)}
    expected = {key: line for key, line in check.get("lines", {}).items() if key.startswith(OURS)}
    assert found == {key: (line["value"], line["side"], line.get("level")) for key, line in expected.items()}
