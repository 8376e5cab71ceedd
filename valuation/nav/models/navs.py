"""A NAV with its inputs and result, and an index of its lines."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.models import Fund, RulesetVersion
from navsite.facts.fields import ChoiceOf, Day, Money, Number
from navsite.people.access import Guarded, GuardedQuerySet
from navsite.text import N_, Labelled, day
from valuation.engine.inputs import Inputs
from valuation.engine.results import Problem, Result, Section, Side
from valuation.nav import packing


class NavState(Labelled):
    BLOCKED = "blocked", N_("NAV is blocked")
    DRAFT = "draft", N_("Draft NAV")
    APPROVED = "approved", N_("NAV is approved")
    SUPERSEDED = "superseded", N_("Replaced by a correction")


UNSEALED = (NavState.BLOCKED, NavState.DRAFT)
SEALED = (NavState.APPROVED, NavState.SUPERSEDED)


class Nav(Guarded):
    """A fund has one NAV that stands for a date. A draft is recalculated in place; a correction is a new revision."""

    fund_path = "fund"
    #: Large: leave them out of lists with `defer(*Nav.PACKED)`.
    PACKED = ("packed_inputs", "packed_result", "packed_carried", "packed_flags", "manifest")

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    date = Day(_("Date"), db_index=True)
    revision = models.PositiveSmallIntegerField(_("Revision"), default=1)
    state = ChoiceOf(NavState, _("Status"))
    #: Whether the ruleset makes this a NAV date. Only those feed later NAVs.
    scheduled = models.BooleanField(_("NAV date under the rules"))
    ruleset = models.ForeignKey(RulesetVersion, models.PROTECT, "+", verbose_name=_("Ruleset"))

    assets = Money(_("Assets"), null=True)
    liabilities = Money(_("Liabilities"), null=True)
    nav = Money(_("NAV"), null=True)
    units = Number(_("Units in the register"), null=True)
    unit_price = Number(_("Unit price"), null=True)
    unit_price.style = "exact"
    average_nav = Money(_("Average annual NAV"), null=True)
    problem_count = models.PositiveIntegerField(_("Problems"), default=0)
    flag_count = models.PositiveIntegerField(_("To look at"), default=0)
    #: Of its flags: the write-downs that its approver must tick.
    write_down_count = models.PositiveIntegerField(_("Write-downs"), default=0, db_default=0)

    packed_flags = models.BinaryField()
    packed_inputs = models.BinaryField()
    packed_result = models.BinaryField()
    packed_carried = models.BinaryField()
    inputs_digest = models.CharField(max_length=64)
    engine_version = models.PositiveSmallIntegerField()
    #: What the inputs were last checked against: the count of `changes_behind`, and the NAVs that feed this one.
    changes_seen = models.BigIntegerField()
    fed_by = models.CharField(max_length=64)

    calculated_at = models.DateTimeField(_("Calculated at"))
    calculated_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False, verbose_name=_("Calculated by")
    )

    approved_at = models.DateTimeField(_("NAV approved at"), null=True)
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False, verbose_name=_("NAV approved by")
    )
    #: What made this revision; None for the first.
    correction = models.ForeignKey(
        "Recalculation", models.PROTECT, "revisions", null=True, verbose_name=_("Recalculation")
    )
    #: Its place in the fund's chain; a `seals.Manifest` as JSON; and the SHA-256 of that.
    seal_number = models.PositiveIntegerField(null=True)
    manifest = models.TextField(blank=True)
    seal = models.CharField(_("Seal, SHA-256"), max_length=64, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("NAV calculation"), _("NAV calculations")
        constraints = [
            models.UniqueConstraint(fields=["fund", "date", "revision"], name="nav_revision"),
            models.UniqueConstraint(fields=["fund", "date"], condition=~Q(state="superseded"), name="nav_that_stands"),
            models.UniqueConstraint(fields=["fund", "seal_number"], name="nav_place_in_chain"),
            models.CheckConstraint(
                condition=Q(state__in=["blocked", "draft"], seal="", seal_number=None)
                | (Q(state__in=["approved", "superseded"], seal_number__isnull=False) & ~Q(seal="")),
                name="nav_sealed_when_approved",
            ),
        ]
        ordering = ["-date", "fund_id", "-revision"]

    def __str__(self) -> str:
        return str(_("NAV of {fund} on {date}")).format(fund=self.fund.code, date=day(self.date))

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        return Q(state__in=SEALED)

    @classmethod
    def standing(cls) -> GuardedQuerySet:
        """Each date's latest revision, without the packed fields."""
        return cls.objects.exclude(state=NavState.SUPERSEDED).defer(*cls.PACKED)

    @classmethod
    def feeding(cls) -> GuardedQuerySet:
        """The NAVs that later ones build on."""
        return cls.standing().filter(scheduled=True).exclude(state=NavState.BLOCKED)

    def previous(self, user: Any = None) -> "Nav | None":
        """The one that it builds on, if the user may see it."""
        return self.feeding().for_user(user).filter(fund=self.fund_id, date__lt=self.date).first()

    @property
    def revised(self) -> bool:
        """Whether its date has other revisions."""
        return self.revision > 1 or self.state is NavState.SUPERSEDED

    @property
    def sealed(self) -> bool:
        return self.state in SEALED

    @property
    def fingerprint(self) -> str:
        """Names this very draft, and changes when it is calculated anew."""
        state = [self.inputs_digest, self.engine_version, self.ruleset_id, self.calculated_at.timestamp()]
        return f"{self.pk}-{packing.digest(packing.encode(state))[:16]}"

    @cached_property
    def flags(self) -> tuple[Problem, ...]:
        """What deserves a look before approval."""
        return packing.unpack(self.packed_flags, tuple[Problem, ...])

    @cached_property
    def inputs(self) -> Inputs:
        return packing.unpack(self.packed_inputs, Inputs)

    @cached_property
    def result(self) -> Result:
        return packing.unpack(self.packed_result, Result)


class NavLine(Guarded):
    """A line's main figures, for questions across dates and funds. The whole line is in the NAV's result."""

    fund_path = "nav__fund"

    nav = models.ForeignKey(Nav, models.CASCADE, "lines", db_constraint=False)
    key = models.TextField()
    side = ChoiceOf(Side)
    section = ChoiceOf(Section)
    value = Money()
    method = models.TextField()
    level = models.PositiveSmallIntegerField(null=True)
    quantity = Number(null=True)
    price = Number(null=True)
    #: Codes, or blank.
    security = models.TextField()
    counterparty = models.TextField()
    stage = models.TextField()

    class Meta:
        indexes = [
            models.Index(fields=["security"], condition=~Q(security=""), name="nav_lines_by_security"),
            models.Index(fields=["counterparty"], condition=~Q(counterparty=""), name="nav_lines_by_counterparty"),
        ]
