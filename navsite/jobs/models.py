"""The job table."""

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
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
    created_at = models.DateTimeField(_("Requested at"), auto_now_add=True)
    finished_at = models.DateTimeField(_("Finished at"), null=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Background job"), _("Background jobs")
        ordering = ["-id"]

    def __str__(self) -> str:
        from navsite.jobs.kinds import kind_named

        return kind_named(self.kind).label

    @classmethod
    def visible_to(cls, user: User) -> Q:
        return Q() if user.role in ADMINISTRATOR else Q(user=user)

    @property
    def finished(self) -> bool:
        return self.state in (JobState.DONE, JobState.FAILED)
