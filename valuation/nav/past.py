"""What a fund's earlier NAVs hand to the next one."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Self

from funds import models
from funds.models import Fund
from valuation.engine.facts.history import Carried, EarlierNav
from valuation.nav import packing
from valuation.nav.models import Nav


@dataclass
class Past:
    """Walks forward with `advance`, so a run of dates can be worked out without storing any."""

    navs: dict[dt.date, Decimal]
    carried: Carried | None

    @classmethod
    def before(cls, fund: Fund, date: dt.date) -> Self:
        earlier = Nav.feeding().filter(fund=fund, date__gte=fund.kept_from, date__lt=date).order_by("-date")
        oldest = dt.date(date.year - 1, 12, 1)
        navs = dict(earlier.filter(date__gte=oldest).values_list("date", "nav"))
        if oldest < fund.kept_from:
            loaded = models.EarlierNav.objects.filter(fund=fund, date__gte=oldest, date__lt=fund.kept_from)
            navs.update(loaded.values_list("date", "nav"))
        packed = earlier.values_list("packed_carried", flat=True).first()
        return cls(navs, packing.unpack(packed, Carried) if packed else None)

    def advance(self, date: dt.date, nav: Decimal, carried: Carried | None) -> None:
        self.navs[date], self.carried = nav, carried

    def inputs(self, date: dt.date) -> dict[str, Any]:
        known = sorted(day for day in self.navs if dt.date(date.year - 1, 12, 1) <= day < date)
        needed = [day for day in known if day.year < date.year][-1:] + [day for day in known if day.year == date.year]
        return {"earlier_navs": tuple(EarlierNav(day, self.navs[day]) for day in needed), "carried": self.carried}
