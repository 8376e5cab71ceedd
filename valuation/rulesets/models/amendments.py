"""An amendment to a fund's rules, the steps of its procedure, and its trials on past dates."""

from functools import cached_property, reduce
from operator import or_
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Fund, RulesetVersion
from funds.models.rulesets import versions_of
from funds.rules.checking import InvalidRuleset, checked
from funds.rules.drafts import bare
from funds.rules.schema import Ruleset, from_json
from navsite.facts.fields import ChoiceOf, Day
from navsite.facts.guards import append_only
from navsite.people.access import NOTHING, Guarded, GuardedQuerySet
from navsite.people.roles import ACCOUNTING, CHIEF, COMMITTEE, DEPOSITARY, RISK, Roles
from navsite.text import N_, Labelled
from valuation.nav import packing
from valuation.rulesets.effects import DateEffect

AUTHORS: Roles = ACCOUNTING | RISK
DECIDERS: Roles = CHIEF | COMMITTEE


class AmendmentState(Labelled):
    DRAFT = "draft", N_("Draft of the rules")
    SUBMITTED = "submitted", N_("Amendment awaits approval")
    WITH_DEPOSITARY = "with_depositary", N_("Amendment awaits the depositary")
    AWAITING_PUBLICATION = "awaiting", N_("Amendment awaits publication")
    COMPLETE = "complete", N_("Amendment adopted")
    WITHDRAWN = "withdrawn", N_("Amendment withdrawn")
    CANCELLED = "cancelled", N_("Amendment cancelled")


UNDER_WAY = (AmendmentState.SUBMITTED, AmendmentState.WITH_DEPOSITARY, AmendmentState.AWAITING_PUBLICATION)


def _person(label: Any) -> Any:
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False, verbose_name=label
    )


class Amendment(Guarded):
    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    number = models.PositiveIntegerField(_("Amendment number"))
    state = ChoiceOf(AmendmentState, _("Status"), default=AmendmentState.DRAFT)
    #: The draft as `funds.rules.drafts` keeps it, and the count of changes to it and to the state.
    draft = models.JSONField()
    revision = models.PositiveIntegerField(_("Revision"), default=1)
    #: `Ruleset.to_json()` of what was submitted; blank in a draft.
    document = models.TextField(blank=True)
    #: The fund's latest version when the draft was begun, and then when it was submitted.
    base = models.ForeignKey(RulesetVersion, models.PROTECT, "+", verbose_name=_("Rules being amended"))
    version = models.ForeignKey(RulesetVersion, models.PROTECT, "+", null=True, verbose_name=_("Rules that came of it"))

    effective_from = Day(_("In force from"), null=True)
    reason = models.TextField(_("Why the rules are amended"), blank=True)
    exception = models.TextField(_("Why NAV cannot be determined without the amendment"), blank=True)
    submitted_by = _person(_("Amendment submitted by"))
    approved_on = Day(_("Date of approval"), null=True)
    agreed_on = Day(_("Date of the depositary's agreement"), null=True)
    publish_by = Day(_("To be published by"), null=True)
    published_on = Day(_("Date of publication"), null=True)
    notify_by = Day(_("To be sent to the Bank of Russia by"), null=True)
    notified_on = Day(_("Date of sending to the Bank of Russia"), null=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Amendment to the rules"), _("Amendments to the rules")
        constraints = [
            models.UniqueConstraint(fields=["fund", "number"], name="amendment_number"),
            models.UniqueConstraint(
                fields=["fund"], condition=Q(state__in=list(map(str, UNDER_WAY))), name="one_amendment_under_way"
            ),
        ]
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(_("Amendment no. {number} to the rules")).format(number=self.number)

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        return Q(approved_on__isnull=False)

    @classmethod
    def awaiting(cls, user: Any) -> GuardedQuerySet:
        """Those on which the user can take the next step."""
        rows = cls.objects.for_user(user).select_related("fund").defer("draft", "document")
        to_send = Q(state=AmendmentState.COMPLETE, notify_by__isnull=False, notified_on=None)
        turns = (
            (DECIDERS, Q(state=AmendmentState.SUBMITTED) & ~Q(submitted_by=user)),
            (DEPOSITARY, Q(state=AmendmentState.WITH_DEPOSITARY)),
            (AUTHORS, Q(state=AmendmentState.AWAITING_PUBLICATION) | to_send),
        )
        return rows.filter(reduce(or_, (due for roles, due in turns if user.role in roles), NOTHING))

    @property
    def is_draft(self) -> bool:
        return self.state == AmendmentState.DRAFT

    @property
    def owes_notice(self) -> bool:
        return self.notify_by is not None and self.notified_on is None and self.state != AmendmentState.CANCELLED

    @property
    def is_coming(self) -> bool:
        """It has completed the procedure, and its first day is still ahead."""
        return (
            self.state == AmendmentState.COMPLETE
            and bool(self.approved_on)
            and self.effective_from > timezone.localdate()
        )

    @property
    def rules(self) -> Ruleset:
        """Raises `InvalidRuleset` while the draft has errors."""
        return from_json(self.document) if self.document else checked(bare(self.draft))

    @property
    def amended(self) -> RulesetVersion:
        """What it is compared with: a draft will follow whatever the fund's latest rules are by then."""
        return versions_of(self.fund_id)[-1] if self.is_draft else self.base


class StepKind(Labelled):
    STARTED = "started", N_("Draft begun")
    REPLACED = "replaced", N_("Draft replaced from a file")
    SUBMITTED = "submitted", N_("Amendment submitted")
    APPROVED = "approved", N_("Amendment approved")
    AGREED = "agreed", N_("Amendment agreed by the depositary")
    RETURNED = "returned", N_("Amendment returned for rework")
    PUBLISHED = "published", N_("Amendment published")
    NOTIFIED = "notified", N_("Amendment sent to the Bank of Russia")
    ADOPTED_AS_FIRST = "adopted_as_first", N_("Adopted as the fund's first rules")
    WITHDRAWN = "withdrawn", N_("Amendment withdrawn")
    CANCELLED = "cancelled", N_("Amendment cancelled")


@append_only
class AmendmentStep(Guarded):
    fund_path = "amendment__fund"

    amendment = models.ForeignKey(Amendment, models.PROTECT, "steps")
    kind = ChoiceOf(StepKind)
    at = models.DateTimeField(auto_now_add=True)
    user = _person(_("User"))
    #: The date on the paper, where that is not `at`.
    dated = Day(null=True)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]


class WhatIf(Guarded):
    """The latest trial of an amendment's rules on past dates. No NAV refers to it."""

    fund_path = "amendment__fund"

    amendment = models.OneToOneField(Amendment, models.CASCADE, related_name="what_if")
    #: `Ruleset.to_json()` of the rules that were tried.
    document = models.TextField(blank=True)
    first, last = Day(), Day()
    at = models.DateTimeField(auto_now=True)
    packed_dates = models.BinaryField()

    @cached_property
    def dates(self) -> tuple[DateEffect, ...]:
        return packing.unpack(self.packed_dates, tuple[DateEffect, ...])

    @property
    def outdated(self) -> bool:
        """The documents are compared as rules, since a later release may write the same rules with more keys."""
        try:
            return not self.document or from_json(self.document) != self.amendment.rules
        except InvalidRuleset:
            return True
