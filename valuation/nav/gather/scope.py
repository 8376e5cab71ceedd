"""What one NAV is about: its fund and date, and the securities and counterparties that matter to it."""

import datetime as dt
from collections.abc import Collection, Iterable
from functools import cached_property
from operator import attrgetter

from django.db.models import Q

from funds import models
from funds.ledger.contracts import Contract
from funds.ledger.operations import Operation
from funds.ledger.parties import Counterparty
from funds.ledger.securities import Security
from funds.rules.schema import Ruleset
from navsite.facts.records import records
from valuation.engine.facts import market, risk
from valuation.engine.folding import Fold
from valuation.market.models import Quote
from valuation.nav.gather.shelf import Shelf
from valuation.risk.models import Judgement
from valuation.risk.models.judgements import FOR_THE_RECORD


def named(rows: Iterable[object], *fields: str) -> set[str]:
    """The codes that the rows have in these fields."""
    rows = tuple(rows)
    return {code for field in fields for code in set(map(attrgetter(field), rows)) if code}


class Scope:
    """Each area first widens the sets of codes, and then reads its facts about them."""

    def __init__(self, shelf: Shelf, rules: Ruleset) -> None:
        self.shelf, self.fund, self.date, self.rules, self.rows = shelf, shelf.fund, shelf.date, rules, shelf.rows
        self.securities: set[str] = set()
        self.counterparties: set[str] = set()
        self.currencies: set[str] = set()
        self.fold: Fold | None = None
        self.operations: tuple[Operation, ...] = ()
        self.contracts: tuple[Contract, ...] = ()

    def back(self, days: int) -> dt.date:
        return self.date - dt.timedelta(days)

    def terms(self) -> tuple[Security, ...]:
        """Of the securities so far."""
        return self.rows(models.Security, Security, code=self.securities)

    def parties(self, **among: Collection[str]) -> tuple[Counterparty, ...]:
        return self.shelf.rows(models.Counterparty, Counterparty, **among)  # type: ignore[arg-type]

    def quotes(self, codes: Collection[str], since: dt.date) -> tuple[market.Quote, ...]:
        venues = named(self.shelf.listings(codes, self.shelf.through), "venue")
        in_index = ("security_id", "venue", "date")
        return self.rows(Quote, market.Quote, since, hint=Q(venue__in=venues), order=in_index, security=codes)

    @cached_property
    def judgements(self) -> tuple[risk.Judgement, ...]:
        """All that are in force for the fund."""
        if not self.shelf.once("judgements", lambda: Judgement.applying_to(self.fund).exists()):
            return ()
        return records(Judgement.in_force(self.fund, self.date).exclude(kind__in=FOR_THE_RECORD), risk.Judgement)
