"""Closing a day: deadlines, what to look at before approval, materiality, and the acts agreed with the depositary."""

import datetime as dt
from decimal import Decimal
from typing import Self
from zoneinfo import ZoneInfo

from pydantic import ConfigDict, Field, model_validator

from funds.rules.base import Part, Rule
from navsite.dates import Calendar
from navsite.money import EXACT, HUNDRED
from navsite.text import N_, Labelled, Message

MOSCOW = ZoneInfo("Europe/Moscow")


class Deadline(Rule):
    model_config = ConfigDict(title=N_("Deadline"))

    working_days: int = Field(1, ge=0, le=30, title=N_("Working days after the date"))
    time: str = Field("23:59", pattern=r"^([01][0-9]|2[0-3]):[0-5][0-9]$", title=N_("Moscow time, HH:MM"))

    def after(self, date: dt.date, calendar: Calendar) -> dt.datetime:
        """Raises `Missing` if it falls in a year with no calendar."""
        return dt.datetime.combine(calendar.shift(date, self.working_days), dt.time.fromisoformat(self.time), MOSCOW)


class StepSign(Labelled):
    TICKED = "ticked", N_("When somebody marks it")
    CALCULATED = "calculated", N_("When the NAV is calculated")
    APPROVED = "approved", N_("When the NAV is approved")


class TimetableStep(Deadline):
    model_config = ConfigDict(title=N_("Step of the timetable"))

    title: str = Field(min_length=1, max_length=300, title=N_("Title"))
    by: str = Field("", max_length=200, title=N_("Who provides it"))
    to: str = Field("", max_length=200, title=N_("Who receives it"))
    done: StepSign = Field(StepSign.TICKED, title=N_("When the step counts as done"))


class Materiality(Rule):
    model_config = ConfigDict(title=N_("Materiality"))

    per_cent: Decimal = Field(
        Decimal("0.1"), gt=0, le=Decimal("0.1"), title=N_("Error that compels recalculation, % of the correct NAV")
    )

    def reached(self, error: Decimal, nav: Decimal) -> bool:
        """Exact: an error of just the threshold reaches it."""
        return bool(error) and EXACT.multiply(abs(error), HUNDRED) >= EXACT.multiply(self.per_cent, abs(nav))


class Review(Part):
    """The company's own thresholds: the rulebooks set none."""

    model_config = ConfigDict(title=N_("What to look at before approval"))

    unit_price_move: Decimal = Field(Decimal(1), gt=0, le=100, title=N_("Move in the unit price, %"))
    price_move: Decimal = Field(Decimal(10), gt=0, le=1000, title=N_("Move in a security's price, %"))
    price_age: int = Field(0, ge=0, le=250, title=N_("Working days after which a price is stale"))


class ActKind(Labelled):
    REMOVED = "removed", N_("Act on the causes of a difference and its removal")
    DEVIATION = "deviation", N_("Act on a deviation found")
    UNRESOLVED = "unresolved", N_("Act on unresolved disagreements")
    PROTOCOL = "protocol", N_("Protocol of discrepancies")


class ActRule(Rule):
    model_config = ConfigDict(title=N_("Act"))

    kind: ActKind = Field(title=N_("Kind"))
    title: str = Field("", max_length=300, title=N_("The rulebook's own name for it"))
    notice_days: int | None = Field(None, ge=0, le=30, title=N_("Working days to notify the Bank of Russia"))
    notice_only_if_harm: bool = Field(False, title=N_("Notify only if holders were harmed or the error recurs"))
    notice_clause: str = Field("", title=N_("Clause on notifying the Bank of Russia"))


def _usual_acts() -> list[ActRule]:
    return [
        ActRule(kind=ActKind.REMOVED, notice_days=1, notice_only_if_harm=True),
        ActRule(kind=ActKind.DEVIATION, notice_days=3),
        ActRule(kind=ActKind.UNRESOLVED),
    ]


class ClosingRules(Part):
    model_config = ConfigDict(title=N_("Closing and reconciliation"))

    deadline: Deadline = Field(default_factory=Deadline, title=N_("Deadline for the NAV"))
    timetable: list[TimetableStep] = Field([], max_length=50, title=N_("Timetable"))
    review: Review = Field(default_factory=Review, title=N_("What to look at before approval"))
    materiality: Materiality = Field(default_factory=Materiality, title=N_("Materiality"))
    checking: Deadline = Field(default_factory=Deadline, title=N_("Deadline for checking a difference"))
    acts: list[ActRule] = Field(default_factory=_usual_acts, min_length=1, title=N_("Acts"))

    @model_validator(mode="after")
    def _each_act_once(self) -> Self:
        if len({act.kind for act in self.acts}) < len(self.acts):
            raise ValueError(Message("Each kind of act may be listed once."))
        return self

    def act(self, kind: ActKind) -> ActRule | None:
        return next((act for act in self.acts if act.kind is kind), None)
