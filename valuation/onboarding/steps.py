"""A checklist's step. Nobody ticks one: its state is worked out from what is stored."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from navsite.screens.heading import Link
from navsite.text import N_, Labelled

NAMED = 5


class StepState(Labelled):
    DONE = "done", N_("Step done")
    TO_DO = "open", N_("To be done")
    OPTIONAL = "optional", N_("If needed")


@dataclass(frozen=True)
class Step:
    code: str
    title: str
    state: StepState
    #: What is there, or what to do.
    text: str
    links: Sequence[Link] = ()

    def as_json(self) -> dict[str, str]:
        return {"code": self.code, "title": self.title, "state": self.state.value, "text": self.text}


def state_of(done: Any, needed: Any = True) -> StepState:
    return StepState.DONE if done else StepState.TO_DO if needed else StepState.OPTIONAL


def link(label: str, route: str, *args: Any, **query: Any) -> Link:
    return Link(label, reverse(route, args=args) + (f"?{urlencode(query, doseq=True)}" if query else ""))


def some(things: Iterable[Any]) -> str:
    """The first few by name, and how many more there are."""
    names = [str(thing) for thing in things]
    listed = ", ".join(names[:NAMED])
    return _("{names} and {count} more").format(names=listed, count=len(names) - NAMED) if names[NAMED:] else listed


def progress(steps: Sequence[Step]) -> dict[str, Any]:
    """The context of `onboarding/steps.html`."""
    left = [step for step in steps if step.state is StepState.TO_DO]
    return {"steps": steps, "left": len(left), "next_step": next(iter(left), None)}
