"""Trying other rules on past dates. Both sides are valued on today's facts, so only the rules differ."""

import datetime as dt
from collections.abc import Callable, Iterator
from copy import deepcopy

from msgspec.structs import replace

from funds.models import Fund, RulesetVersion
from funds.models.rulesets import in_force, versions_of
from funds.rules.schema import Ruleset, from_json
from funds.rules.topics import Topic, changed_topics, with_topic
from navsite.dates import Calendar
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result, Totals
from valuation.engine.value import value
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.calculation import as_portfolio
from valuation.nav.gather import gather
from valuation.nav.models import Nav
from valuation.nav.past import Past
from valuation.nav.schedule import due_dates
from valuation.rulesets.effects import DateEffect, line_effects, moved_keys


def effects(
    fund: Fund, rules: Ruleset, first: dt.date, last: dt.date, progress: Callable[[int, int], None]
) -> Iterator[DateEffect]:
    """On each NAV date of either ruleset, as if `rules` had applied from `first`; on `last` if there is none."""
    versions, calendar = versions_of(fund.pk), Calendar(calendar_exceptions())
    tried = RulesetVersion(effective_from=first, document=rules.to_json())
    due_before, due_after = (set(due_dates(fund, each, calendar, first, last)) for each in (versions, [tried]))
    days = sorted(due_before | due_after) or [last]
    old_past = Past.before(fund, first)
    new_past = deepcopy(old_past)
    # Under other NAV dates, those of the past are not missing.
    since = first if set(in_force(versions, first).rules.nav.dates) != set(rules.nav.dates) else None
    for done, day in enumerate(days):
        progress(done, len(days))
        parts = Nav.standing().filter(fund__parent=fund, date=day).select_related("fund").order_by("fund__code")
        inputs = replace(gather(fund, day, old_past), portfolios=tuple(map(as_portfolio, parts)))
        before, after = value(inputs), _under(rules, fund, inputs, new_past, since)
        alone = _each_alone(rules, fund, inputs, old_past, after) if moved_keys(before, after) else {}
        yield DateEffect(
            day,
            Totals.of(before),
            Totals.of(after),
            line_effects(before, after, alone),
            before.problems,
            after.problems,
            day in due_before,
            day in due_after,
        )
        for past, result, due in ((old_past, before, due_before), (new_past, after, due_after)):
            if day in due and result.nav is not None:
                past.advance(day, result.nav, result.carried)


def _under(rules: Ruleset, fund: Fund, usual: Inputs, past: Past, since: dt.date | None = None) -> Result:
    """Other rules may need other facts, so they are gathered again."""
    inputs = gather(fund, usual.date, past, rules)
    return value(replace(inputs, portfolios=usual.portfolios, nav_dates_since=since or inputs.nav_dates_since))


def _each_alone(rules: Ruleset, fund: Fund, usual: Inputs, past: Past, all_together: Result) -> dict[Topic, Result]:
    old = from_json(usual.ruleset)
    topics = changed_topics(old, rules)
    if len(topics) == 1:
        return {topics[0]: all_together}
    mixed = {topic: with_topic(old, rules, topic) for topic in topics}
    return {topic: _under(each, fund, usual, past) for topic, each in mixed.items() if each}
