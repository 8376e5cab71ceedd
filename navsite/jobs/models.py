"""The job table."""

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import ChoiceOf
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.people.roles import ADMINISTRATOR
from navsite.text import N_, Labelled


class JobState(Labelled):
    WAITING = "waiting", N_("Waiting")
    RUNNING = "running", N_("Running")
    DONE = "done", N_("Done")
    FAILED = "failed", N_("Failed")


UNFINISHED = Q(state__in=["waiting", "running"])


class Job(Guarded):
    kind = models.CharField(max_length=60)
    arguments = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    #: Jobs of one fund run one at a time.
    fund = models.ForeignKey("funds.Fund", models.SET_NULL, "+", null=True, verbose_name=_("Fund"))
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("User"))
    language = models.CharField(max_length=5, default="ru")
    state = ChoiceOf(JobState, _("Status"), default=JobState.WAITING)
    done = models.PositiveIntegerField(_("Steps done"), default=0)
    total = models.PositiveIntegerField(_("Steps in all"), default=0)
    error = models.TextField(_("Error"), blank=True)
    result_url = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(_("Attempts"), default=0)
    postponed_until = models.DateTimeField(_("Next attempt at"), null=True)
    created_at = models.DateTimeField(_("Requested at"), auto_now_add=True)
    finished_at = models.DateTimeField(_("Finished at"), null=True)
    cancelled_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False, verbose_name=_("Job cancelled by")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Background job"), _("Background jobs")
        ordering = ["-id"]
        indexes = [models.Index(fields=["fund", "id"], condition=UNFINISHED, name="jobs_unfinished")]

    def __str__(self) -> str:
        from navsite.jobs.kinds import kinds

        return kinds()[self.kind].label if self.kind in kinds() else self.kind

    @classmethod
    def due(cls) -> "models.QuerySet[Job]":
        """Oldest first. A running job is among them, because its worker may have died."""
        awake = Q(postponed_until=None) | Q(postponed_until__lte=timezone.now())
        return cls.objects.filter(UNFINISHED, awake).order_by("id")

    @classmethod
    def visible_to(cls, user: User) -> Q:
        return Q() if user.role in ADMINISTRATOR else Q(user=user)

    @property
    def finished(self) -> bool:
        return self.state in (JobState.DONE, JobState.FAILED)


class ScheduleMark(models.Model):
    """The latest time for which a scheduled job has been started."""

    kind = models.CharField(max_length=60, primary_key=True)
    due_at = models.DateTimeField()
