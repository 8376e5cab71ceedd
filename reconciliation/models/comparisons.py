"""The depositary's statements, their comparisons with a NAV, and where each NAV stands."""

from functools import cached_property
from typing import Any

import msgspec
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import ChoiceOf, Day
from navsite.facts.guards import append_only
from navsite.people.access import Guarded, GuardedQuerySet
from navsite.people.models import User
from navsite.text import N_, Labelled, day
from reconciliation.comparing import Outcome, StatementRow
from reconciliation.models.shared import Shared
from valuation.nav.models.navs import SEALED, Nav, NavState


class Agreement(Labelled):
    WITH_DEPOSITARY = "with_depositary", N_("With the depositary")
    DISPUTED = "disputed", N_("Disputed")
    SIGNED = "signed", N_("Signed by the depositary")


class Reconciliation(Nav):
    """An approved NAV, as the subject of its reconciliation."""

    class Meta:
        proxy = True
        verbose_name, verbose_name_plural = _("Reconciliation"), _("Reconciliations")

    def __str__(self) -> str:
        return str(_("Reconciliation of {fund} on {date}")).format(fund=self.fund.code, date=day(self.date))

    @classmethod
    def visible_to(cls, user: Any) -> Q:
        return super().visible_to(user) & Q(state__in=SEALED, fund__depositary__isnull=False)

    @classmethod
    def current(cls, user: User) -> GuardedQuerySet:
        """The user's, less those that a correction has replaced; oldest first."""
        navs = cls.objects.for_user(user).filter(state=NavState.APPROVED).defer(*Nav.PACKED)
        return navs.select_related("fund", "outcome").order_by("date", "fund__code")

    @property
    def agreement(self) -> Agreement:
        found = getattr(self, "outcome", None)
        return found.state if found else Agreement.WITH_DEPOSITARY

    def latest_comparison(self) -> "Comparison | None":
        return Comparison.objects.filter(nav=self.pk).last()


class Standing(Guarded):
    """Where an approved NAV stands. With no row, it is with the depositary."""

    fund_path = "nav__fund"

    nav = models.OneToOneField(Nav, models.PROTECT, related_name="outcome", primary_key=True)
    state = ChoiceOf(Agreement, db_index=True)


@append_only
class Statement(Shared):
    """The depositary's own figures for a date: by line, or only the totals."""

    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False)
    date = Day()
    lines = models.JSONField(default=list)
    totals = models.JSONField(default=dict)
    #: The name and digest of the file that it came from, if any.
    file = models.JSONField(null=True)

    class Meta:
        indexes = [models.Index(fields=["fund", "date"], name="statements_by_day")]
        ordering = ["id"]

    @property
    def rows(self) -> list[StatementRow]:
        return msgspec.convert(self.lines, list[StatementRow])


@append_only
class Comparison(Shared):
    fund_path = "nav__fund"

    nav = models.ForeignKey(Nav, models.PROTECT, "+")
    statement = models.ForeignKey(Statement, models.PROTECT, "+")
    found = models.JSONField()

    class Meta:
        ordering = ["id"]

    @cached_property
    def outcome(self) -> Outcome:
        return msgspec.convert(self.found, Outcome)


def comparisons_of_day(nav: Nav) -> list[Comparison]:
    """Of every revision of the NAV, oldest first."""
    rows = Comparison.objects.filter(nav__fund=nav.fund_id, nav__date=nav.date).select_related(
        "nav", "statement", "user"
    )
    return list(rows.defer(*(f"nav__{name}" for name in Nav.PACKED), "statement__lines"))
