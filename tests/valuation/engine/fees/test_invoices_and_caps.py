"""2025 has 247 working days, so each day adds 1,000,000 to the average NAV of a fund of 247,000,000."""

import datetime as dt

from msgspec.structs import replace

from funds.rules import presets
from tests.valuation.engine.fees.chain import chain, codes, fees, fund, last
from valuation.engine.facts.history import EarlierNav
from valuation.engine.value import value

MANAGER = "recipient, date, rate\nmanager, 2024-01-01, 1"
OTHERS = "recipient, date, rate\nothers, 2024-01-01, 1"
CAP = "kind, date, rate\n"


def after(first, given):
    """The NAV that follows `first`, which was calculated from other inputs."""
    return value(replace(given, carried=first.carried, earlier_navs=(EarlierNav(first.carried.date, first.nav),)))


def test_an_invoice_uses_the_reserve_and_leaves_nav_alone():
    journal = "2025-01-09, fee_invoice,, 4000, auditor\n2025-01-09, fee_payment, RUB, 1500, auditor"
    result = last(fund("fund-of-funds", "2025-01-09", "2025-01-09", journal, fee_rates=OTHERS))
    assert fees(result) == {"reserve:others": "6000.00", "fee:others": "2500.00"}
    assert result.nav == 246_990_000


def test_an_invoice_for_a_fee_that_is_already_owed_is_not_counted_twice():
    given = fund(
        "money-market", "2025-01-31", "2025-01-31", "2025-01-31, fee_invoice,, 9999.60, manager", fee_rates=MANAGER
    )
    assert fees(last(given)) == {"fee:manager": "9999.60"}


def test_an_invoice_with_no_accrual_behind_it_is_simply_owed():
    given = fund(
        "closed-real-estate", "2025-01-31", "2025-01-31", "2025-01-31, fee_invoice,, 24701, auditor", fee_rates=MANAGER
    )
    assert fees(last(given)) == {"fee:manager": "9998.60", "fee:others": "24701.00"}


def test_an_invoice_entered_after_its_days_nav_is_taken_in_by_the_next():
    first = last(fund("fund-of-funds", "2025-01-09", "2025-01-09", fee_rates=MANAGER))
    given = fund(
        "fund-of-funds", "2025-01-10", "2025-01-09", "2025-01-09, fee_invoice,, 4000, manager", fee_rates=MANAGER
    )
    assert fees(after(first, given)) == {"reserve:manager": "15999.19", "fee:manager": "4000.00"}


def test_an_amendment_that_drops_the_reserve_makes_it_a_payable():
    given = fund("open-bond", "2025-01-10", "2025-01-09", fee_rates=MANAGER)
    amendment = replace(given, ruleset=presets.load("closed-real-estate").to_json())
    assert fees(after(chain(given)["2025-01-09"], amendment)) == {"fee:manager": "19998.79"}


def test_a_payment_without_an_invoice_is_an_advance_with_a_warning():
    result = last(
        fund(
            "fund-of-funds", "2025-01-09", "2025-01-09", "2025-01-09, fee_payment, RUB, 700, manager", fee_rates=MANAGER
        )
    )
    assert fees(result) == {"reserve:manager": "10000.00", "fee:manager": "-700.00"}
    assert codes(result.warnings) == {"fee:manager": "fees.overpaid"}


def test_a_fee_paid_in_dollars_blocks_the_nav():
    given = fund("open-bond", "2025-01-09", "2025-01-09", "2025-01-09, fee_payment, USD, 7, manager")
    assert codes(value(given).problems)["fees"] == "units.not_roubles"


def test_december_warns_of_the_reserve_and_january_releases_what_was_not_invoiced():
    invoice = "2024-12-30, fee_invoice,, 3000, manager"  # after the year's last NAV
    results = chain(fund("fund-of-funds", "2025-01-09", "2024-11-29", invoice, cash="247003000", fee_rates=MANAGER))
    assert codes(results["2024-11-29"].warnings) == codes(results["2025-01-09"].warnings) == {}
    assert codes(results["2024-12-02"].warnings) == {"reserve:manager": "fees.not_invoiced"}
    assert fees(results["2025-01-09"]) == {"reserve:manager": "10000.00", "fee:manager": "3000.00"}


def test_invoices_above_the_reserve_are_a_claim_on_the_manager_until_it_catches_up():
    given = fund(
        "fund-of-funds", "2025-01-10", "2025-01-09", "2025-01-09, fee_invoice,, 15000, auditor", fee_rates=OTHERS
    )
    results = chain(given)
    assert fees(results["2025-01-09"]) == {"fee:others": "15000.00", "fee:excess": "-5000.00"}
    assert fees(results["2025-01-10"]) == {"fee:others": "15000.00", "reserve:others": "4999.19"}


def test_an_overdrawn_reserve_stays_a_claim_in_the_new_year_until_refunded():
    journal = "2024-12-28, fee_invoice,, 15000, auditor\n2025-01-10, manager_refund, RUB, 5000"
    results = chain(fund("fund-of-funds", "2025-01-10", "2024-12-28", journal, cash="248000000", fee_rates=OTHERS))
    assert fees(results["2024-12-28"])["fee:excess"] == fees(results["2025-01-09"])["fee:excess"] == "-5000.00"
    assert "fee:excess" not in fees(results["2025-01-10"])


def test_a_refund_within_the_year_restores_the_reserve():
    journal = "2025-01-09, fee_invoice,, 15000, auditor\n2025-01-10, manager_refund, RUB, 5000"
    found = fees(last(fund("fund-of-funds", "2025-01-10", "2025-01-09", journal, fee_rates=OTHERS)))
    assert found == {"fee:others": "15000.00", "reserve:others": "9999.19"}


def test_expenses_above_the_cap_are_a_claim_that_shrinks_as_average_nav_grows():
    journal = "2025-01-09, expense, RUB, 2500\n2025-01-09, uncapped_expense, RUB, 500"
    given = fund(
        "open-bond", "2025-01-13", "2025-01-09", journal, cash="247003000", fee_caps=CAP + "expenses, 2025-01-01, 0.1"
    )
    # On the 10th the cap is 0.1% × (247,001,500 + 247,000,000) / 247 = 2,000.01.
    assert [fees(result) for result in chain(given).values()] == [
        {"fee:excess": "-1500.00"},
        {"fee:excess": "-499.99"},
        {},
    ]


def test_the_cap_counts_expenses_before_moving_in_and_in_currency_less_refunds():
    journal = """2025-01-09, opening_expenses,, 900
        2025-01-09, opening_cash, USD, 10
        2025-01-09, expense, USD, 10
        2025-01-09, manager_refund, RUB, 300"""
    tables = {"fee_caps": CAP + "expenses, 2025-01-01, 0.1", "fx_rates": "date, currency, rate\n2025-01-09, USD, 100"}
    assert fees(last(fund("open-bond", "2025-01-09", "2025-01-09", journal, **tables))) == {"fee:excess": "-600.00"}


def test_the_years_excess_of_expenses_is_final_and_counts_its_last_days():
    journal = "2024-12-28, expense, RUB, 2500\n2024-12-31, expense, RUB, 100"
    given = fund(
        "open-bond", "2025-01-20", "2024-12-28", journal, cash="248002500", fee_caps=CAP + "expenses, 2024-01-01, 0.1"
    )
    assert fees(last(given)) == {"fee:excess": "-1600.00"}


def test_a_money_market_fund_claims_its_excess_of_expenses_only_in_the_next_year():
    tables = {"cash": "248002500", "fee_caps": CAP + "expenses, 2024-01-01, 0.1"}
    given = fund("money-market", "2025-01-31", "2024-12-28", "2024-12-28, expense, RUB, 2500", **tables)
    # The cap is 0.1% × 248,000,000 / 248 working days.
    assert [fees(result) for result in chain(given).values()] == [{}, {"fee:excess": "-1500.00"}]


def test_fees_above_the_cap_come_off_the_managers_fee_first():
    journal = "2024-12-28, fee_invoice,, 3000, manager\n2024-12-28, fee_invoice,, {}, auditor"
    for auditor, wanted in [
        (9000, {"fee:manager": "1000.00", "fee:others": "9000.00"}),
        (12000, {"fee:others": "12000.00", "fee:excess": "-2000.00"}),
    ]:
        tables = {"cash": 248_003_000 + auditor, "fee_caps": CAP + "fees, 2024-01-01, 1"}
        results = chain(fund("closed-real-estate", "2025-01-31", "2024-12-28", journal.format(auditor), **tables))
        assert fees(results["2024-12-28"]) == fees(results["2025-01-31"]) == wanted


def test_rates_that_add_up_to_the_cap_never_exceed_it_by_rounding():
    rates = MANAGER + "\nothers, 2024-01-01, 0.37"
    given = fund("fund-of-funds", "2025-02-28", "2025-01-09", fee_rates=rates, fee_caps=CAP + "fees, 2024-01-01, 1.37")
    assert not any("fee:excess" in fees(result) for result in chain(given).values())
    lower = replace(given, date=dt.date(2025, 1, 9), fee_caps=(replace(given.fee_caps[0], rate=1),))
    assert fees(last(lower))["fee:excess"] == "-3700.00"
