"""A fund's dated ruleset versions."""

import datetime as dt
from collections.abc import Collection, Sequence
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.models.funds import OfFund
from funds.rules.schema import Ruleset, from_json
from navsite.facts.fields import Day
from navsite.people.access import GuardedQuerySet
from navsite.people.roles import NOBODY
from navsite.text import Refusal, day


class RulesetVersion(OfFund):
    """Only rules that apply: a draft becomes a version when its amendment has completed the procedure."""

    key, writers = ("fund", "effective_from"), NOBODY

    effective_from = Day(_("In force from"))
    #: `Ruleset.to_json()`.
    document = models.TextField(editable=False)
    #: The preset that it is an unchanged copy of, if any.
    preset = models.CharField(max_length=64, blank=True, editable=False)
    #: Called off before its first day, so it never applied.
    cancelled = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Ruleset version"), _("Rulesets")
        constraints = [
            models.UniqueConstraint(
                fields=["fund", "effective_from"], condition=Q(cancelled=False), name="funds_rulesetversion_key"
            )
        ]
        ordering = ["fund_id", "-effective_from"]

    def __str__(self) -> str:
        name = _("Cancelled rules from {date}") if self.cancelled else _("Rules from {date}")
        return str(name).format(date=day(self.effective_from))

    @classmethod
    def current(cls) -> GuardedQuerySet:
        return cls.objects.filter(cancelled=False)

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        return Q()

    @property
    def rules(self) -> Ruleset:
        return from_json(self.document)


#: By a version's id and its count of changes: a page about all funds cannot afford to read their documents again.
_READ: dict[tuple[int, int], Ruleset] = {}
_MOST_READ = 10_000


def rules_of(version_ids: Collection[int]) -> dict[int, Ruleset]:
    stored = RulesetVersion.objects.order_by()
    keys = list(stored.filter(pk__any=version_ids).values_list("pk", "version"))
    found = {pk: rules for pk, version in keys if (rules := _READ.get((pk, version)))}
    if unread := [pk for pk, _version in keys if pk not in found]:
        if len(_READ) > _MOST_READ:
            _READ.clear()
        for pk, version, document in stored.filter(pk__any=unread).values_list("pk", "version", "document"):
            found[pk] = _READ[pk, version] = from_json(document)
    return found


def versions_of(fund_id: int) -> list[RulesetVersion]:
    """The versions that apply or have applied, oldest first."""
    return list(RulesetVersion.current().filter(fund=fund_id).order_by("effective_from"))


def in_force(versions: Sequence[RulesetVersion], date: dt.date) -> RulesetVersion:
    """The first version also covers the time of formation."""
    if not versions:
        raise Refusal("The fund has no ruleset yet.")
    return next((version for version in reversed(versions) if version.effective_from <= date), versions[0])
