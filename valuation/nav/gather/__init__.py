"""A NAV's inputs, from the stored facts. The number of queries does not depend on the number of holdings."""

import datetime as dt
from typing import Any

from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from funds.rules.schema import Ruleset
from valuation.engine.inputs import Inputs
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.gather import books, contracts, credit, fees, securities
from valuation.nav.gather.scope import Scope
from valuation.nav.past import Past


def gather(
    fund: Fund, date: dt.date, past: Past | None = None, rules: Ruleset | None = None, also: int | None = None
) -> Inputs:
    """`past` and `rules` replace the stored ones, for a calculation on the side. `also` adds a security."""
    rules = rules or in_force(versions_of(fund.pk), date).rules
    scope = Scope(fund, date, rules, {also} if also else set())
    for widen in (books.widen, securities.relate, contracts.widen, credit.widen, securities.widen):
        widen(scope)
    facts: dict[str, Any] = (past or Past.before(fund, date)).inputs(date)
    for area in (books.facts, contracts.facts, credit.facts, securities.facts, fees.facts):
        for table, rows in area(scope).items():
            # Two areas may each need some of a table's rows.
            facts[table] = tuple(dict.fromkeys((*facts[table], *rows))) if isinstance(facts.get(table), tuple) else rows
    facts["fx_rates"] = fees.with_rates_of_expenses(scope, facts)
    inputs = Inputs(date=date, ruleset=rules.to_json(), calendar=calendar_exceptions(), **facts)
    return securities.with_market_data(scope, inputs)
