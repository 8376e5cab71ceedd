"""Money that others hold for the fund carries their credit risk. The zero curve is at 7%."""

import pytest

from tests.valuation.engine.contracts.books import contract, event, journal, present, valued, warnings
from tests.valuation.engine.tiny import MM, OB, RE

TOMORROW = "2021-10-01"
RATES = "agency, date, rating, pd\nMOODYS, 2021-01-01, SG, 4\nMOODYS, 2021-01-01, Ca-C, 30"


def advance(rules=RE, start="2021-12-30", paid="2021-09-10, pay, RUB, 100000, C", more=None, **fields):
    tables = {"contracts": contract("payable", start, **fields), "operations": journal(paid)}
    return valued(rules, **tables, **more or {})["prepaid:C"]


def test_an_advance_for_services_to_a_sound_company_stands_at_face():
    assert (advance().value, advance().method, advance().counterparty) == (100000, "contract.prepaid", "CO")


def test_an_advance_on_a_purchase_over_15_working_days_away_is_not_operational():
    assert advance(start="2021-10-01", purpose="trade").value == 100000
    # PD = 1 − 0.95^(91 / 365) = 0.013
    assert advance(purpose="trade").value == present(7, ("2021-12-30", 98700))


def test_an_advance_to_an_impaired_company_loses_its_expected_loss():
    # Small, impaired and has paid nothing, so the whole PD: (0.05 + 1) / 2.
    line = advance(more={"credit_events": event("CO", "restructuring")})
    assert line.value == present(7, ("2021-12-30", 47500))


@pytest.mark.parametrize(
    ("rules", "purpose", "left"), [(RE, "other", 0), (RE, "tax", 100000), (MM, "trade", 0), (OB, "other", 0)]
)
def test_bankruptcy_takes_an_advance_unless_it_is_tax(rules, purpose, left):
    assert advance(rules, purpose=purpose, more={"credit_events": event("CO", "bankruptcy")}).value == left


@pytest.mark.parametrize(("day", "wanted"), [("2021-08-26", 100000), ("2021-08-25", present(7, (TOMORROW, 100000)))])
def test_an_overpayment_is_operational_for_25_working_days(day, wanted):
    assert advance(start="2021-08-02", paid=f"{day}, pay, RUB, 1100000, C").value == wanted


def at_broker(impaired, bik="044525225"):
    return {
        "counterparties": """
            code, name, kind, bik, revenue
            BANK, Bank, bank
            KEEPER, Keeper, bank, 044525225
            BROKER, Broker, broker, , 9000000000""",
        "accounts": f"""
            code, kind, counterparty, currency, bank_bik
            RUB, bank, BANK, RUB
            B, broker, BROKER, RUB, {bik}""",
        "operations": journal("2021-09-01, opening_cash, B, 1000000"),
        "credit_events": event(impaired, "restructuring"),
        "default_rates": RATES,
    }


@pytest.mark.parametrize(
    ("rules", "impaired", "bik", "adjusted"),
    [
        (OB, "KEEPER", "044525225", True),
        (OB, "BROKER", "044525225", False),
        (OB, "BROKER", "", True),
        (RE, "KEEPER", "044525225", False),
        (RE, "BROKER", "044525225", True),
    ],
)
def test_money_at_a_broker_carries_the_risk_of_its_bank_where_the_rules_say(rules, impaired, bik, adjusted):
    line = valued(rules, **at_broker(impaired, bik))["account:B"]
    # On demand is one day: PD = 1 − 0.7^(1 / 365) = 0.001.
    assert (line.value, line.name) == (present(7, (TOMORROW, 999000)) if adjusted else 1000000, "Broker, B")


def test_a_brokers_bank_that_is_no_counterparty_is_a_warning():
    assert ("account:B", "cash.bank_unknown") in warnings(OB, **at_broker("BROKER", "044525974"))
    assert ("account:B", "cash.bank_unknown") not in warnings(OB, **at_broker("BROKER"))
