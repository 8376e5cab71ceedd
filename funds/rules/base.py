"""What every part of a ruleset is built from.

The ruleset screen, its printed summary and the reference in the docs are generated from these
models, so every field has a `title`, every model a `title` in its config, and choices are `Labelled`.
"""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from navsite.text import N_, Labelled

PerCent = Annotated[Decimal, Field(ge=0, le=100)]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def idle_keys(cls, data: Mapping[str, Any]) -> Collection[str]:
        """The keys that the other values leave without effect. They are not put into words."""
        return ()


class Rule(Part):
    """A part that cites its place in the fund's rulebook."""

    clause: str = Field("", title=N_("Clause"))


class DayKind(Labelled):
    WORKING = "working", N_("working days")
    CALENDAR = "calendar", N_("calendar days")


class Days(Part):
    """A limit that holds through its last day."""

    model_config = ConfigDict(title=N_("Limit in days"))

    days: int = Field(ge=0, le=36500, title=N_("Number of days"))
    kind: DayKind = Field(DayKind.CALENDAR, title=N_("Kind of days"))

    @property
    def working(self) -> bool:
        return self.kind is DayKind.WORKING
