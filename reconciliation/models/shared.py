"""The base of the rows that both parties see."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.people.access import Guarded


class Shared(Guarded):
    """Added by one party and then fixed. The fund's depositary sees it."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", db_index=False, verbose_name=_("Who"))
    at = models.DateTimeField(_("When"), default=timezone.now)

    class Meta:
        abstract = True

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        return Q()
