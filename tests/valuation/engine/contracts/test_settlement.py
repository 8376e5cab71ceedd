"""Counterparties who pay as people do. A million at 36.5% earns 1,000 a day, and 25 September is a Saturday."""

import itertools
from decimal import Decimal

import pytest

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts.books import DAY, contract, given, present
from tests.valuation.engine.contracts.test_income import SECURITIES
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended
from valuation.engine.book import Book
from valuation.engine.contracts.outstanding import debts, delays
from valuation.engine.value import value

EVERY = pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR, "current"])
HEAD = "id, date, kind, account, amount, contract, security, for_date, closes, quantity, settle_date"


def journal(*entries):
    """Entries are `MM-DD, kind, amount` in 2021, and then any `column=value`."""
    rows = ["0, 2019-07-23, opening_cash, RUB, 100000000"]
    for number, entry in enumerate(entries, 1):
        day, kind, amount, *more = entry.split(", ")
        cells = {"account": "" if kind in ("offset", "write_off", "claim_offset", "opening_holding") else "RUB"}
        cells |= dict(pair.split("=") for pair in more)
        cells |= {"id": f"n{number}", "date": f"2021-{day}", "kind": kind, "amount": amount}
        cells.setdefault("contract", "" if "security" in cells else "C")
        rows.append(", ".join(cells.get(name, "") for name in HEAD.split(", ")))
    return "\n".join([HEAD, *rows])


class Books:
    def __init__(self, rules, *entries, date=DAY, **tables):
        inputs = given(rules, date, operations=journal(*entries), **tables)
        result, book = value(inputs), Book(inputs)
        tiny.worded([*(row.reason for row in result.warnings), *(why for line in result.lines for why in line.trace)])
        self.blocked = {row.key: row.reason.code for row in result.problems if not row.key.startswith("security:")}
        self.lines = {
            line.key: line.value for line in result.lines if line.key.split(":")[0] not in ("account", "security")
        }
        self.reasons = [
            row.reason for row in result.warnings if row.reason.code.split(".")[0] in ("due", "contract", "income")
        ]
        self.warned = [reason.code for reason in self.reasons]
        self.late = [str(row.due) for row in delays(book)] + [
            str(row.overdue_since) for row in debts(book) if row.overdue_since
        ]

    @property
    def is_clean(self):
        return not (self.blocked or self.lines or self.warned or self.late)


def deposit(rules, *entries, end="2021-09-25", rate="36.5", date=DAY, more=None, **fields):
    terms = contract("deposit", "2021-09-01", end, counterparty="BANK", rate=rate, **fields)
    return Books(rules, "09-01, pay, 1000000", *entries, date=date, contracts=terms, **more or {})


def changes(*rows):
    return {
        "contract_changes": "\n".join(["contract, date, end, rate, rent, agreed_on", *(f"C, {row}" for row in rows)])
    }


def flows(*rows):
    return {"contract_flows": "\n".join(["contract, date, principal, interest", *(f"C, 2021-{row}" for row in rows)])}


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


class TestFunding:
    @EVERY
    @pytest.mark.parametrize(("kind", "paid"), [("deposit", "pay"), ("repo", "receive"), ("payable", "receive")])
    def test_money_that_moves_before_the_start_is_owed_at_once(self, rules, kind, paid):
        terms = contract(kind, "2021-10-04", "2023-12-01", counterparty="BANK", rate=10)
        assert Books(rules, f"09-30, {paid}, 1000000", contracts=terms).lines == {"contract:C": 1000000}

    @pytest.mark.parametrize("more", [{}, flows("09-24, 1000000, 23000")])
    def test_money_that_moves_after_it_earns_from_its_own_day(self, more):
        terms = {"contracts": contract("loan", "2021-09-01", "2021-09-24", rate="36.5"), **more}
        found = Books(FF, "09-06, pay, 1000000", date="2021-09-10", **terms)
        assert (found.lines, found.warned) == ({"contract:C": 1004000}, ["contract.funded_late"])
        assert Books(FF, "09-06, pay, 1000000", "09-24, receive, 1018000", **terms).is_clean


class TestDeposits:
    LONG = {"end": "2021-12-10", "early_rate": "3.65"}

    @pytest.mark.parametrize("paid", [["1002000"], ["1001999.99"], ["2000", "1000000"], ["1001000, closes=1"]])
    def test_early_closing(self, paid):
        found = deposit(MM, *(f"09-21, receive, {sum_}" for sum_ in paid), **self.LONG)
        assert (found.lines, found.warned) == ({}, ["due.closed_otherwise"] * ("closes" in paid[0]))

    def test_the_early_interest_may_come_a_day_after_the_principal(self):
        assert deposit(MM, "09-21, receive, 1000000", date="2021-11-30", **self.LONG).warned == ["due.not_closed"]
        assert deposit(MM, "09-21, receive, 1000000", "09-22, receive, 2000", **self.LONG).is_clean

    def test_anything_else_is_a_withdrawal(self):
        found = deposit(MM, "09-30, receive, 1010000", **self.LONG)
        assert (found.lines, found.warned) == ({"contract:C": 19000}, ["due.not_closed"])

    def test_a_bank_that_takes_a_withdrawal_from_the_principal_has_paid_in_full(self):
        found = deposit(OB, "09-11, receive, 500000", "09-27, receive, 517000")
        assert (found.lines, found.late, found.warned) == ({}, [], ["due.less_interest"])

    def test_early_closing_does_not_capitalise_interest_that_was_paid_out(self):
        terms = {"end": "2021-12-01", "capitalised_months": 1, "early_rate": "36.5"}
        assert deposit(MM, "10-01, receive, 30000", date="2021-10-11", **terms).lines == {"contract:C": 1010000}

    def test_capitalised_interest_earns_interest(self):
        terms = {"end": "2021-12-01", "capitalised_months": 1}
        assert deposit(MM, date="2021-10-11", **terms).lines == {"contract:C": 1030000 + 10300}
        assert deposit(MM, "12-01, receive, 1093787.90", date="2021-12-30", **terms).is_clean

    @pytest.mark.parametrize(
        ("entries", "more", "moved"),
        [
            ([], changes(f"{DAY},, 20"), 0),
            ([], changes(f"{DAY}, 2025-01-10"), 0),
            (["09-30, receive, 400000"], {}, -400000),
        ],
    )
    def test_the_effective_rate_starts_again_with_no_jump(self, entries, more, moved):
        def worth(*entries, date=DAY, **tables):
            terms = contract("deposit", "2020-03-02", "2023-03-02", counterparty="BANK", rate=10)
            operations = journal(*entries) + "\nlent, 2020-03-02, pay, RUB, 1000000, C"
            return tiny.lines(given(PR, date, contracts=terms, operations=operations, **tables))["contract:C"].value

        assert worth(*entries, **more) == worth() + moved
        assert worth(*entries, date="2021-09-29", **more) == worth(date="2021-09-29")
        assert 0 < worth(*entries, date="2021-10-01", **more) - worth(*entries, **more) < 600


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


class TestAdvances:
    def advance(self, *entries, start="2021-09-01", kind="receivable"):
        terms = contract(kind, start, "2021-12-01", purpose="advance")
        return Books(FF, *entries, contracts=terms, fund={"first_nav_date": "2021-08-02"})

    def test_it_is_recognised_as_it_is_paid(self):
        assert (self.advance().lines, self.advance().warned) == ({}, ["contract.not_funded"])
        assert self.advance("09-02, pay, 300000", "09-09, pay, 200000").lines == {"contract:C": 500000}
        assert self.advance("09-02, receive, 300000", kind="payable").lines == {"contract:C": 300000}

    def test_one_from_before_the_books_is_owed_whole(self):
        assert self.advance(start="2021-07-01").lines == {"contract:C": 1000000}
        assert self.advance("09-02, pay, 300000", start="2021-07-01").warned == ["contract.owed_whole"]


class TestRent:
    def let(self, *entries, date=DAY, more=None, **fields):
        terms = contract("tenancy", "2021-07-01", **{"end": "2022-06-30", "due_day": 10} | fields)
        return Books(FF, *entries, date=date, contracts=terms, **more or {})

    def test_a_payment_settles_the_month_that_it_names(self):
        found = self.let("09-10, receive, 1000000, for_date=2021-08-31")
        assert (found.lines, found.late) == ({"contract:C": 700000 + 1000000}, ["2021-08-10"])

    def test_a_month_paid_ahead_does_not_hide_an_unpaid_one(self):
        found = self.let("08-10, receive, 1000000", "09-10, receive, 1000000, for_date=2021-10-31")
        assert found.lines == {"contract:C": 2000000, "prepaid:C": 1000000}

    def test_a_name_that_means_nothing_and_an_amount_that_means_another_month_are_warned_of(self):
        assert self.let("08-10, receive, 1000000, for_date=2021-07-15", date="2021-08-31").warned == ["due.not_named"]
        more = changes("2021-08-01,,, 600000")
        assert "due.better_fit" in self.let("09-10, receive, 600000", more=more).warned

    @pytest.mark.parametrize("rent", [1100000, 900000])
    def test_a_rent_agreed_afterwards_puts_nothing_in_arrears(self, rent):
        paid, more = (
            ("08-10, receive, 1000000", "09-10, receive, 1000000"),
            changes(f"2021-07-01,,, {rent}, 2021-09-15"),
        )
        found = self.let(*paid, more=more)
        assert (found.lines, found.late) == ({"contract:C": 3 * rent - 2000000}, [])
        found = self.let(*paid, f"10-08, receive, {3 * rent - 2000000}", date="2021-10-29", more=more)
        assert (found.lines, found.late, found.warned) == ({"contract:C": rent}, [], [])

    def test_small_differences_do_not_pile_up(self):
        found = self.let("08-10, receive, 999910", "09-10, receive, 999910")
        assert (found.lines, found.late, found.warned) == ({"contract:C": 1000000}, [], [])

    def test_a_schedule_gives_way_to_a_new_rent_and_to_an_extension(self):
        rows = flows("07-31, 100, 0", "08-31, 200, 0")
        paid = "08-10, receive, 100", "09-10, receive, 200"
        more = rows | changes("2021-08-25, 2021-12-31")
        assert self.let(*paid, end="2021-08-31", more=more).lines == {"contract:C": 200}
        more = rows | changes("2021-08-01,,, 500")
        assert self.let(paid[0], end="2021-08-31", date="2021-08-31", more=more).lines == {"contract:C": 500}

    def test_the_funds_own_rent_counts_a_rise_from_its_agreement(self):
        lease = contract("lease", "2021-09-01", "2021-11-30", 1000, period_months=1, rate=10)
        rise = changes("2021-11-01,,, 3000, 2021-09-20")
        for date, november in (("2021-09-17", 1000), ("2021-09-20", 3000)):
            to_come = present(10, ("2021-10-31", 1000), ("2021-11-30", november), day=date)
            assert Books(RE, date=date, contracts=lease, **rise).lines["contract:C"] == to_come


class TestIncome:
    EVENTS = """
        security, date, kind, amount
        B, 2021-09-20, coupon, 40
        B, 2021-09-27, coupon, 30
        B, 2021-09-27, redemption, 1000"""

    def bond(self, *entries, rules=FF, **more):
        held = "09-01, opening_holding, , security=B, quantity=100"
        entries = (f"{entry}, security=B" for entry in entries)
        return Books(rules, held, *entries, **{"securities": SECURITIES, "bond_events": self.EVENTS} | more)

    @EVERY
    def test_a_days_operations_give_the_same_in_any_order(self, rules):
        day = "09-27, coupon, 3000", "09-27, coupon, 3999.99", "09-27, redemption, 90000", "09-27, claim_offset, 10000"
        assert all(self.bond(*order, rules=rules).is_clean for order in itertools.permutations(day))

    @pytest.mark.parametrize("kind", ["write_off", "claim_offset"])
    def test_the_rest_of_a_redemption_is_not_taken_off_the_coupon_of_its_day(self, kind):
        paid = "09-20, coupon, 4000", "09-27, redemption, 99000", f"09-27, {kind}, 1000, for_date=2021-09-27"
        assert self.bond(*paid).lines == {"coupon:B:2021-09-27": 3000}

    def test_one_payment_may_bring_the_last_coupon_with_the_redemption(self):
        assert self.bond("09-20, coupon, 4000", "09-27, redemption, 103000").is_clean

    def test_a_receipt_goes_to_the_coupon_that_it_names_or_else_to_the_oldest(self):
        paid = "09-27, redemption, 100000"
        assert self.bond(paid, "09-27, coupon, 3000, for_date=2021-09-27").lines == {"coupon:B:2021-09-20": 4000}
        found = self.bond(paid, "09-27, coupon, 3000")
        assert (sorted(found.lines.values()), found.warned) == ([1000, 3000], ["due.better_fit", "due.remainder"])

    @pytest.mark.parametrize(("roubles", "left"), [(284000, False), (288000, False), (292000, False), (286000, True)])
    def test_roubles_settle_dollars_at_the_rate_of_any_day_since(self, roubles, left):
        rates = "date, currency, rate\n2021-09-21, USD, 71\n2021-09-22, USD, 72\n2021-09-23, USD, 73"
        owed = contract("receivable", "2021-09-01", "2021-09-21", 4000, currency="USD")
        found = Books(FF, f"09-23, receive, {roubles}", date="2021-09-23", contracts=owed, fx_rates=rates)
        assert bool(found.lines) is left

    @EVERY
    @pytest.mark.parametrize("received", [870, 850])
    def test_a_dividend_net_of_its_known_tax_or_fee_is_settled(self, rules, received):
        dividends = "security, record_date, amount, currency, tax, fee\nS, 2021-09-20, 10, RUB, 13, 0.2"
        entries = "09-01, opening_holding, , security=S, quantity=100", f"09-27, dividend, {received}, security=S"
        assert Books(rules, *entries, securities=SECURITIES, dividends=dividends).lines == {}

    def test_and_so_is_one_that_also_comes_in_roubles_at_an_earlier_rate(self):
        tables = {
            "dividends": "security, record_date, amount, currency, tax\nS, 2021-09-21, 10, USD, 15",
            "fx_rates": "date, currency, rate\n2021-09-21, USD, 71\n2021-09-22, USD, 72\n2021-09-23, USD, 73",
        }
        entries = "09-01, opening_holding, , security=S, quantity=100", "09-23, dividend, 61200, security=S"
        assert Books(FF, *entries, date="2021-09-23", securities=SECURITIES, **tables).lines == {}
