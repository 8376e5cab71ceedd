import json

import pytest

from tests.shared import CASES
from tests.valuation.engine.tiny import case_inputs
from valuation.engine.value import value

OURS = ("account:", "contract:", "coupon:", "redemption:", "dividend:")
EXPECTED = [
    pytest.param(case, check, id=f"{case}-{check['fund']}")
    for case in ("first-nav", "claims", "credit-risk")
    for check in json.loads((CASES / case / "expected.json").read_text("utf-8"))
]


@pytest.mark.parametrize(("case", "check"), EXPECTED)
def test_cash_contracts_and_income_due_match_the_worked_case(case, check):
    result = value(case_inputs(CASES / case, check["fund"], check["date"]))
    assert [problem.reason.text for problem in result.problems if problem.key.startswith(OURS)] == []
    found = {line.key: (line.side, str(line.value)) for line in result.lines if line.key.startswith(OURS)}
    assert found == {key: (line["side"], line["value"]) for key, line in check["lines"].items() if key.startswith(OURS)}
