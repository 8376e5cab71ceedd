"""Every sign of impairment and default, and its cure."""

import pytest

from funds.rules import presets
from funds.rules.credit.signs import Sign
from tests.valuation.engine.credit.debtors import LARGE, signs, stage, standing_of
from tests.valuation.engine.tiny import amended, worded
from valuation.engine.facts.risk import CreditEventKind

PERSON = "individual"


def test_the_preset_has_a_rule_for_every_sign_and_every_event_is_a_sign():
    assert {rule.sign for rule in presets.load("closed-real-estate").credit.model.signs} == set(Sign)
    assert set(CreditEventKind) <= set(Sign)


@pytest.mark.parametrize(
    ("kind", "debtor", "expected", "last_day"),
    [
        ("spread_jump", LARGE, "impaired", "2021-03-14"),
        ("market_lost", LARGE, "impaired", "2021-03-14"),
        ("bankruptcy_signs", LARGE, "impaired", "2021-09-15"),
        ("temporary_administration", LARGE, "impaired", "2021-09-15"),
        ("moratorium", LARGE, "impaired", "2021-09-15"),
        ("restructuring", LARGE, "impaired", "2021-06-15"),
        ("restructuring", PERSON, "impaired", "2021-06-15"),
        ("income_loss", PERSON, "impaired", "2021-09-15"),
        ("criminal_case", PERSON, "impaired", "2021-03-14"),
        ("enforcement", PERSON, "impaired", "2021-03-14"),
        ("bankruptcy", LARGE, "default", "2021-03-14"),
        ("bankruptcy", PERSON, "default", "2021-03-14"),
    ],
)
def test_an_event_counts_from_its_day_until_it_is_cured(kind, debtor, expected, last_day):
    facts = {"debtor": debtor, "credit_events": f"D, 2021-02-01, {kind}, 2021-03-15"}
    next_day = f"{last_day[:-2]}{int(last_day[-2:]) + 1}"
    stages = [stage(date=day, **facts) for day in ("2021-01-31", "2021-02-01", last_day, next_day)]
    assert stages == ["standard", expected, expected, "standard"]


@pytest.mark.parametrize(
    ("kind", "debtor"),
    [
        ("default_published", LARGE),
        ("liquidation", LARGE),
        ("conviction", PERSON),
        ("missing_person", PERSON),
        ("death", PERSON),
    ],
)
def test_some_defaults_have_no_cure(kind, debtor):
    found = standing_of(debtor=debtor, credit_events=f"D, 2020-02-01, {kind}, 2020-03-15")
    assert found.stage == "default"
    assert "no cure" in worded(found.reasons)


def test_a_restored_licence_needs_two_sound_quarters_after_it():
    facts = {
        "credit_events": "D, 2020-02-01, licence_revoked, 2020-08-01",
        "financial_statements": """
            D, 2020-06-30, 6, 2020-07-30, 5, 10
            D, 2020-09-30, 9, 2020-10-30, 5, 10
            D, 2021-03-31, 3, 2021-04-30, 5, 10""",
    }
    assert [stage(date=day, **facts) for day in ("2021-04-29", "2021-04-30")] == ["impaired", "standard"]


def test_a_sign_that_the_ruleset_leaves_out_does_not_count():
    rules = amended("closed-real-estate", {"credit.model.signs": []})
    assert stage(rules=rules, credit_events="D, 2021-02-01, bankruptcy") == "standard"
    assert stage(rules="money-market", credit_events="D, 2021-02-01, bankruptcy") == "standard"


class TestStatements:
    NEGATIVE = "D, 2020-09-30, 9, 2020-10-30, -1, 100\n"

    def test_negative_net_assets_impair_from_publication(self):
        assert signs(date="2020-10-29", financial_statements=self.NEGATIVE) == set()
        assert signs(date="2020-10-30", financial_statements=self.NEGATIVE) == {"negative_net_assets"}
        assert signs(financial_statements="D, 2020-09-30, 9, 2020-10-30, 0, 100") == set()

    @pytest.mark.parametrize(("revenue", "expected"), [("50", {"revenue_fall"}), ("50.01", set())])
    def test_revenue_is_compared_with_the_same_period_a_year_earlier(self, revenue, expected):
        latest = f"D, 2021-06-30, 6, 2021-07-30, 5, {revenue}"
        earlier = "D, 2020-06-30, 6, 2020-07-30, 5, 100\nD, 2020-12-31, 12, 2021-03-30, 5, 900\n"
        assert signs(financial_statements=earlier + latest) == expected
        assert signs(financial_statements=f"{latest}, 100") == expected

    @pytest.mark.parametrize(
        ("later", "expected"),
        [
            ("D, 2021-03-31, 3, 2021-04-30, 5, 10", "impaired"),
            ("D, 2021-03-31, 3, 2021-04-30, 5, 10\nD, 2021-06-30, 3, 2021-07-30, 5, 10", "standard"),
            ("D, 2021-06-30, 6, 2021-07-30, 5, 10", "standard"),
            ("D, 2020-12-31, 12, 2021-03-30, 5, 10", "standard"),
            ("D, 2020-12-31, 12, 2021-03-30, 5, 10, 100", "impaired"),
        ],
    )
    def test_two_sound_quarters_or_one_half_year_or_year_cure(self, later, expected):
        assert stage(financial_statements=self.NEGATIVE + later) == expected

    def test_a_special_purpose_company_is_judged_by_the_one_it_serves(self):
        vehicle = f"{LARGE}, , , G"
        assert stage(debtor=vehicle, financial_statements=self.NEGATIVE) == "standard"
        assert stage(debtor=vehicle, financial_statements=self.NEGATIVE.replace("D", "G")) == "impaired"


class TestRatings:
    CUT = "D, ACRA, 2019-01-10, A(RU)\nD, ACRA, 2020-09-29, A-(RU)\n"

    def test_a_downgrade_impairs_for_a_year_of_stable_outlook(self):
        days = ("2020-09-28", "2020-09-29", "2021-09-29", "2021-09-30")
        assert [stage(date=day, ratings=self.CUT) for day in days] == ["standard", "impaired", "impaired", "standard"]

    @pytest.mark.parametrize(
        "later", ["D, ACRA, 2021-03-01, A-(RU), negative", "D, ACRA, 2021-03-01, BBB+(RU), stable"]
    )
    def test_a_negative_outlook_or_another_downgrade_stops_the_year(self, later):
        assert signs(ratings=self.CUT + later) == {"downgrade"}

    def test_every_agency_that_downgraded_must_upgrade_or_withdraw(self):
        both = self.CUT + "D, SP, 2019-01-10, BB\nD, SP, 2020-10-05, BB-\nD, ACRA, 2021-01-15, A(RU)\n"
        assert stage(date="2021-02-01", ratings=both) == "impaired"
        assert stage(date="2021-02-01", ratings=both + "D, SP, 2021-02-01, BB") == "standard"
        assert stage(date="2021-02-01", ratings=both + "D, SP, 2021-02-01, withdrawn") == "standard"

    def test_a_downgrade_on_the_day_of_russia_s_is_no_sign(self):
        cut = "RUSSIA, SP, 2019-01-10, BBB\nRUSSIA, SP, 2021-08-02, BBB-\nD, SP, 2019-01-10, BB\n"
        assert stage(ratings=cut + "D, SP, 2021-08-02, BB-") == "standard"
        assert stage(ratings=cut + "D, SP, 2021-08-03, BB-") == "impaired"

    def test_an_agency_that_the_ruleset_does_not_name_is_ignored(self):
        assert stage(ratings="D, NKR, 2019-01-10, A.ru\nD, NKR, 2021-08-02, B.ru") == "standard"

    def test_losing_the_only_rating_impairs_until_any_agency_rates_it(self):
        lost = "D, ACRA, 2019-01-10, A(RU)\nD, ACRA, 2020-02-03, withdrawn\n"
        assert signs(ratings=lost) == {"rating_withdrawn"}
        assert signs(ratings=lost + "D, FITCH, 2021-09-30, B") == set()
        assert signs(ratings=lost + "D, FITCH, 2019-01-10, B") == set()


class TestLateness:
    FLOWS = "L, 2021-01-11, 0, 5000\nL, 2022-09-30, 1000000, 0"

    def test_a_loan_is_impaired_from_the_next_day_and_in_default_after_thirty(self):
        days = ("2021-01-11", "2021-01-12", "2021-02-10", "2021-02-11")
        stages = [stage(date=day, contract_flows=self.FLOWS) for day in days]
        assert stages == ["standard", "impaired", "impaired", "default"]

    @pytest.mark.parametrize(
        ("kind", "debtor", "last_day", "default_day"),
        [
            ("deposit", "bank", "2021-06-21", "2021-06-22"),  # five working days, over a holiday
            ("reverse_repo", LARGE, "2021-06-21", "2021-06-22"),
            ("receivable", LARGE, "2021-09-09", "2021-09-10"),
            ("loan", PERSON, "2021-09-09", "2021-09-10"),
        ],
    )
    def test_each_kind_of_debt_has_its_own_limit(self, kind, debtor, last_day, default_day):
        facts = {
            "debtor": debtor,
            "contracts": f"X, {kind}, D, RUB, 2021-06-01, 2021-06-11, 100",
            "operations": "" if kind == "receivable" else "x, 2021-06-01, pay, RUB, 100, X",
        }
        assert [stage(date=day, **facts) for day in (last_day, default_day)] == ["impaired", "default"]

    def test_six_months_of_paying_on_time_cure(self):
        facts = {"contract_flows": self.FLOWS, "operations": "late, 2021-01-20, receive, RUB, 5000, L"}
        assert [stage(date=day, **facts) for day in ("2021-07-20", "2021-07-21")] == ["impaired", "standard"]
        assert not standing_of(date="2021-07-20", **facts).weakened

    @pytest.mark.parametrize(("paid", "expected"), [("2021-09-15", "standard"), ("2021-09-16", "impaired")])
    def test_rent_paid_within_its_grace_was_never_overdue(self, paid, expected):
        rent = "R, receivable, D, RUB, 2021-08-31, 2021-09-01, 100, , rent"
        assert stage(contracts=rent, operations=f"r, {paid}, receive, RUB, 100, R") == expected

    def test_a_debt_restored_from_default_stays_impaired_until_it_is_repaid(self):
        paid = "late, 2021-02-15, receive, RUB, 5000, L\n"
        assert stage(contract_flows=self.FLOWS, operations=paid) == "impaired"
        repaid = paid + "all, 2021-09-30, receive, RUB, 1000000, L"
        assert stage(contract_flows=self.FLOWS, operations=repaid) == "standard"

    def test_a_restructured_default_ends_with_the_first_payment_on_time(self):
        facts = {"contract_flows": self.FLOWS, "credit_events": "D, 2020-12-01, default_restructuring"}
        on_time, late = (f"p, {day}, receive, RUB, 5000, L" for day in ("2021-01-11", "2021-01-12"))
        assert stage(date="2021-01-10", operations=on_time, **facts) == "default"
        assert signs(date="2021-01-11", operations=on_time, **facts) == {"restructuring"}
        assert stage(date="2021-01-12", operations=late, **facts) == "default"
        assert stage(date="2021-01-12", operations=on_time.replace("5000", "4998"), **facts) == "default"
        assert stage(date="2022-10-03", operations=on_time, **facts) == "impaired"  # a later delay is a new matter

    def test_a_delay_starts_the_cure_of_a_restructuring_again(self):
        facts = {
            "contract_flows": self.FLOWS,
            "credit_events": "D, 2020-06-01, restructuring, 2020-12-01",
            "operations": "late, 2021-01-20, receive, RUB, 5000, L",
        }
        assert signs(date="2021-04-20", **facts) == {"restructuring", "overdue"}
        assert signs(date="2021-04-21", **facts) == {"overdue"}


class TestGroups:
    FACTS = {"debtor": f"{LARGE}, , Holding", "counterparties": f"P, Parent, {LARGE}, , Holding"}

    def test_a_public_default_in_the_group_impairs_for_good(self):
        events = "P, 2020-03-02, default_published, 2020-04-01"
        assert signs(credit_events=events, **self.FACTS) == {"group_default"}
        assert signs("G", credit_events=events, **self.FACTS) == set()

    def test_it_does_not_reach_a_company_that_owes_no_loan(self):
        repaid = "all, 2020-02-10, receive, RUB, 1000000, L"
        assert signs(credit_events="P, 2020-03-02, bankruptcy", operations=repaid, **self.FACTS) == set()

    def test_a_jump_in_the_group_s_spreads_reaches_unsecured_loans_until_they_return(self):
        facts = self.FACTS | {"credit_events": "P, 2021-03-01, spread_jump, 2021-10-01"}
        assert signs(**facts) == {"group_spread_jump"}
        assert signs(collateral="L, residential, 5", **facts) == set()
        assert signs(date="2021-10-01", **facts) == set()


class TestJudgements:
    CUT = "D, ACRA, 2019-01-10, A(RU)\nD, ACRA, 2021-08-02, A-(RU)\n"

    @pytest.mark.parametrize(("sign", "expected"), [("other_impairment", "impaired"), ("other_default", "default")])
    def test_a_judgement_adds_a_sign_while_it_is_in_force(self, sign, expected):
        added = f"7, add_sign, 2021-09-01, 2021-09-30, D, {sign}"
        found = standing_of(judgements=added)
        assert (found.stage, found.judgements) == (expected, (7,))
        assert {stage(date=day, judgements=added) for day in ("2021-08-31", "2021-10-01")} == {"standard"}

    @pytest.mark.parametrize("kind", ["dismiss_sign", "cure_sign"])
    def test_a_judgement_sets_aside_only_its_own_sign_as_it_stood(self, kind):
        judged = f"7, {kind}, 2021-08-05, , D, downgrade"
        found = standing_of(ratings=self.CUT, judgements=judged)
        assert (found.stage, found.judgements) == ("standard", (7,))
        assert "No. 7" in worded(found.reasons)
        assert stage(ratings=self.CUT + "D, ACRA, 2021-09-01, BBB(RU)", judgements=judged) == "impaired"
        assert stage(ratings=self.CUT, judgements=judged, credit_events="D, 2021-01-11, restructuring") == "impaired"

    def test_a_cured_default_is_impaired_and_some_cannot_be_cured(self):
        for sign, expected in (("bankruptcy", "impaired"), ("default_published", "default")):
            facts = {"credit_events": f"D, 2021-01-11, {sign}", "judgements": f"7, cure_sign, 2021-08-05, , D, {sign}"}
            assert stage(**facts) == expected

    def test_lateness_can_be_dismissed_but_not_cured_while_unpaid(self):
        flows = "L, 2021-09-20, 0, 5000\nL, 2022-09-30, 1000000, 0"
        assert stage(contract_flows=flows, judgements="7, cure_sign, 2021-09-25, , D, overdue") == "impaired"
        assert stage(contract_flows=flows, judgements="7, dismiss_sign, 2021-09-25, , D, overdue") == "standard"
        assert stage(contract_flows=flows, judgements="7, dismiss_sign, 2021-09-01, , D, overdue") == "impaired"
        assert stage(contract_flows=flows, judgements="7, dismiss_sign, 2021-09-01, , D, overdue, L") == "standard"

    def test_a_dismissed_delay_still_ends_in_default(self):
        facts = {
            "contract_flows": "L, 2021-09-20, 0, 5000\nL, 2022-09-30, 1000000, 0",
            "judgements": "7, dismiss_sign, 2021-09-25, , D, overdue",
        }
        assert [stage(date=day, **facts) for day in ("2021-10-20", "2021-10-21")] == ["standard", "default"]


@pytest.mark.parametrize(
    ("path", "new", "facts"),
    [
        ("model.rating_actions.notches", 2, {"ratings": TestJudgements.CUT}),
        ("model.rating_actions.stable_months", None, {"ratings": TestRatings.CUT}),
        ("model.rated.agencies", ["SP"], {"ratings": TestJudgements.CUT}),
        (
            "model.rating_actions.excused_with_sovereign",
            False,
            {"ratings": TestJudgements.CUT + TestJudgements.CUT.replace("D,", "RUSSIA,")},
        ),
        (
            "model.statements.quarters_to_cure",
            1,
            {"financial_statements": TestStatements.NEGATIVE + "D, 2021-03-31, 3, 2021-04-30, 5, 10"},
        ),
        ("default_limits.loans", {"days": 365}, {"contract_flows": TestLateness.FLOWS}),
    ],
)
def test_the_ruleset_s_options_change_the_stage(path, new, facts):
    assert stage(rules=amended("closed-real-estate", {f"credit.{path}": new}), **facts) != stage(**facts)
