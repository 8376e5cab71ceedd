"""A change found behind approved NAVs, and what was decided about it."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import ChoiceOf, Day, Money
from navsite.people.access import Guarded
from navsite.text import N_, Labelled, day
from valuation.nav import packing
from valuation.nav.deviations import Finding
from valuation.nav.models.navs import Nav


class RecalculationState(Labelled):
    OPEN = "open", N_("Deviation awaits a decision")
    PROPOSED = "proposed", N_("Correction is proposed")
    CORRECTED = "corrected", N_("NAV is corrected")
    WAIVED = "waived", N_("Decided not to recalculate")
    LAPSED = "lapsed", N_("Deviation has gone")


UNDECIDED = (RecalculationState.OPEN, RecalculationState.PROPOSED)


def _person(title: Any) -> Any:
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False, verbose_name=title
    )


class Recalculation(Guarded):
    """A fund has at most one that is undecided, and it follows the facts. The new NAVs are its `revisions`."""

    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", verbose_name=_("Fund"))
    state = ChoiceOf(RecalculationState, _("Status"), default=RecalculationState.OPEN)
    found_at = models.DateTimeField(_("Deviation found at"), auto_now_add=True)
    first_date = Day(_("First date affected"))
    last_date = Day(_("Last date affected"))
    material = models.BooleanField(_("Threshold reached"))
    owed_to_holders = Money(_("Compensation to holders, RUB"))
    owed_to_fund = Money(_("Compensation to the fund, RUB"))
    packed_finding = models.BinaryField()
    #: Of the finding. A decision names the one that its author saw.
    fingerprint = models.CharField(max_length=64)

    reason = models.TextField(_("Reason"), blank=True)
    proposed_at = models.DateTimeField(_("Correction proposed at"), null=True)
    proposed_by = _person(_("Correction proposed by"))
    decided_at = models.DateTimeField(_("Decision taken at"), null=True)
    decided_by = _person(_("Decision taken by"))

    class Meta:
        verbose_name, verbose_name_plural = _("Recalculation"), _("Recalculations")
        constraints = [
            models.UniqueConstraint(
                fields=["fund"], condition=Q(state__in=["open", "proposed"]), name="nav_one_undecided_recalculation"
            )
        ]
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(_("Recalculation of {fund} from {date}")).format(fund=self.fund.code, date=day(self.first_date))

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        return Q(state__in=[RecalculationState.CORRECTED, RecalculationState.WAIVED])

    @classmethod
    def undecided(cls) -> "models.QuerySet[Recalculation]":
        return cls.objects.filter(state__in=UNDECIDED)

    @cached_property
    def finding(self) -> Finding:
        return packing.unpack(self.packed_finding, Finding)


class Watch(models.Model):
    """What an approved NAV was last checked against. Kept apart, since the NAV's own row never changes."""

    nav = models.OneToOneField(Nav, models.CASCADE, primary_key=True, related_name="watch")
    #: Counts of `changes_behind`: of facts with a date, and of those without.
    dated_changes = models.BigIntegerField()
    undated_changes = models.BigIntegerField()
    #: The engine that it was last checked with. A newer one is a change that reaches every date.
    engine_version = models.PositiveSmallIntegerField(default=1, db_default=1)
    #: Digests of figures: those that the facts then gave, and those that it was decided to let pass. Blank: as sealed.
    found = models.CharField(max_length=64, blank=True)
    waived = models.CharField(max_length=64, blank=True)
