"""Tokens, and the answers kept for repeated requests."""

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import Day
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.people.roles import ADMINISTRATOR
from navsite.text import N_, Labelled


class TokenState(Labelled):
    IN_FORCE = "in_force", N_("Token works")
    EXPIRED = "expired", N_("Token has expired")
    REVOKED = "revoked", N_("Token is revoked")


class Token(Guarded):
    """Acts as its user. Only the secret's SHA-256 is kept."""

    user = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("User"))
    name = models.CharField(_("Name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("Issued at"), auto_now_add=True)
    expires_on = Day(_("Works through"), null=True)
    last_used_on = Day(_("Last used on"), null=True)
    revoked_at = models.DateTimeField(_("Revoked at"), null=True)

    class Meta:
        verbose_name, verbose_name_plural = _("API token"), _("API tokens")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visible_to(cls, user: User) -> Q:
        return Q() if user.role in ADMINISTRATOR else Q(user=user)

    @property
    def state(self) -> TokenState:
        if self.revoked_at:
            return TokenState.REVOKED
        return TokenState.EXPIRED if self.expires_on and self.expires_on < timezone.localdate() else TokenState.IN_FORCE


class Answer(models.Model):
    """What a write with an `Idempotency-Key` answered, stored in the write's own transaction."""

    user = models.ForeignKey(User, models.CASCADE, "+", db_index=False)
    key = models.CharField(max_length=200)
    request = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.BinaryField(default=b"")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="api_one_answer_a_key")]
