"""What the two parties write to each other about a date."""

from django.db import models
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.fields import ChoiceOf, Day
from navsite.facts.guards import append_only
from navsite.people.access import GuardedQuerySet
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY
from navsite.text import N_, Labelled
from reconciliation.models.shared import Shared
from valuation.nav.models import Nav


class Party(Labelled):
    MANAGER = "manager", N_("Management company")
    DEPOSITARY = "depositary", N_("Depositary")

    @classmethod
    def of(cls, user: User) -> "Party":
        return cls.DEPOSITARY if user.role in DEPOSITARY else cls.MANAGER

    @property
    def other(self) -> "Party":
        return Party.MANAGER if self is Party.DEPOSITARY else Party.DEPOSITARY


class MessageKind(Labelled):
    COMMENT = "comment", N_("Comment")
    REQUEST = "request", N_("Request for documents")
    SIGNATURE_FILE = "signature_file", N_("Detached signature file")


@append_only
class Message(Shared):
    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    date = Day(_("NAV date"))
    party = ChoiceOf(Party, _("Party"))
    kind = ChoiceOf(MessageKind, _("Kind"))
    text = models.TextField(_("Text"), blank=True)
    #: The attachment's name, size and digest.
    file = models.JSONField(null=True)
    act = models.ForeignKey("Act", models.PROTECT, "messages", null=True, verbose_name=_("Act"))

    class Meta:
        verbose_name, verbose_name_plural = _("Reconciliation message"), _("Reconciliation messages")
        indexes = [models.Index(fields=["fund", "date"], name="messages_by_day")]
        ordering = ["id"]

    def __str__(self) -> str:
        return self.kind.label

    @classmethod
    def open_requests(cls) -> GuardedQuerySet:
        """Requests after which the other party has written no comment."""
        later = cls.objects.filter(fund=OuterRef("fund"), date=OuterRef("date"), pk__gt=OuterRef("pk"))
        answers = later.filter(kind=MessageKind.COMMENT).exclude(party=OuterRef("party"))
        return cls.objects.filter(~Exists(answers), kind=MessageKind.REQUEST)


@append_only
class Explanation(Shared):
    """What the manager itself writes in a date's explanatory note. The latest is in force."""

    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+")
    date = Day()
    events = models.TextField(blank=True)
    other = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    @classmethod
    def latest_of(cls, nav: Nav) -> "Explanation":
        """A blank one if nothing was written."""
        return cls.objects.filter(fund=nav.fund_id, date=nav.date).last() or cls()
