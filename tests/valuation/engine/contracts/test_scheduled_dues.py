"""Schedules that life departs from, and debts that are put off."""

from decimal import Decimal

import pytest

from tests.valuation.engine.contracts.books import DAY, contract
from tests.valuation.engine.contracts.paying import Books, changes, deposit, flows
from tests.valuation.engine.tiny import FF, OB, RE


class TestSchedules:
    ROWS = flows("09-21, 0, 20000", "10-21, 0, 30000", "11-22, 1000000, 32000")

    def loan(self, *entries, date=DAY, more=None, lent=("09-01, pay, 1000000",)):
        terms = contract("loan", "2021-09-01", "2021-11-22", rate="36.5")
        return Books(FF, *lent, *entries, date=date, contracts=terms, **self.ROWS | (more or {}))

    def test_interest_follows_what_is_owed_after_an_early_repayment(self):
        paid = "09-21, receive, 20000", "09-24, receive, 400000"
        assert self.loan(*paid).lines == {"contract:C": 600000 + 3 * 1000 + 6 * 600}
        assert self.loan(*paid, "10-21, receive, 19200", "11-22, receive, 619200", date="2021-11-30").is_clean

    @pytest.mark.parametrize(("repaid", "rest"), [(403300, 17820), (401320, 19800)])
    def test_it_may_bring_the_interest_so_far_on_the_whole_or_on_the_part(self, repaid, rest):
        """This schedule has 1,100 a day."""
        rows = flows("09-21, 0, 22000", "10-21, 0, 33000", "11-22, 1000000, 35200")
        paid = "09-21, receive, 22000", f"09-24, receive, {repaid}", f"10-21, receive, {rest}"
        found = self.loan(*paid, date="2021-10-22", more=rows)
        assert (found.late, found.lines) == ([], {"contract:C": 600660})

    def test_an_early_repayment_may_name_its_instalment(self):
        paid = "09-21, receive, 20000", "09-24, receive, 400000, for_date=2021-11-22"
        assert self.loan(*paid).lines == {"contract:C": 606600}
        assert self.loan(*paid, "10-21, receive, 19200", "11-22, receive, 619200", date="2021-11-30").is_clean

    def test_the_next_payment_shows_that_a_round_one_held_interest(self):
        paid = "09-21, receive, 20000", "09-24, receive, 403000", "10-21, receive, 16200"
        found = self.loan(*paid, date="2021-10-22")
        assert (found.lines, found.late) == ({"contract:C": 600600}, [])

    def test_a_next_payment_that_fits_both_readings_takes_the_closer(self):
        """Had the 100,000 held 2,000 of interest, 418,236 would be due: only a rounding difference away."""
        paid, rows = (
            ("09-03, receive, 100000", "09-19, receive, 418200"),
            flows("09-21, 500000, 20000", "11-22, 500000, 31000"),
        )
        assert self.loan(*paid, date="2021-09-19", more=rows).lines == {"contract:C": 498200}

    def test_a_small_top_up_is_no_refund_of_interest(self):
        found = self.loan("09-21, receive, 20000", "09-25, pay, 10000")
        assert (found.lines, found.late) == ({"contract:C": 1010000 + 9000 + 50}, [])

    def test_an_overpayment_that_is_refunded_leaves_no_trace(self):
        found = self.loan("09-21, receive, 200000", "09-27, pay, 180000")
        assert (found.lines, found.warned) == ({"contract:C": 1009000}, [])

    def test_an_early_repayment_from_before_the_move_names_its_instalment(self):
        found = self.loan("09-21, offset, 20000", "09-24, offset, 400000, for_date=2021-11-22")
        assert found.lines == {"contract:C": 606600}

    def test_a_sum_with_kopecks_is_odd_even_next_to_whole_thousands(self):
        rows = flows("09-21, 0, 19999.90", "11-22, 1000000, 62000")
        found = self.loan("09-03, receive, 401999.99", date="2021-09-13", more=rows)
        assert found.lines == {"contract:C": Decimal("605999.97")}

    def test_interest_paid_twice_and_refunded_leaves_no_trace(self):
        found = self.loan("09-20, receive, 20000", "09-21, receive, 20000", "09-27, pay, 20000")
        assert (found.lines, found.warned) == ({"contract:C": 1009000}, [])

    def test_a_loan_drawn_in_parts_is_recognised_as_it_is_paid(self):
        drawn = "09-01, pay, 400000", "09-11, pay, 600000"
        assert self.loan(lent=drawn, date="2021-09-10").lines == {"contract:C": 403600}
        found = self.loan("09-21, receive, 14000", lent=drawn)
        assert (found.lines, found.late) == ({"contract:C": 1009000}, [])

    def test_a_new_rate_applies_from_its_date(self):
        found = self.loan("09-21, receive, 20000", more=changes("2021-09-26,, 73"))
        assert found.lines == {"contract:C": 1000000 + 4 * 1000 + 5 * 2000}

    @pytest.mark.parametrize(("rate", "daily"), [("73", 2000), ("32.85", 900)])
    def test_a_rate_agreed_afterwards_is_made_up_with_the_next_payment(self, rate, daily):
        more, paid = changes(f"2021-09-02,, {rate},, 2021-09-28"), "09-21, receive, 20000"
        assert self.loan(paid, date="2021-09-27", more=more).lines == {"contract:C": 1006000}
        found = self.loan(paid, more=more)
        assert (found.lines, found.late) == ({"contract:C": 1000000 + 29 * daily - 20000}, [])
        found = self.loan(paid, f"10-21, receive, {50 * daily - 20000}", date="2021-10-22", more=more)
        assert (found.lines, found.late, found.warned) == ({"contract:C": 1000000 + daily}, [], [])

    def test_an_end_agreed_afterwards_is_due_from_the_agreement(self):
        more = changes("2021-09-22, 2021-09-22,,, 2021-09-29")
        assert self.loan("09-21, receive, 20000", "09-29, receive, 1001000", more=more).is_clean
        assert deposit(OB, "09-29, receive, 1021000", end="2021-12-01", more=more).is_clean

    def test_an_extension_moves_the_principal_and_an_earlier_end_brings_it_forward(self):
        paid = "09-21, receive, 20000", "10-21, receive, 30000", "11-22, receive, 32000"
        found = self.loan(*paid, date="2021-11-30", more=changes("2021-11-22, 2022-01-10"))
        assert (found.lines, found.late) == ({"contract:C": 1008000}, [])
        assert self.loan(paid[0], "09-28, receive, 1007000", more=changes("2021-09-24, 2021-09-28")).is_clean

    def test_an_extension_of_instalments_asks_for_a_schedule(self):
        more = flows("10-21, 500000, 50000", "11-22, 500000, 16000") | changes("2021-09-24, 2022-01-10")
        terms = contract("loan", "2021-09-01", "2021-11-22", rate="36.5")
        assert Books(FF, "09-01, pay, 1000000", contracts=terms, **more).blocked == {
            "contract:C": "contract.needs_schedule"
        }

    @pytest.mark.parametrize(("first", "second"), [("09-27, receive, 26000", 24000), ("09-24, receive, 23000", 27000)])
    def test_interest_moved_between_periods_by_a_day_off_evens_out(self, first, second):
        rows = flows("09-25, 0, 24000", "10-21, 0, 26000", "11-22, 1000000, 32000")
        found = self.loan(first, f"10-21, receive, {second}", date="2021-10-22", more=rows)
        assert (found.lines, found.late) == ({"contract:C": 1001000}, [])

    def test_payments_from_before_the_move_are_not_an_early_repayment(self):
        found = self.loan("10-29, offset, 50000", date="2021-10-29")
        assert (found.lines, found.late, found.warned) == ({"contract:C": 1008000}, [], [])

    def test_terms_that_the_schedule_overrides_are_named(self):
        terms = contract("loan", "2021-09-01", "2022-11-22")
        assert Books(FF, "09-01, pay, 1000000", date="2021-09-10", contracts=terms, **self.ROWS).warned == [
            "contract.overridden"
        ]


class TestExtensionsOfOverdueDebts:
    def loan(self, change, *entries, date):
        terms = contract("loan", "2021-06-01", "2021-07-01", rate=0)
        return Books(RE, "06-01, pay, 1000000", *entries, date=date, contracts=terms, **changes(change))

    @pytest.mark.parametrize(
        "change", ["2021-07-01, 2021-12-01", "2021-07-02, 2021-12-01", "2021-08-20, 2021-12-01,,, 2021-06-25"]
    )
    def test_one_agreed_in_time_leaves_no_trace(self, change):
        assert self.loan(change, date=DAY).late == []

    @pytest.mark.parametrize("change", ["2021-08-20, 2021-12-01", "2021-07-01, 2021-12-01,,, 2021-08-20"])
    def test_one_agreed_after_a_default_does_not_cure_it(self, change):
        found = self.loan(change, date=DAY)
        assert (found.late, found.lines) == (["2021-07-01"], {"contract:C": 0})
