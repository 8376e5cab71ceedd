"""A NAV's inputs, from the stored facts. The number of queries does not depend on the number of holdings."""

import datetime as dt
from typing import Any

from funds.models import Fund
from funds.models.rulesets import in_force
from funds.rules.schema import Ruleset
from valuation.engine.inputs import Inputs
from valuation.nav.gather import books, contracts, credit, fees, history, securities
from valuation.nav.gather.scope import Scope
from valuation.nav.gather.shelf import Shelf
from valuation.nav.past import Past


def gather(
    fund: Fund,
    date: dt.date,
    past: Past | None = None,
    rules: Ruleset | None = None,
    also: int | None = None,
    *,
    whole: bool = False,
    priced: bool = True,
    shelf: Shelf | None = None,
) -> Inputs:
    """`past` and `rules` replace the stored ones, for a calculation on the side. `also` adds a security, by its id.

    Old history is folded unless it is wanted `whole`. A run of dates saves reading by sharing a `shelf`.
    Inputs that are not `priced` may lack securities' market data, so they give what is owed but no NAV.
    """
    shelf = shelf or Shelf(fund, date)
    shelf.turn_to(date)
    scope = Scope(shelf, rules or in_force(shelf.versions(), date).rules)
    facts: dict[str, Any] = (past or Past.before(fund, date)).inputs(date)
    facts |= {"fund": books.fund(scope), "ruleset": scope.rules.to_json(), "calendar": shelf.calendar()}
    scope.securities |= securities.codes_of(also)
    history.open_books(scope, Inputs(date=date, **facts), whole=whole)
    for widen in (books.widen, securities.relate, contracts.widen, credit.widen, securities.widen):
        widen(scope)
    for area in (books.facts, contracts.facts, credit.facts, securities.facts, fees.facts):
        for table, rows in area(scope).items():
            # Two areas may each need some of a table's rows.
            facts[table] = tuple(dict.fromkeys((*facts[table], *rows))) if isinstance(facts.get(table), tuple) else rows
    facts["fx_rates"] = fees.with_rates_of_expenses(scope, facts)
    inputs = Inputs(date=date, **facts)
    wanted = priced or any(row.indexed for row in inputs.securities)  # an indexed face sets the payments too
    return securities.with_market_data(scope, inputs) if wanted else inputs
