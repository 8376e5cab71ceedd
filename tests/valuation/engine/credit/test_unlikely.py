"""Income that a judgement holds unlikely to be received."""

import pytest

from tests.valuation.engine.contracts.books import DAY, contract, given, journal
from tests.valuation.engine.tiny import FF, MM, worded
from valuation.engine.value import value

BOOKS = {
    "securities": "code, name, kind, issuer, currency, face_value, issue_date\nB, B, bond, CO, RUB, 1000, 2021-01-01",
    "bond_events": """
        security, date, kind, amount
        B, 2021-09-25, coupon, 40
        B, 2021-09-25, redemption, 500
        B, 2021-10-05, coupon, 10
        B, 2021-10-05, redemption, 500""",
    "prices": f"date, security, source, price\n{DAY}, B, NSD, 90\n{DAY}, B, BGN, 90",
    "contracts": contract("loan", "2021-09-20", "2021-12-01", rate=3.65),
    "operations": journal("2021-01-01, opening_holding,,,, B, 10", "2021-09-20, opening_contract,, 1000000, C"),
}
WHOLE = {"security:B": 4550, "coupon:B:2021-09-25": 400, "redemption:B:2021-09-25": 5000, "contract:C": 1001000}


@pytest.mark.parametrize(
    ("rules", "subject", "changed", "warnings"),
    [
        (FF, "B,", {"security:B": 4500, "coupon:B:2021-09-25": 0}, 0),
        (FF, ", C", {"contract:C": 1000000}, 0),
        (MM, "B,", {}, 2),
    ],
)
def test_it_is_not_recognised_where_the_rules_say_and_principal_stays(rules, subject, changed, warnings):
    decided = f"id, kind, starts_on, security, contract\n3, income_unlikely, 2021-09-29, {subject}"
    result = value(given(rules, judgements=decided, **BOOKS))
    assert {line.key: line.value for line in result.lines if line.key in WHOLE} == WHOLE | changed
    assert {line.key for line in result.lines if line.judgements} == set(changed)
    assert sum(row.reason.code == "income.unlikely_not_applied" for row in result.warnings) == warnings
    assert "{" not in worded(reason for line in result.lines for reason in line.trace)
