"""What monitoring finds in a fund's facts."""

import datetime as dt
from decimal import Decimal

import pytest

from funds.rules import presets
from tests.valuation.engine.credit.debtors import FLAT, TODAY, fund
from tests.valuation.engine.tiny import worded
from valuation.desk.watch import control, signs
from valuation.desk.watch.appraisals import appraisal_alerts, last_day
from valuation.desk.watch.spreads import spread_alerts
from valuation.engine.book import Book
from valuation.engine.facts.risk import Judgement, JudgementKind, SpecialControl

RULES = presets.load("pension-reserves").credit.special_control
HELD = "held, 2020-01-10, opening_holding, , , , 10, B"
SECURITIES = "code,name,kind,issuer,currency,face_value,subordinated\n"


def day(text):
    return dt.date.fromisoformat(text)


def test_all_of_a_debtor_s_late_payments_are_one_finding_dated_by_the_oldest():
    rents = "X, receivable, D, RUB, 2021-08-01, 2021-08-05, 9\nY, receivable, D, RUB, 2021-09-01, 2021-09-05, 9"
    [alert] = signs.sign_alerts(Book(fund(contracts=rents)), "D")
    assert (alert.cause, alert.since, len(alert.reason.details)) == ("overdue", day("2021-08-05"), 2)
    assert len(list(signs.notices(Book(fund(rules="fund-of-funds", contracts=rents)), "D"))) == 2


@pytest.mark.parametrize(
    ("date", "due"), [("2021-04-01", "2021-04-30"), ("2021-07-31", "2021-04-30"), ("2021-08-02", "2021-08-31")]
)
def test_a_planned_judgement_is_owed_on_each_unrated_counterparty(date, due):
    book = Book(fund(date, fund={"first_nav_date": "2020-01-10"}, ratings="BANK, ACRA, 2019-01-10, AAA(RU)"))
    [alert] = signs.review_alerts(book, [])
    assert (alert.due_on, alert.reason.rows) == (day(due), (("Debtor",),))
    for starts_on, owed in ((alert.since, 0), (alert.since - dt.timedelta(1), 1)):
        review = Judgement(1, JudgementKind.REVIEW, starts_on, counterparty="D")
        assert len(list(signs.review_alerts(book, [review]))) == owed


def test_checks_fall_due_at_the_end_of_their_periods_and_only_where_there_is_someone_to_check():
    due = {alert.key: str(alert.due_on) for alert in signs.check_alerts(Book(fund("2021-08-02")))}
    assert due == {
        "statements:2021-07-01": "2021-09-30",
        "ratings:2021-08-01": "2021-08-31",
        "courts:2021-08-01": "2021-08-31",
        "other:2021-01-01": "2021-12-31",
    }


@pytest.mark.parametrize(
    ("repaid", "nav", "due"), [(900001, 10**9, "09-30"), (900000, 10**9, "08-31"), (950000, 50_000_000, "08-31")]
)
def test_court_cases_are_checked_quarterly_while_all_that_the_unrated_owe_is_small(repaid, nav, due):
    book = Book(
        fund(
            "2021-08-02",
            operations=f"back, 2021-07-01, receive, RUB, {repaid}, L",
            ratings="BANK, ACRA, 2020-01-01, AA(RU)",
            earlier_navs=f"date, nav\n2021-07-30, {nav}",
        )
    )
    assert [str(alert.due_on) for alert in signs.check_alerts(book) if "courts" in alert.key] == [f"2021-{due}"]


@pytest.mark.parametrize(("own", "peer", "found"), [("83", "90", 1), ("88", "90", 0), ("83", "84", 0)])
def test_a_spread_jumps_only_beyond_the_threshold_and_the_market(own, peer, found):
    book = Book(
        fund(
            securities=SECURITIES + "B,B,bond,D,RUB,1000\nP,P,bond,G,RUB,1000",
            bond_events="security,date,kind\nB,2023-09-30,redemption\nP,2023-09-30,redemption",
            quotes=f"""date,security,venue,waprice
                2021-09-23,B,MOEX,90
                2021-09-23,P,MOEX,90
                {TODAY},B,MOEX,{own}
                {TODAY},P,MOEX,{peer}""",
            gcurve=FLAT.format(TODAY) + "\n" + FLAT.format("2021-09-23").splitlines()[1],
        )
    )
    assert [alert.due_on for alert in spread_alerts(book, "D")] == [day("2021-10-07")] * found


def test_an_event_after_a_report_calls_for_a_new_one_in_twenty_days():
    facts = {
        "securities": SECURITIES + "B,B,share,G,RUB",
        "operations": HELD,
        "appraisers": "code,name,practising_since\nA,A,2010-01-01",
        "appraisals": "subject,valued_on,received_on,value,appraiser\nB,2021-08-31,2021-09-01,5,A",
    }
    for rules, event, due in (
        ("open-bond", "09-20", ["2021-10-10"]),
        ("open-bond", "08-20", []),
        ("closed-real-estate", "09-20", []),
    ):
        book = Book(fund(rules=rules, credit_events=f"G, 2021-{event}, restructuring", **facts))
        assert [str(alert.due_on) for alert in appraisal_alerts(book, "security:B")] == due


def test_a_report_of_the_end_of_february_holds_through_august():
    assert [last_day(day(text), 6) for text in ("2021-02-28", "2021-08-31")] == [day("2021-08-31"), day("2022-02-28")]


def criteria(security="B,B,bond,G,RUB,1000", weights=None, internal=(), **facts):
    book = Book(fund(rules="pension-reserves", securities=SECURITIES + security, operations=HELD, **facts))
    decided = [
        Judgement(number, JudgementKind.INTERNAL_RATING, day(TODAY), counterparty="G", grade=grade)
        for number, grade in enumerate(internal)
    ]
    alerts = list(control.criterion_alerts(book, "B", RULES, weights, decided))
    assert "{" not in worded(alert.reason for alert in alerts)
    return [alert.cause for alert in alerts]


@pytest.mark.parametrize(
    ("kind", "price", "expected"),
    [("bond", "85", []), ("bond", "84.99", ["bond_fall"]), ("share", "70", []), ("share", "69.99", ["share_fall"])],
)
def test_a_fall_in_the_month_is_a_criterion(kind, price, expected):
    quotes = f"date,security,venue,waprice\n2021-08-31,B,MOEX,100\n{TODAY},B,MOEX,{price}\n2021-10-01,B,MOEX,1"
    assert criteria(f"B,B,{kind},G,RUB,1000", quotes=quotes) == expected
    assert criteria(f"B,B,{kind},G,RUB,1000", quotes=quotes, date="2021-10-04") == expected


def test_the_terms_of_issue_can_be_criteria():
    unfixed = "security,date,kind\nB,2022-09-30,coupon\n"
    assert criteria(bond_events=unfixed) == ["variable_flows"]
    assert criteria(bond_events=unfixed + "B,2022-03-30,offer") == []
    assert criteria("B,B,bond,G,RUB,1000,true") == ["subordinated"]


def test_ratings_can_be_criteria():
    assert (criteria(internal=["A", "BBB"]), criteria(internal=["A", "BBB-"])) == ([], ["internal_rating"])
    rated = {"ratings": "G, ACRA, 2020-01-10, AA(RU)\nG, EXPERT_RA, 2020-01-10, ruA"}
    assert (criteria(internal=["BBB"], **rated), criteria(internal=["BBB-"], **rated)) == ([], ["internal_rating"])
    assert criteria(ratings="B, EXPERT_RA, 2021-09-10, ruRD") == ["default_rating"]
    assert criteria(credit_events="G, 2021-09-10, bankruptcy") == ["default_rating"]


def test_a_large_share_of_the_nav_or_a_weak_score_is_a_criterion():
    shares = [control.Weights(day(TODAY), {"B": Decimal(share)}) for share in ("10", "10.01")]
    assert [criteria(weights=each) for each in shares] == [[], ["share_of_nav"]]
    prices = [
        f"date,security,source,price,score\n{row}" for row in (f"{TODAY},B,BVAL,90,4", f"{TODAY},B,BVAL,90,3", "")
    ]
    assert [criteria("B,B,bond,G,USD,1000", prices=each) for each in prices] == [[], ["weak_score"], ["weak_score"]]


def test_a_calculation_is_owed_at_once_and_then_every_month():
    book, listed = Book(fund(rules="pension-reserves")), day("2021-07-05")
    entries = [SpecialControl("B", listed, made) for made in (None, day("2021-08-31"), day("2021-09-01"))]
    due = [[alert.due_on for alert in control.calculation_alerts(book, RULES, entry)] for entry in entries]
    assert due == [[listed], [day(TODAY)], []]
