"""Trying a draft on past dates."""

import datetime as dt
import json
from decimal import Decimal

import pytest

from navsite.database import catalogue
from navsite.text import Refusal
from tests.faults import contents
from tests.navsite.imports.loading import load
from tests.valuation.engine.tiny import amended
from tests.valuation.rulesets.amending import NOVEMBER, OCTOBER, PRICES, SCALE, SEPTEMBER
from valuation.rulesets import drafting, procedure
from valuation.rulesets.jobs import start_what_if
from valuation.rulesets.models import WhatIf
from valuation.rulesets.what_if import effects


def tried(bureau, changes, first=SEPTEMBER, last=NOVEMBER):
    return list(effects(bureau.fund, amended("money-market", changes), first, last, lambda done, total: None))


def test_each_line_names_its_change_and_its_rule_and_nothing_is_stored(bureau):
    bureau.invest().close(OCTOBER)
    before = contents(list(catalogue.tables()))
    found = tried(bureau, PRICES | SCALE | {"nav.clause": "9", "securities.appraisals.months": 3})
    assert contents(list(catalogue.tables())) == before
    assert [(day.date, day.change) for day in found] == [(SEPTEMBER, -12600), (OCTOBER, -12600), (NOVEMBER, -100)]
    assert [(effect.line.key, effect.change, effect.topics) for effect in found[1].lines] == [
        ("contract:CLAIM", -12500, (("contracts", "receivables", "impairment"),)),
        ("security:SHARE", -100, (("securities", "level_1", "russian_venue"),)),
    ]


def test_it_gives_the_navs_that_the_rules_then_give_with_fees_carried_from_date_to_date(bureau):
    load(fee_rates="fund,recipient,date,rate\nF,manager,2021-09-30,3")
    found = tried(bureau.invest(), SCALE)
    assert found[-1].before.nav == bureau.calculate(NOVEMBER).nav
    procedure.adopt_as_first(bureau.chief, bureau.draft(SCALE))
    assert found[-1].after.nav == bureau.calculate(NOVEMBER).nav != found[-1].before.nav


def test_rules_that_leave_a_line_without_a_value_show_a_blocked_nav_and_not_a_zero(bureau):
    [day] = tried(bureau.invest(), {"securities.classes.0.steps": [{"method": "appraisal"}]}, last=SEPTEMBER)
    assert (day.change, [problem.key for problem in day.problems_after]) == (None, ["security:SHARE"])
    assert [(effect.before.value, effect.after, effect.change) for effect in day.lines] == [
        (Decimal(10000), None, None)
    ]


def test_other_nav_dates_are_tried_too(bureau):
    bureau.calculate(SEPTEMBER)
    found = tried(bureau, {"nav.dates": ["calendar_month_end"]}, dt.date(2021, 10, 1), dt.date(2021, 10, 31))
    assert [(day.date.day, day.due_before, day.due_after) for day in found] == [(29, True, False), (31, False, True)]
    assert [day.change for day in found] == [0, 0]


@pytest.mark.parametrize(
    ("first", "last"), [(OCTOBER, SEPTEMBER), (dt.date(2021, 9, 1), OCTOBER), (SEPTEMBER, dt.date(2022, 10, 1))]
)
def test_a_period_that_cannot_be_tried_is_refused(bureau, first, last):
    with pytest.raises(Refusal):
        start_what_if(bureau.accountant, bureau.draft(), first, last)


def test_a_trial_is_outdated_by_an_edit_but_not_by_a_release_that_adds_a_key(bureau):
    row = bureau.draft()
    older = json.loads(row.rules.to_json())
    del older["amendments"]["notice_days"]  # which is its default
    trial = WhatIf(amendment=row, document=json.dumps(older))
    assert not trial.outdated
    trial.amendment = drafting.set_value(bureau.chief, row, "nav.unit_price_places", ["4"], "2")
    assert trial.outdated
