"""2025 has 247 working days, so 1% of the fund's 247,000,000 is 10,000 a day."""

import pytest

from tests.valuation.engine.fees.chain import chain, codes, fees, fund, last
from tests.valuation.engine.tiny import amended, worded

RATES = "recipient, date, rate, annual_cap\n"
FIXED = "recipient, date, amount, period\n"
BOTH = RATES + "manager, 2024-01-01, 1\nothers, 2024-01-01, 0.5"


@pytest.mark.parametrize(
    ("formula", "line", "value"),
    [
        ("simple_reserve", "reserve:manager", "10000.00"),
        ("solved_reserve", "reserve:manager", "9999.60"),  # 247,000,000 / 24,701
        ("payable", "fee:manager", "9999.60"),
    ],
)
def test_the_ruleset_chooses_the_formula(formula, line, value):
    rules = amended("fund-of-funds", {"fees.formula": formula})
    assert fees(last(fund(rules, "2025-01-09", "2025-01-09", fee_rates=RATES + "manager, 2025-01-09, 1"))) == {
        line: value
    }


def test_a_ruleset_without_accrual_says_that_it_ignores_rates():
    result = last(fund("pension-reserves", "2025-01-09", "2025-01-09", fee_rates=BOTH))
    assert (fees(result), codes(result.warnings)) == ({}, {"fees": "fees.terms_unused"})


def test_an_exact_half_kopeck_rounds_up_though_the_average_rate_never_ends():
    # x = 1% × 1 / 3, and the fee is 247,000,123.50 × x × 3 / 247 = 10,000.005.
    given = fund(
        "fund-of-funds", "2025-01-13", "2025-01-09", cash="247000123.50", fee_rates=RATES + "manager, 2025-01-13, 1"
    )
    assert fees(last(given)) == {"reserve:manager": "10000.01"}


def test_the_reasons_give_every_figure_of_the_formula():
    result = last(fund("fund-of-funds", "2025-01-10", "2025-01-09", fee_rates=RATES + "manager, 2025-01-09, 1"))
    text = worded(next(line for line in result.lines if line.key == "reserve:manager").trace)
    assert "246 990 000.00 × 1% × 2 / 247 = 19 999.19" in text
    assert "19 999.19 since the year's start − 10 000.00 accrued earlier = 9 999.19 accrued now" in text


def test_a_capped_fee_stops_at_its_cap_and_the_other_is_solved_around_it():
    # N = (247,000,000 − 5,000) / (1 + 1% / 247) = 246,985,000.61, and 1% of N / 247 is 9,999.39.
    rates = RATES + "manager, 2025-01-09, 2, 5000\nothers, 2025-01-09, 1"
    results = chain(fund("open-bond", "2025-01-10", "2025-01-09", fee_rates=rates))
    assert fees(results["2025-01-09"]) == {"reserve:manager": "5000.00", "reserve:others": "9999.39"}
    assert fees(results["2025-01-10"])["reserve:manager"] == "5000.00"


def test_named_depositary_and_registrar_are_owed_at_once_and_the_auditor_waits():
    # Average NAV is 999,945.35. The others' 0.35% is 3,499.81, of which 1,999.89 and 999.95 are owed.
    rates = (
        RATES
        + """manager, 2025-01-31, 1
        depositary, 2025-01-31, 0.2
        registrar, 2025-01-31, 0.1
        auditor, 2025-01-31, 0.05"""
    )
    found = fees(last(fund("money-market", "2025-01-31", "2025-01-31", fee_rates=rates)))
    assert found == {"fee:manager": "9999.45", "fee:others": "2999.84", "reserve:others": "499.97"}
    rules = amended("money-market", {"fees.payable_at_once": []})
    found = fees(last(fund(rules, "2025-01-31", "2025-01-31", fee_rates=rates)))
    assert found == {"reserve:manager": "9999.45", "reserve:others": "3499.81"}


def test_the_payable_formula_takes_the_others_accrual_as_a_liability():
    # 247,000,000 × 0.5 / 24,700.5 = 4,999.90; then 246,995,000.10 / 24,701 = 9,999.39.
    found = fees(last(fund("closed-real-estate", "2025-01-31", "2025-01-31", fee_rates=BOTH)))
    assert found == {"fee:manager": "9999.39", "fee:others": "4999.90"}


def test_an_event_date_accrues_a_payable_but_not_a_monthly_reserve():
    tables = {"fee_rates": RATES + "manager, 2025-01-01, 1", "fund_events": "date, kind\n2025-02-03, holders_listed"}
    # Under the payable formula: ((246,990,000.40 × 2) / 24,700 − 9,999.60) / (1 + 1 / 24,700) = 9,999.19 more.
    assert fees(last(fund("closed-real-estate", "2025-02-03", "2025-01-31", **tables))) == {"fee:manager": "19998.79"}
    assert fees(last(fund("money-market", "2025-02-03", "2025-01-31", **tables))) == {"fee:manager": "9999.60"}


@pytest.mark.parametrize("preset", ["open-bond", "fund-of-funds", "closed-real-estate"])
def test_a_day_off_adds_nothing_to_fridays_fee(preset):
    results = chain(fund(preset, "2025-02-01", "2025-01-31", fee_rates=RATES + "manager, 2025-01-01, 1"))
    assert fees(results["2025-02-01"]) == fees(results["2025-01-31"]) != {}


@pytest.mark.parametrize(("day", "formed_on"), [("2025-01-09", "2025-01-20"), ("2025-01-11", "2025-01-11")])
def test_nothing_accrues_before_the_first_working_day_of_a_formed_fund(day, formed_on):
    assert fees(last(fund("closed-real-estate", day, formed_on, fee_rates=BOTH))) == {}


def test_on_termination_the_manager_stops_and_the_others_run_until_creditors_are_paid():
    events = "date, kind\n2025-01-09, termination\n2025-01-10, creditors_settled"
    results = chain(fund("fund-of-funds", "2025-01-14", "2025-01-09", fee_rates=BOTH, fund_events=events))
    # On the 10th: 246,985,000 × 0.5% × 2 / 247.
    assert fees(results["2025-01-10"]) == {"reserve:manager": "10000.00", "reserve:others": "9999.39"}
    assert fees(results["2025-01-14"]) == fees(results["2025-01-10"])


def test_a_monthly_reserve_makes_its_last_accrual_on_the_termination_date():
    tables = {"fee_rates": RATES + "manager, 2025-01-01, 1", "fund_events": "date, kind\n2025-02-03, termination"}
    assert fees(last(fund("money-market", "2025-02-28", "2025-01-31", **tables))) == {"fee:manager": "19998.79"}


@pytest.mark.parametrize(
    ("terms", "day", "owed"),
    [
        ("31000, month", "2025-05-12", "1000.00"),  # one day of 31
        ("31000, month", "2025-05-30", "20000.00"),  # the last working day takes the 31st too
        ("31000, month", "2025-06-10", "30333.33"),
        ("91000, quarter", "2025-05-30", "19000.00"),
        ("91000, quarter", "2025-06-30", "50000.00"),
        ("365000, year", "2025-12-30", "234000.00"),
        ("31000, month\ndepositary, 2025-05-22, 0, month", "2025-06-30", "10000.00"),
        ("31000, month\ndepositary, 2025-05-22, 62000, month", "2025-05-30", "30000.00"),
    ],
)
def test_a_fixed_fee_accrues_by_calendar_days(terms, day, owed):
    given = fund("closed-real-estate", day, "2025-05-12", fixed_fees=f"{FIXED}depositary, 2025-01-01, {terms}")
    assert fees(last(given)) == {"fee:others": owed}


def test_a_fixed_reserve_may_accrue_in_full():
    given = fund("money-market", "2025-01-31", "2024-12-28", fixed_fees=FIXED + "auditor, 2025-01-01, 120000, year")
    assert fees(last(given)) == {"reserve:others": "120000.00"}


def test_the_days_fixed_fee_is_deducted_before_the_fee_by_rate():
    tables = {
        "fee_rates": RATES + "manager, 2025-01-01, 1",
        "fixed_fees": FIXED + "registrar, 2025-01-01, 765731, month",
    }
    found = fees(last(fund("closed-real-estate", "2025-01-31", "2025-01-31", **tables)))
    assert found == {"fee:manager": "9998.60", "fee:others": "24701.00"}


@pytest.mark.parametrize(
    ("changes", "before", "due"), [({}, "02-06", "02-07"), ({"fees.performance_fee_day": 1}, "02-02", "02-03")]
)
def test_a_performance_fee_waits_for_its_working_day_of_the_next_month(changes, before, due):
    rules, earned = amended("closed-real-estate", changes), "period_end, amount\n2025-01-31, 70000"
    assert fees(last(fund(rules, f"2025-{before}", "2025-01-09", performance_fees=earned))) == {}
    assert fees(last(fund(rules, f"2025-{due}", "2025-01-09", performance_fees=earned))) == {"fee:manager": "70000.00"}
