"""PD, LGD and the value. The loan is 1,000,000 due in exactly a year, and the curve is at zero."""

import json
from decimal import Decimal

import pytest
from msgspec.structs import replace
from pydantic import ValidationError

from funds.rules import presets
from tests.shared import CASES
from tests.valuation.engine.credit.debtors import FLAT, LARGE, SMALL, TODAY, fund
from tests.valuation.engine.tiny import amended, case_inputs, lines, worded
from valuation.engine.credit.probability import for_term
from valuation.engine.value import value

RESTRUCTURED = "D, 2021-09-01, restructuring"


def line(key="contract:L", **facts):
    found = lines(fund(**facts))[key]
    assert "{" not in worded(found.trace)
    return found


def pd(**facts):
    return line(**facts).credit.pd


def lgd(**facts):
    return line(**facts).credit.lgd


def problem(key="contract:L", **facts):
    return {problem.key: problem.reason for problem in value(fund(**facts)).problems}[key].text


def test_the_worked_case():
    [expected] = json.loads((CASES / "credit-risk" / "expected.json").read_text("utf-8"))
    result = value(case_inputs(CASES / "credit-risk", expected["fund"], expected["date"]))
    assert {row.key: str(row.value) for row in result.lines} == {k: v["value"] for k, v in expected["lines"].items()}
    assert (str(result.nav), str(result.unit_price)) == (expected["nav"], expected["unit_price"])


class TestRated:
    RATES = """
        SP, 2020-02-02, BB, 9
        SP, 2021-02-02, BB, 1
        SP, 2021-10-01, BB, 7
        SP, 2021-02-02, BB-, 2
        SP, 2021-02-02, CCC/C, 28
        MOODYS, 2021-02-02, Ba1, 0.5
        ACRA, 2021-02-02, AA(RU), 0.3
        EXPERT_RA, 2021-02-02, ruAA-, 0.9
        EXPERT_RA, 2021-02-02, ruA+, 0.8
        EXPERT_RA, 2021-02-02, ruCCC, 25"""

    def of(self, *ratings, **facts):
        rows = "\n".join(f"D, {agency}, 2019-01-10, {rating}" for agency, rating in map(str.split, ratings))
        return {"ratings": rows, "default_rates": self.RATES} | facts

    def test_the_highest_international_rate_of_the_latest_study_counts(self):
        facts = self.of("SP BB", "MOODYS Ba1", "EXPERT_RA ruCCC")
        assert line(**facts).value == 990_000
        every = amended("closed-real-estate", {"credit.model.rated.international_first": False})
        assert line(rules=every, **facts).value == 750_000

    @pytest.mark.parametrize(
        ("rating", "expected"),
        [("SP BB", "0.02"), ("SP CCC", "0.28"), ("EXPERT_RA ruB-", "0.25"), ("EXPERT_RA ruC", "0.25")],
    )
    def test_impairment_takes_a_notch_but_stops_at_ccc(self, rating, expected):
        assert pd(**self.of(rating, credit_events=RESTRUCTURED)) == Decimal(expected)

    @pytest.mark.parametrize(("rating", "expected"), [("AA(RU)", "0.003"), ("A(RU)", "0.009"), ("B(RU)", "0.25")])
    def test_an_acra_rating_with_no_rate_goes_to_expert_ra_s_scale(self, rating, expected):
        assert pd(**self.of(f"ACRA {rating}")) == Decimal(expected)

    def test_a_missing_rate_blocks_by_name(self):
        assert problem(**self.of("FITCH B+")) == "The default rate of Fitch for B+ is not loaded."
        assert "BBB(RU) nor that of Expert RA for ruBBB" in problem(**self.of("ACRA BBB(RU)"))


class TestUnrated:
    @pytest.mark.parametrize(
        ("debtor", "standard", "impaired"),
        [
            ("company, RU, 4000000000.01, 68.20", "0.04", "0.3"),
            ("bank", "0.04", "0.3"),
            (SMALL, "0.05", "0.525"),
            ("company, RU, 9000000000, 01.11, , , true", "0.05", "0.525"),
            ("company, RU, 0, 88", "0.065", "0.5325"),
            ("company, RU, 5, 10.1", "0.08", "0.54"),
            ("company, DE, 5, 41.20", "0.1503", "0.57515"),
        ],
    )
    def test_size_and_industry_give_the_rate(self, debtor, standard, impaired):
        assert pd(debtor=debtor) == Decimal(standard)
        assert pd(debtor=debtor, credit_events=RESTRUCTURED) == Decimal(impaired)

    def test_the_latest_annual_statement_gives_the_size(self):
        assert pd(debtor=SMALL, financial_statements="D, 2020-12-31, 12, 2021-03-30, 1, 5000000000") == Decimal("0.04")

    @pytest.mark.parametrize(
        ("debtor", "cause"),
        [("company", "size is unknown"), ("company, RU, 5", "OKVED code is not"), ("company, RU, 5, 99", "OKVED 99")],
    )
    def test_what_is_not_known_is_not_guessed(self, debtor, cause):
        assert cause in problem(debtor=debtor)

    @pytest.mark.parametrize("debtor", ["company, DE, 5, 62", "company, DE, 5"])
    def test_a_foreign_small_business_in_no_listed_industry_takes_the_mean(self, debtor):
        assert line(debtor=debtor).value == 910_000  # App. 6-5, Table 3: 0.0904, to 3 places


class TestImplied:
    INDICES = f"date, code, yield\n{TODAY}, RUCBITRBBB3Y, 1\n{TODAY}, RUCBITRBB3Y, 3\n{TODAY}, RUCBITRB3Y, 7"
    RATES = "MOODYS, 2021-02-02, Baa2, 0.2\nMOODYS, 2021-02-02, Ba2, 0.7\nMOODYS, 2021-02-02, B2, 3"

    def bonds(self, *bonds, day=TODAY, **facts):
        """Zero-coupon bonds as (code, issuer, maturity, price)."""
        return {
            "securities": "code,name,kind,issuer,currency,face_value\n"
            + "\n".join(f"{code},{code},bond,{issuer},RUB,1000" for code, issuer, _, _ in bonds),
            "bond_events": "security,date,kind\n" + "\n".join(f"{b[0]},{b[2]},redemption" for b in bonds),
            "quotes": "date,security,venue,waprice\n" + "\n".join(f"{day},{b[0]},MOEX,{b[3]}" for b in bonds),
            "indices": self.INDICES,
            "default_rates": self.RATES,
        } | facts

    @pytest.mark.parametrize(("price", "expected"), [("97", "0.002"), ("91", "0.007"), ("90", "0.03")])
    def test_the_index_with_the_nearest_spread_gives_the_rating(self, price, expected):
        facts = self.bonds(("B", "D", "2023-09-30", price))  # yields 1.5%, 4.8% and 5.4%
        assert pd(**facts) == pd(credit_events=RESTRUCTURED, **facts) == Decimal(expected)

    def test_bonds_of_one_to_three_years_come_first(self):
        others = ("SHORT", "D", "2022-03-30", "80"), ("LONG", "D", "2031-09-30", "30")
        assert pd(**self.bonds(("B", "D", "2023-09-30", "97"), *others)) == Decimal("0.002")
        assert pd(**self.bonds(others[1])) == Decimal("0.03")

    def test_three_analogues_stand_in_for_short_bonds(self):
        bonds = [("SHORT", "D", "2022-03-30", "80"), *((code, "G", "2023-09-30", "97") for code in "XYZ")]
        chosen = "security, analogue\nSHORT, X\nSHORT, Y\n"
        assert pd(**self.bonds(*bonds, analogues=chosen)) == Decimal("0.03")
        assert pd(**self.bonds(*bonds, analogues=chosen + "SHORT, Z")) == Decimal("0.002")

    def test_a_bond_with_no_recent_price_is_not_traded(self):
        assert pd(**self.bonds(("B", "D", "2023-09-30", "97"), day="2021-08-30")) == Decimal("0.04")

    def test_by_a_judgement_a_defaulted_issuer_s_quote_sets_the_loss(self):
        facts = self.bonds(("B", "D", "2023-09-30", "35"), judgements="7, loss_from_quote, 2021-09-01, , D, , , B")
        assert lgd(**facts) == 1
        found = line(credit_events="D, 2021-09-01, default_published", **facts)
        assert (found.value, found.judgements) == (350_000, (7,))


@pytest.mark.parametrize("debtor", [LARGE, SMALL, "individual"])
@pytest.mark.parametrize("housing", [500_000, 1_100_000, 9_000_000])
@pytest.mark.parametrize("earlier", ["", f"{RESTRUCTURED}\n"])
def test_a_bankruptcy_never_raises_the_value_of_a_secured_loan(debtor, housing, earlier):
    facts = {
        "debtor": debtor,
        "contract_flows": "L, 2026-09-30, 1000000, 750000",
        "collateral": f"L, residential, {housing}",
        "gcurve": FLAT.replace("{},0", f"{TODAY},677"),
    }
    before = line(credit_events=earlier, **facts).value
    assert 0 < line(credit_events=f"{earlier}D, 2021-09-29, bankruptcy", **facts).value <= before


class TestTerm:
    HALF = "L, 2021-03-01, 0, {}\nL, 2022-03-31, 500000, 0\nL, 2022-09-30, 500000, 0"

    def test_a_tie_is_rounded_up_on_every_machine(self):
        assert for_term(Decimal("0.5325"), 365, 3) == Decimal("0.533")
        assert for_term(Decimal("0.05"), 730, 3) == Decimal("0.098")

    def test_a_small_impaired_debtor_that_never_paid_takes_the_whole_rate(self):
        facts = {"debtor": SMALL, "credit_events": RESTRUCTURED}
        assert line(contract_flows=self.HALF.format(0), **facts).value == 475_000
        paid = line(contract_flows=self.HALF.format(1), operations="p, 2021-03-01, receive, RUB, 1, L", **facts)
        assert paid.value == 500_000 * (1 - Decimal("0.310")) + 237_500

    def test_the_worst_overdue_debt_counts_in_its_limit_s_own_days(self):
        found = line(
            contracts="""
                X, deposit, D, RUB, 2021-09-01, 2021-09-24, 100
                Y, receivable, D, RUB, 2021-08-01, 2021-08-16, 9""",
            operations="x, 2021-09-01, pay, RUB, 100, X",
        )
        assert found.credit.pd == Decimal("0.68")  # 0.04 + 4 / 6 × 0.96, over 0.04 + 45 / 91 × 0.96
        assert found.value == 320_000

    @pytest.mark.parametrize(("rules", "last_day"), [("closed-real-estate", "2021-09-28"), ("open-bond", "2021-09-24")])
    def test_an_unpaid_coupon_puts_the_issuer_s_unquoted_bond_and_its_loan_in_default(self, rules, last_day):
        facts = {
            "rules": rules,
            "securities": "code,name,kind,issuer,currency,face_value,issue_date\nB,B,bond,D,RUB,1000,2021-03-17",
            "bond_events": """security,date,kind,amount
                B,2021-09-17,coupon,50
                B,2022-03-17,coupon,50
                B,2022-03-17,redemption""",
            "operations": "b, 2021-03-17, opening_holding, , , , 10, B",
            "prices": f"date,security,source,price\n{last_day},B,NSD,100",
        }
        assert line("coupon:B:2021-09-17", date=last_day, **facts).value == 500
        found = lines(fund(f"2021-09-{int(last_day[-2:]) + 1}", **facts))
        assert [found[key].value for key in ("security:B", "coupon:B:2021-09-17", "contract:L")] == [0, 0, 0]

    @pytest.mark.parametrize("currency", ["USD", "EUR"])
    def test_a_foreign_loan_is_discounted_on_its_currency_s_curve(self, currency):
        curves = presets.load("closed-real-estate").securities.curves.risk_free
        place = f"{TODAY}, {currency}, {next(row.country for row in curves if row.currency == currency)}"
        found = line(
            "contract:X",
            accounts=f"code, kind, counterparty, currency\nRUB, bank, BANK, RUB\nFX, bank, BANK, {currency}",
            contracts=f"X, loan, D, {currency}, 2021-09-01, 2022-09-30, 1020",
            operations="u, 2021-08-02, opening_cash, FX, 1020\nx, 2021-09-01, pay, FX, 1020, X",
            curve_points=f"date, currency, country, years, rate\n{place}, 0.5, 1\n{place}, 2, 4",
            fx_rates=f"date, currency, rate\n{TODAY}, {currency}, 70",
        )
        assert (found.amount, found.value) == (960, 67_200)

    def test_cash_at_an_impaired_bank_is_a_flow_of_one_day(self):
        events = "BANK, 2021-09-01, temporary_administration"
        assert line("account:RUB", credit_events=events).value == 7_992_000  # 1 − 0.7^(1/365) is 0.001
        assert line("account:RUB", credit_events="BANK, 2021-09-01, default_published").value == 0


class TestCollateral:
    @pytest.mark.parametrize(
        ("collateral", "expected"),
        [
            ("L, residential, 400000", "0.66"),
            ("L, residential, 400000, 5", "0.66"),
            ("L, residential, 2000000", "0"),
            ("L, commercial, 500000, 30", "0.65"),
            ("L, securities, 500000, 20", "0.6"),
            ("L, security_deposit, 100000", "0.9"),
            ("L, guarantee, 500000, , G", "0.52"),
            ("L, guarantee, 500000, 10, G", "0.55"),
            ("L, guarantee, 500000, 10", "0.55"),
            ("L, guarantee, 500000, , G\nL, security_deposit, 250000, , , G", "0.51"),
            ("L, insurance, 500000, , H", "0.54"),
            ("L, guarantee, 500000, , G\nL, residential, 400000", "0.18"),
            ("L, residential, 400000, , , , 2021-10-01\nL, residential, 400000, , , , , 2021-09-29", "1"),
        ],
    )
    def test_each_kind_has_its_discount(self, collateral, expected):
        assert lgd(collateral=collateral) == Decimal(expected)

    def test_pledged_securities_are_priced_on_the_day(self):
        found = lgd(
            collateral="L, securities, 1, 20, , , , , U, 1000",
            securities="code, name, kind, issuer, currency\nU, Units, fund_unit, G, RUB",
            prices=f"date, security, source, price\n{TODAY}, U, UNIT_VALUE, 250",
        )
        assert found == Decimal("0.8")

    def test_a_guarantor_counts_with_its_own_signs_and_not_at_all_in_default(self):
        guaranteed = "L, guarantee, 500000, , G"
        assert lgd(collateral=guaranteed, credit_events="G, 2021-09-01, restructuring") == Decimal("0.65")
        assert lgd(collateral=guaranteed, credit_events="G, 2021-09-01, bankruptcy") == 1

    def test_an_individual_s_guarantee_is_ignored(self):
        assert lgd(collateral="L, guarantee, 500000, , P", counterparties="P, Person, individual") == 1

    @pytest.mark.parametrize(
        "facts",
        [
            {"ratings": "I, SP, 2019-01-10, BBB-"},
            {"ratings": "I, ACRA, 2019-01-10, AAA(RU)"},
            {"counterparties": f"I, Insurer, {LARGE}, , , , , true"},
        ],
    )
    def test_a_sound_insurer_takes_no_discount_unless_it_defaults(self, facts):
        facts = {"collateral": "L, insurance, 500000, , I", "counterparties": f"I, Insurer, {LARGE}"} | facts
        assert lgd(**facts) == Decimal("0.5")
        assert lgd(credit_events="I, 2021-09-01, bankruptcy", **facts) == 1

    @pytest.mark.parametrize(
        ("collateral", "cause"),
        [
            ("L, commercial, 5", "needs its discount"),
            ("L, guarantee, 5", "needs its provider"),
            ("L, guarantee, 5, , D", "circle: Debtor → Debtor"),
            ("L, guarantee, 5, , G\nX, guarantee, 5, , D", "circle: Debtor → Guarantor → Debtor"),
            ("L, guarantee, 5, , G\nL, guarantee, 5, , H, G\nL, guarantee, 5, , G, H", "guarantor → Guarantor"),
        ],
    )
    def test_collateral_that_cannot_be_valued_says_why(self, collateral, cause):
        assert cause in problem(collateral=collateral, contracts="X, receivable, G, RUB, 2021-09-01, 2022-09-30, 9")

    def test_an_entered_discount_breaks_a_circle(self):
        circle = "L, guarantee, 500000, , G\nX, guarantee, 5, 50, D"
        assert lgd(collateral=circle, contracts="X, receivable, G, RUB, 2021-09-01, 2022-09-30, 9") == Decimal("0.52")


@pytest.mark.parametrize(
    ("housing", "event", "expected"),
    [
        ("799999.99", "", 971_400),
        ("800000", "", 997_800),
        ("799999.99", "D, 2021-09-01, income_loss", 672_100),
        ("800000", "D, 2021-09-01, income_loss", 905_300),
        ("800000", "D, 2021-09-01, death", 680_000),
    ],
)
def test_an_individual_takes_the_flat_cost_of_risk_until_default(housing, event, expected):
    assert line(debtor="individual", collateral=f"L, residential, {housing}", credit_events=event).value == expected


class TestProvisions:
    DEBT = {"contracts": "X, receivable, G, RUB, 2021-09-01, 2021-12-30, 1000.01"}

    def test_the_most_particular_provision_applies(self):
        decided = """
            1, provision, 2021-09-01, , G, , , , 100
            2, provision, 2021-09-01, , G, , X, , 21
            3, provision, 2021-09-01, , BANK, , , , 50, , RUB"""
        found = lines(fund(rules="pension-reserves", judgements=decided, **self.DEBT))
        debt = found["contract:X"]
        assert (debt.value, debt.impairment, debt.judgements) == (Decimal("790.01"), 210, (2,))
        assert debt.credit.stage is None
        assert found["account:RUB"].value == 4_000_000
        assert found["contract:L"].judgements == ()

    def test_a_ruleset_without_provisions_warns_and_applies_none(self):
        result = value(fund(rules="fund-of-funds", judgements="2, provision, 2021-09-01, , G, , X, , 21", **self.DEBT))
        assert [row.value for row in result.lines if row.key == "contract:X"] == [Decimal("1000.01")]
        assert ["allows none" in row.reason.text for row in result.warnings if row.key == "contract:X"] == [True]


def test_a_judgement_that_keeps_a_debt_at_face_is_linked_from_its_line():
    found = line(
        "account:RUB",
        credit_events="BANK, 2021-09-01, moratorium",
        judgements="7, dismiss_sign, 2021-09-02, , BANK, moratorium",
    )
    assert (found.value, found.judgements, found.credit.stage) == (8_000_000, (7,), "standard")


@pytest.mark.parametrize(
    ("path", "new", "facts", "expected"),
    [
        ("pd_places", 2, {"debtor": "company, RU, 5, 13"}, 930_000),
        ("loss.unsecured", 50, {}, 980_000),
        ("loss.residential_discount", 50, {"collateral": "L, residential, 1000000"}, 980_000),
        ("small.revenue_up_to", 1, {"debtor": SMALL}, 960_000),
        ("large.standard", "Ca-C", {}, 700_000),
        ("statements.revenue_fall", 10, {"financial_statements": "D, 2021-06-30, 6, 2021-07-30, 5, 90, 100"}, 700_000),
    ],
)
def test_the_ruleset_s_figures_change_the_value(path, new, facts, expected):
    assert line(**facts).value != expected
    assert line(rules=amended("closed-real-estate", {f"credit.model.{path}": new}), **facts).value == expected


@pytest.mark.parametrize(
    ("path", "new", "cause"),
    [
        ("rated.lowest", "Z", "not a grade"),
        ("large.standard", "junk", "not a rating"),
        ("small.russian.1.classes", [68], "listed twice"),
        ("signs.1.sign", "downgrade", "listed twice"),
    ],
)
def test_a_ruleset_that_could_not_be_applied_is_refused(path, new, cause):
    with pytest.raises(ValidationError, match=cause):
        amended("closed-real-estate", {f"credit.model.{path}": new})


def test_a_company_that_does_not_disclose_its_revenue_is_large():
    given = fund(debtor="company, RU")
    parties = tuple(replace(row, revenue_undisclosed=True) for row in given.counterparties)
    assert lines(replace(given, counterparties=parties))["contract:L"].value == 960000


@pytest.mark.parametrize(("entered", "kept"), [("", 80000), (10, 80000), (30, 70000)])
def test_pledged_securities_take_the_clearing_houses_discount_or_a_greater_one_entered(entered, kept):
    pledge = {
        "collateral": f"L, securities, 0, {entered},,,,, U, 1000",
        "securities": "code, name, kind, issuer, currency\nU, Unit, fund_unit, G, RUB",
        "prices": f"date, security, source, price\n{TODAY}, U, UNIT_VALUE, 100",
        "haircuts": "date, security, discount\n2021-09-28, U, 50\n2021-09-29, U, 20\n2021-10-01, U, 5",
    }
    assert line(credit_events="D, 2021-09-01, default_published", **pledge).value == kept


@pytest.mark.parametrize(
    ("counts", "events", "kept"), [(True, "", 96), (True, "G, 2021-09-01, bankruptcy", 0), (False, "", 0)]
)
def test_a_bonds_guarantor_lowers_the_loss_on_it_and_on_its_coupons(counts, events, kept):
    """The guarantor is large: PD 4%."""
    guaranteed = {
        "rules": amended("closed-real-estate", {"credit.model.loss.bond_guarantors": counts}),
        "securities": "code, name, kind, issuer, currency, face_value, issue_date, guarantor\n"
        "B, B, bond, D, RUB, 1000, 2021-01-01, G",
        "bond_events": "security, date, kind, amount\nB, 2021-09-01, coupon, 100\n"
        "B, 2022-09-01, coupon, 0\nB, 2022-09-01, redemption, 1000",
        "operations": "held, 2021-01-01, opening_holding,,,, 1, B",
        "credit_events": f"D, 2021-09-01, default_published\n{events}",
    }
    assert (line("coupon:B:2021-09-01", **guaranteed).value, line("security:B", **guaranteed).value) == (
        kept,
        kept * 10,
    )
