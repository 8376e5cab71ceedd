"""A run of the check of sealed NAVs."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.facts.guards import append_only
from navsite.people.access import Guarded


@append_only
class SealCheck(Guarded):
    at = models.DateTimeField(_("When"), auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("User"))
    checked = models.PositiveIntegerField(_("NAVs checked"))
    fault_count = models.PositiveIntegerField(_("Faults found"))
    #: One on a line.
    faults = models.TextField(_("What is wrong"), blank=True)
    #: The NAVs that are intact, but that today's engine gives otherwise than the older one that sealed them.
    corrected_count = models.PositiveIntegerField(_("NAVs corrected since"), default=0, db_default=0)
    corrections = models.TextField(_("Corrected since they were sealed"), blank=True, default="", db_default="")
    #: One on a line.
    heads_given = models.TextField(_("Checked against the head"), blank=True, default="", db_default="")
    #: Of all the books, if all were checked and found intact.
    head = models.CharField(_("Head of the chain, SHA-256"), max_length=64, blank=True, default="", db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("Check of seals"), _("Checks of seals")
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(_("Check of seals at {time}")).format(time=f"{timezone.localtime(self.at):%d.%m.%Y %H:%M}")

    @classmethod
    def visible_to(cls, user: Any) -> Q:
        """It covers the funds of whoever ran it."""
        return Q(user=user)
