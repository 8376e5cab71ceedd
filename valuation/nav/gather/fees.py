"""Fee terms."""

from typing import Any

from funds import models
from navsite.facts.records import records
from valuation.engine.facts import history
from valuation.nav.gather.scope import Scope


def facts(scope: Scope) -> dict[str, Any]:
    return {"fee_rates": records(scope.known(models.FeeRate), history.FeeRate)}
