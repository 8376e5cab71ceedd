"""Beginning a draft and changing it."""

from collections.abc import Callable, Sequence

from django.db import transaction
from django.db.models import Max

from funds.models import Fund
from funds.models.rulesets import versions_of
from funds.rules import drafts
from funds.rules.documents import to_data
from funds.rules.drafts import Gone, Spot
from funds.rules.schema import Ruleset
from funds.rules.shapes import Kind
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.text import DASH, N_, Refusal, translate
from valuation.rulesets.models import Amendment, AmendmentState, StepKind
from valuation.rulesets.models.amendments import AUTHORS
from valuation.rulesets.turns import log, turn

_DRAFT = (AmendmentState.DRAFT,)
#: What the editor's buttons do, and what the audit log calls it.
_RESHAPINGS: dict[str, tuple[Callable[[Spot, str], None], str]] = {
    "add": (lambda spot, _: spot.add(), N_("Provision added")),
    "remove": (lambda spot, _: spot.remove(), N_("Provision removed")),
    "up": (lambda spot, _: spot.move(-1), N_("Order changed")),
    "down": (lambda spot, _: spot.move(1), N_("Order changed")),
    "switch": (Spot.switch, N_("Provision changed")),
}


class Overtaken(Refusal):
    """A colleague has put another value in the field since the user saw it."""


@transaction.atomic
def start(user: User | None, fund: Fund, rules: Ruleset | None = None, source: str = "") -> Amendment:
    """A copy of `rules`, or else of the fund's latest version. `source` says where they came from."""
    require(user, AUTHORS, fund)
    Fund.objects.select_for_update(no_key=True).get(pk=fund.pk)  # for the numbering
    base, last = versions_of(fund.pk)[-1], Amendment.objects.filter(fund=fund).aggregate(last=Max("number"))["last"]
    draft = drafts.named(to_data(rules or base.rules))
    row = Amendment.objects.create(fund=fund, number=(last or 0) + 1, base=base, draft=draft)
    log(user, row, StepKind.STARTED, source or str(base))
    return row


def replace(user: User | None, amendment: Amendment, rules: Ruleset, source: str, revision: int | None) -> None:
    with turn(user, AUTHORS, amendment, _DRAFT, revision) as row:
        row.draft = drafts.named(to_data(rules))
        log(user, row, StepKind.REPLACED, source)


def set_value(user: User | None, amendment: Amendment, place: str, typed: Sequence[str], seen: str) -> Amendment:
    """`seen` is the `drafts.stamp` of the value that the user typed over."""
    with turn(user, AUTHORS, amendment, _DRAFT) as row:
        spot = drafts.locate(row.draft, place)
        if spot.slot.kind is Kind.PART:
            raise Gone
        old, new = spot.value, drafts.from_typed(spot.slot, typed)
        if new == old:
            return row
        if drafts.stamp(old) != seen:
            raise Overtaken("A colleague has just changed this field, so your value is not saved.")
        spot.put(new)
        was, now = (drafts.as_typed(spot.slot, value) or DASH for value in (old, new))
        _record(user, row, spot, f"{was} → {now}")
        return row


def reshape(user: User | None, amendment: Amendment, place: str, how: str, variant: str = "") -> Amendment:
    """Add, remove or move a row or a part, or make it another variant."""
    with turn(user, AUTHORS, amendment, _DRAFT) as row:
        spot = drafts.locate(row.draft, place)
        if how not in _RESHAPINGS or spot.slot.kind is not Kind.PART:
            raise Gone
        change, label = _RESHAPINGS[how]
        change(spot, variant)
        _record(user, row, spot, translate(label))
        return row


def _record(user: User | None, row: Amendment, spot: Spot, what: str) -> None:
    audit.record(user, Event.CHANGED, row, f"{' → '.join(spot.titles)}: {what}")
