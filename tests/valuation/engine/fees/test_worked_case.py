import json

import pytest

from tests.shared import CASES
from tests.valuation.engine.fees.chain import chain, fees
from tests.valuation.engine.tiny import case_inputs, worded

CHECKS = json.loads((CASES / "fees" / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("fund", ["OB", "RE", "FF", "MM"])
def test_fees_across_a_rate_change_an_invoice_and_a_new_year(fund):
    checks = [check for check in CHECKS if check["fund"] == fund]
    results = chain(case_inputs(CASES / "fees", fund, checks[-1]["date"]))
    for check in checks:
        result = results[check["date"]]
        wanted = {key: line["value"] for key, line in check["lines"].items() if line["side"] == "liability"}
        assert fees(result) == {key: value for key, value in wanted.items() if value != "0.00"}, check["date"]
        for total in ("nav", "unit_price", "average_nav"):
            assert str(getattr(result, total)) == check[total], check["date"]
        assert all(worded(line.trace) for line in result.lines)
