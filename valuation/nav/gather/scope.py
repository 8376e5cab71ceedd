"""What one NAV is about: its fund and date, and the securities and counterparties that matter to it."""

import datetime as dt
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from funds.models import Counterparty, Fund, Security
from funds.rules.schema import Ruleset
from navsite.facts.base import Fact


@dataclass
class Scope:
    """Each area first widens the sets of ids; the cached properties are for after that."""

    fund: Fund
    date: dt.date
    rules: Ruleset
    securities: set[int] = field(default_factory=set)
    counterparties: set[int] = field(default_factory=set)
    currencies: set[str] = field(default_factory=set)

    def known(self, model: type[Fact], days_back: int | None = None) -> QuerySet[Any]:
        """The model's rows in force that can matter on the date: of this fund, if they have one."""
        rows = model.current()
        if model.fund_path == "fund":
            rows = rows.filter(fund=self.fund)
        if model.affects_from:
            rows = rows.filter(**{f"{model.affects_from}__lte": self.date})
        if days_back is not None:
            rows = rows.filter(**{f"{model.affects_from}__gte": self.date - dt.timedelta(days_back)})
        return rows

    def ids(self, model: type[Fact], *references: str) -> set[Any]:
        """What the known rows refer to."""
        found = self.known(model).order_by().values_list(*references).distinct()
        return {cell for row in found for cell in row if cell}

    @cached_property
    def codes(self) -> list[str]:
        """Of its securities and counterparties."""
        return [
            *Security.objects.filter(pk__in=self.securities).values_list("code", flat=True),
            *Counterparty.objects.filter(pk__in=self.counterparties).values_list("code", flat=True),
        ]
