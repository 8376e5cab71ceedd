"""Imports."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from navsite.people.access import Guarded


class Upload(Guarded):
    """Files that were loaded together."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("User"))
    created_at = models.DateTimeField(_("When"), auto_now_add=True)
