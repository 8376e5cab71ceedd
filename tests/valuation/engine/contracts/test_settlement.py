"""When a sum is due, and when a payment settles it."""

from decimal import Decimal

import pytest

from tests.valuation.engine.contracts.books import DAY, contract
from tests.valuation.engine.contracts.paying import EVERY, Books, deposit
from tests.valuation.engine.tiny import FF, OB, amended


class TestWhenASumIsDue:
    @EVERY
    def test_saturdays_sum_is_owed_whole_on_monday_and_late_on_tuesday(self, rules):
        monday = deposit(rules, date="2021-09-27")
        assert (monday.lines, monday.late) == ({"contract:C": 1024000}, [])
        assert deposit(rules, "09-27, receive, 1024000").is_clean
        assert deposit(rules, "09-28, receive, 1024000").late == ["2021-09-27"]

    @pytest.mark.parametrize(("paid", "warned"), [(1026000, "due.extra_days"), (1026500, "contract.surplus")])
    def test_interest_for_the_days_off_is_welcome(self, paid, warned):
        found = deposit(OB, f"09-27, receive, {paid}")
        assert (found.lines, found.late, found.warned) == ({}, [], [warned])

    @pytest.mark.parametrize(("date", "kept"), [("2021-09-29", 1000000), ("2021-09-30", 700000)])
    def test_the_overdue_scale_runs_from_the_working_day(self, date, kept):
        owed = contract("receivable", "2021-08-01", "2021-08-28")
        assert Books(FF, date=date, contracts=owed).lines == {"contract:C": kept}


class TestRemainders:
    @EVERY
    @pytest.mark.parametrize("paid", ["1023999.99", "1024000.01", "1023897.60", "1024102.40"])
    def test_a_small_one_either_way_settles_the_due(self, rules, paid):
        assert deposit(rules, f"09-27, receive, {paid}").is_clean

    def test_a_larger_one_is_owed_and_warned_of_from_its_first_day(self):
        found = deposit(FF, "09-27, receive, 1023897.59", date="2021-09-27")
        assert (found.lines, found.warned) == ({"contract:C": Decimal("102.41")}, ["due.remainder"])
        assert (found.reasons[0].figures["id"], found.reasons[0].figures["amount"]) == ("n2", Decimal("102.41"))

    def test_writing_it_off_later_does_not_make_the_payer_late(self):
        assert deposit(OB, "09-27, receive, 1023000", "09-30, write_off, 1000").is_clean

    def test_writing_off_too_much_makes_no_debt_of_the_fund(self):
        found = Books(FF, "09-30, write_off, 1500000", contracts=contract("receivable", "2021-09-01", DAY))
        assert (found.lines, found.warned) == ({}, ["due.not_owed"])

    def test_the_ruleset_sets_its_size(self):
        exact = amended(FF, {"contracts.settlement": {"roubles": 0, "per_cent": 0}})
        assert deposit(exact, "09-27, receive, 1023999.99").lines == {"contract:C": Decimal("0.01")}

    def test_one_that_is_paid_after_all_is_no_prepayment(self):
        owed = contract("receivable", "2021-09-01", "2021-09-20")
        assert Books(FF, "09-20, receive, 999950", "09-29, receive, 50", contracts=owed).is_clean

    def test_a_payment_ahead_of_a_debt_rounds_too(self):
        assert Books(FF, "08-25, pay, 999999.99", contracts=contract("payable", "2021-09-01", "2021-09-20")).is_clean


class TestReturnedPayments:
    @EVERY
    @pytest.mark.parametrize("back", [1000000, 300000])
    def test_one_that_bounced_leaves_the_debt_owed(self, rules, back):
        owed = contract("payable", "2021-09-01", "2021-09-28", purpose="trade")
        found = Books(rules, "09-28, pay, 1000000", f"09-29, receive, {back}", contracts=owed)
        assert found.lines == {"contract:C": back}

    def test_so_does_one_made_before_the_fund_moved_in(self):
        owed = contract("payable", "2021-09-01", "2021-09-27")
        found = Books(FF, "09-27, offset, 1000000", "09-30, receive, 1000000", contracts=owed)
        assert found.lines == {"contract:C": 1000000}

    def test_roubles_that_come_back_undo_the_dollars_that_they_paid(self):
        tables = {
            "contracts": contract("payable", "2021-09-01", "2021-09-21", 1000, currency="USD"),
            "fx_rates": "date, currency, rate\n2021-09-21, USD, 71\n2021-09-23, USD, 73",
        }
        found = Books(FF, "09-21, pay, 71000", "09-23, receive, 71000", date="2021-09-23", **tables)
        assert (found.lines, found.warned) == ({"contract:C": 73000}, [])

    def test_a_prepayment_that_is_refunded_leaves_nothing(self):
        owed = contract("receivable", "2021-10-11", "2021-10-20")
        assert Books(FF, "09-20, receive, 1000", "09-22, pay, 1000", contracts=owed).is_clean

    def test_a_matured_deposit_is_owed_again_and_no_more(self):
        found = deposit(FF, "09-27, receive, 1024000", "09-28, pay, 1024000")
        assert (found.lines, found.warned) == ({"contract:C": 1024000}, [])
