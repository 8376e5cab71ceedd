"""Tasks, and counterparties' stages over time."""

import msgspec
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Contract, Counterparty, Fund, Security
from funds.rules.credit.signs import Stage
from navsite.facts.fields import ChoiceOf, Day
from navsite.people.access import Guarded
from navsite.reasons import Reason
from navsite.text import N_, Labelled
from valuation.desk.watch.alerts import Alert, TaskKind
from valuation.risk.models import Judgement


class TaskState(Labelled):
    OPEN = "open", N_("Task is open")
    DONE = "done", N_("Task is done")
    LAPSED = "lapsed", N_("Its cause is gone")


class Explained(Guarded):
    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.CASCADE, "+", verbose_name=_("Fund"))
    #: A `Reason`, worded when shown.
    explanation = models.JSONField()

    class Meta:
        abstract = True

    @property
    def reason(self) -> Reason:
        return msgspec.convert(self.explanation, Reason)


class Task(Explained):
    kind = ChoiceOf(TaskKind, _("Risk task"))
    key = models.TextField()
    counterparty = models.ForeignKey(Counterparty, models.CASCADE, "+", null=True, verbose_name=_("Counterparty"))
    security = models.ForeignKey(Security, models.CASCADE, "+", null=True, verbose_name=_("Security"))
    contract = models.ForeignKey(Contract, models.CASCADE, "+", null=True, verbose_name=_("Contract"))
    cause = models.CharField(max_length=40, blank=True)
    since = Day(null=True)
    found_on = Day(_("Found on"))
    due_on = Day(_("Deadline"), null=True)

    state = ChoiceOf(TaskState, _("Status"), default=TaskState.OPEN)
    closed_at = models.DateTimeField(_("Closed at"), null=True)
    closed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("Closed by"))
    outcome = models.TextField(_("What was done or found"), blank=True)
    judgement = models.ForeignKey(Judgement, models.PROTECT, "+", null=True, verbose_name=_("Professional judgement"))

    class Meta:
        verbose_name, verbose_name_plural = _("Risk task"), _("Risk tasks")
        constraints = [models.UniqueConstraint(fields=["fund", "kind", "key"], name="desk_task_once")]
        ordering = [models.F("closed_at").desc(nulls_first=True), "due_on", "id"]

    def __str__(self) -> str:
        return f"{self.kind.label}: {self.subject}" if self.subject else self.kind.label

    @property
    def subject(self) -> Guarded | None:
        return self.contract or self.security or self.counterparty

    @property
    def alert(self) -> Alert:
        """As much of its finding as tells which judgement answers it."""
        party = self.counterparty.code if self.counterparty else None
        return Alert(self.kind, self.key, self.reason, self.due_on, self.since, party, cause=self.cause)

    @property
    def finding_id(self) -> tuple[object, ...]:
        """The same in every fund that has this finding."""
        return self.kind, self.key, self.counterparty_id, self.contract_id


class StageChange(Explained):
    """From this date the counterparty had this stage, for these reasons. With no row it is standard."""

    counterparty = models.ForeignKey(Counterparty, models.CASCADE, "+")
    date = Day()
    stage = ChoiceOf(Stage)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fund", "counterparty", "date"], name="desk_stage_once")]


class Monitored(Guarded):
    """The latest date for which a fund has been monitored."""

    fund_path = "fund"

    fund = models.OneToOneField(Fund, models.CASCADE, related_name="+")
    date = Day()
