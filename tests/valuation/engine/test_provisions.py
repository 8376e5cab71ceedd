"""A pension fund's provisions on accounts and securities, and the classes of security that admit them."""

import pytest

from tests.valuation.engine.prices.market import BOND, line, quotes, result
from tests.valuation.engine.tiny import OB, PR, amended

LENIENT = amended(PR, {"credit.provisions.classified_only": False})
PROVISION, FOR_SALE = "1, provision, 2021-09-01, X, 10", "2, available_for_sale, 2021-09-01, X"


def decided(*rows):
    return "\n".join(["id, kind, starts_on, security, value, account", *rows])


def warned(found):
    return [row.reason.code for row in found.warnings if row.key == "security:X"]


@pytest.mark.parametrize(("kind", "events"), [("broker", ()), ("bank", "BANK, 2021-09-20, licence_revoked")])
def test_an_account_is_provided_for_even_where_it_is_a_receivable(kind, events):
    found = line(
        PR,
        key="account:A",
        accounts=f"code, kind, counterparty, currency\nA, {kind}, BANK, RUB",
        operations="id, date, kind, account, amount\n1, 2021-09-01, opening_cash, A, 1000",
        credit_events=events and f"counterparty, date, kind\n{events}",
        judgements=decided("1, provision, 2021-09-01,, 35, A"),
    )
    assert (found.value, found.impairment) == (650, 350)


@pytest.mark.parametrize("rules", [PR, LENIENT])
def test_a_security_available_for_sale_is_at_fair_value_less_its_provision(rules):
    found = result(rules, quotes=quotes(), judgements=decided(PROVISION, FOR_SALE))
    assert [(row.value, row.level, row.judgements) for row in found.lines] == [(10_050 - 1005, 1, (2, 1))]
    assert warned(found) == []


@pytest.mark.parametrize(("rules", "value"), [(LENIENT, 10_050 - 1005), (PR, 10_050)])
def test_a_provision_on_a_security_held_for_trading_warns(rules, value):
    found = result(rules, quotes=quotes(), judgements=decided(PROVISION))
    assert ([row.value for row in found.lines], warned(found)) == ([value], ["credit.provision_for_trading"])


def test_the_later_class_prevails():
    bought = "id, date, kind, security, quantity, amount\n1, 2021-09-30, opening_holding, X, 100, 95000"
    for held_from, value in [("08-31", 100_500), ("09-02", 95_000)]:
        judgements = decided(FOR_SALE, f"3, held_to_maturity, 2021-{held_from}, X")
        assert line(PR, x=BOND, operations=bought, quotes=quotes(), judgements=judgements).value == value


def test_rules_with_no_provisions_have_no_use_for_the_class():
    assert warned(result(OB, quotes=quotes(), judgements=decided(FOR_SALE))) == ["security.judgement_unused"]
