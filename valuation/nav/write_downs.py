"""The approver's tick beside each write-down that the product inferred."""

import datetime as dt
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from navsite.people import audit
from navsite.people.models import Event, User
from navsite.text import Refusal
from valuation.engine.results import Problem
from valuation.engine.warnings.write_downs import write_downs_among
from valuation.nav import packing
from valuation.nav.models import Nav, Recalculation
from valuation.nav.presenting import problem_json, title


class WriteDown(NamedTuple):
    fund_id: int
    date: dt.date
    warning: Problem

    @property
    def tick(self) -> str:
        """Names this very write-down, and changes with any of its figures."""
        return packing.digest(packing.encode(tuple(self)))[:16]

    @property
    def name(self) -> str:
        return title(self.warning)

    @property
    def json(self) -> dict[str, Any]:
        return {"tick": self.tick, "date": self.date.isoformat(), **problem_json(self.warning)}

    def __str__(self) -> str:
        return f"{self.name}. {self.warning.reason.text}"


def of_nav(nav: Nav) -> list[WriteDown]:
    found = write_downs_among(nav.flags) if nav.write_down_count else ()
    return [WriteDown(nav.fund_id, nav.date, warning) for warning in found]


def of_correction(row: Recalculation) -> list[WriteDown]:
    """Those that the approved NAVs did not have."""
    return [WriteDown(row.fund_id, day.date, warning) for day in row.finding.dates for warning in day.write_downs]


def ticks(write_downs: Iterable[WriteDown]) -> list[str]:
    return [found.tick for found in write_downs]


def require_ticks(fund: str, write_downs: Iterable[WriteDown], ticked: Collection[str]) -> None:
    for found in write_downs:
        if found.tick not in ticked:
            raise Refusal(
                "The NAV of {fund} on {date:date} has a write-down. Check it, and tick it to approve. {what}",
                fund=fund,
                date=found.date,
                what=found,
            )


def record_ticks(user: User, nav: Nav, write_downs: Iterable[WriteDown]) -> None:
    for found in write_downs:
        audit.record(user, Event.WRITE_DOWN_TICKED, nav, found)
