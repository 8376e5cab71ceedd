"""Users, the rules for signing in, and the audit log."""

from functools import cached_property
from typing import ClassVar

from django.apps import apps
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from navsite.facts.fields import ChoiceOf
from navsite.facts.guards import append_only
from navsite.people.access import NOTHING, Guarded, GuardedQuerySet
from navsite.people.roles import ADMINISTRATOR, Role
from navsite.text import N_, Labelled


class Users(BaseUserManager.from_queryset(GuardedQuerySet)):  # type: ignore[misc]
    pass


class User(Guarded, AbstractBaseUser):
    """Staff of the company, or a guest from one of its depositaries."""

    USERNAME_FIELD = "username"

    username = models.CharField(_("Login"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(_("Full name"), max_length=200)
    email = models.EmailField(_("E-mail"), blank=True)
    role = ChoiceOf(Role, _("Role"))
    depositary = models.ForeignKey(
        "funds.Counterparty", models.PROTECT, "+", null=True, blank=True, verbose_name=_("Depositary")
    )
    all_funds = models.BooleanField(
        _("All funds"), default=False, help_text=_("Future ones too. For a depositary: all the funds that it serves.")
    )
    funds = models.ManyToManyField("funds.Fund", "users", blank=True, verbose_name=_("Funds"))
    is_active = models.BooleanField(_("May sign in"), default=True)
    version = models.PositiveIntegerField(default=1, editable=False)
    #: Raising it ends all the user's sessions.
    session_epoch = models.PositiveIntegerField(default=0, editable=False)

    objects: ClassVar[Users] = Users()
    history = HistoricalRecords(excluded_fields=["password", "last_login", "session_epoch"], m2m_fields=[funds])

    class Meta:
        verbose_name, verbose_name_plural = _("User"), _("Users")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name or self.username

    def clean(self) -> None:
        super().clean()
        if (self.role == Role.DEPOSITARY) != (self.depositary_id is not None):
            raise ValidationError({"depositary": _("Name the depositary for its staff, and for nobody else.")})

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        state = f"{self.password} {self.session_epoch}"
        return salted_hmac("navsite.people.session", state, secret, algorithm="sha256").hexdigest()

    def end_sessions(self) -> None:
        User.objects.filter(pk=self.pk).update(session_epoch=F("session_epoch") + 1)
        self.refresh_from_db(fields=["session_epoch"])

    @property
    def has_every_fund(self) -> bool:
        return self.role in ADMINISTRATOR or (self.all_funds and self.role != Role.DEPOSITARY)

    @cached_property
    def fund_ids(self) -> frozenset[int]:
        """The funds assigned, with their portfolios. A depositary loses a fund when the fund leaves it."""
        funds = self.funds.model.objects.all()
        if not (self.all_funds or self.role in ADMINISTRATOR):
            assigned = self.funds.values("pk")
            funds = funds.filter(Q(pk__in=assigned) | Q(parent__in=assigned))
        if self.role == Role.DEPOSITARY:
            funds = funds.filter(depositary=self.depositary_id, depositary__isnull=False)
        return frozenset(funds.values_list("pk", flat=True))


@append_only
class SignInPolicy(Guarded):
    """The latest row is in force; with none, the defaults are."""

    at = models.DateTimeField(_("When"), auto_now_add=True)
    user = models.ForeignKey(User, models.PROTECT, "+", null=True, editable=False, verbose_name=_("User"))
    second_factor_required = models.BooleanField(
        _("Everybody must sign in with a code"),
        default=False,
        help_text=_("Whoever has no authenticator app set up can do nothing else until they have."),
    )
    idle_minutes = models.PositiveSmallIntegerField(
        _("Sign out when idle for, minutes"), default=60, validators=[MinValueValidator(5), MaxValueValidator(1440)]
    )
    session_hours = models.PositiveSmallIntegerField(
        _("Sign out in any case after, hours"), default=12, validators=[MinValueValidator(1), MaxValueValidator(168)]
    )
    reason = models.TextField(_("Reason"), max_length=2000)

    class Meta:
        verbose_name = verbose_name_plural = _("Sign-in rules")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{timezone.localtime(self.at):%d.%m.%Y %H:%M}"

    @classmethod
    def in_force(cls) -> "SignInPolicy":
        return cls.objects.first() or cls()


class Event(Labelled):
    CREATED = "created", N_("Record created")
    CHANGED = "changed", N_("Record changed")
    DELETED = "deleted", N_("Record deleted")
    IMPORTED = "imported", N_("Files imported")
    SUBMITTED = "submitted", N_("Submitted for a decision")
    APPROVED = "approved", N_("Approval")
    WRITE_DOWN_TICKED = "write_down_ticked", N_("Write-down checked on approval")
    RETURNED = "returned", N_("Returned to the author")
    COMPARED = "compared", N_("Figures compared")
    WITHDRAWN = "withdrawn", N_("Withdrawal of a document")
    SIGNED = "signed", N_("Signing")
    EXPORTED = "exported", N_("Export")
    SIGNED_IN = "signed_in", N_("Sign-in")
    SIGN_IN_FAILED = "sign_in_failed", N_("Failed sign-in")
    SIGNED_OUT = "signed_out", N_("Sign-out")
    SESSION_EXPIRED = "session_expired", N_("Session expired")
    UNLOCKED = "unlocked", N_("Sign-in lock lifted")
    SECOND_FACTOR_ON = "second_factor_on", N_("Sign-in with a code turned on")
    SECOND_FACTOR_OFF = "second_factor_off", N_("Sign-in with a code turned off")
    RECOVERY_CODES = "recovery_codes", N_("Recovery codes issued")
    RECOVERY_CODE_USED = "recovery_code_used", N_("Recovery code used")
    PASSWORD = "password", N_("Password changed")
    WRONG_PASSWORD = "wrong_password", N_("Wrong password on confirming")


@append_only
class AuditEntry(Guarded):
    fund_path = "fund"

    at = models.DateTimeField(_("Date"), auto_now_add=True, db_index=True)
    user = models.ForeignKey(User, models.PROTECT, "+", null=True, verbose_name=_("User"))
    event = ChoiceOf(Event, _("Event"))
    fund = models.ForeignKey(
        "funds.Fund", models.DO_NOTHING, "+", null=True, db_constraint=False, verbose_name=_("Fund")
    )
    #: The model's label and the row's id, and what the row was called at the time.
    subject_type = models.CharField(max_length=100, blank=True)
    subject_id = models.BigIntegerField(null=True)
    subject = models.TextField(_("Subject"), blank=True)
    note = models.TextField(_("Note"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Audit entry"), _("Audit log")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.event.label}: {self.subject}" if self.subject else self.event.label

    @classmethod
    def visible_to(cls, user: User) -> Q:
        """An entry with no fund may be about an import for several: it is as visible as its record."""
        if user.has_every_fund:
            return Q()
        general = Q(fund=None)
        for model in apps.get_models():
            if issubclass(model, Guarded) and model is not cls and "visible_to" in vars(model) and not model.fund_path:
                shown = model.objects.for_user(user).values("pk")
                general &= ~Q(subject_type=model._meta.label_lower) | Q(subject_id__in=shown)
        return (Q(fund__in=user.fund_ids) | general) if user.role != Role.DEPOSITARY else NOTHING

    @property
    def subject_model(self) -> type[Guarded] | None:
        """None if the entry is about no record, or about a kind that this release no longer has."""
        try:
            return apps.get_model(self.subject_type) if self.subject_type else None
        except LookupError:
            return None
