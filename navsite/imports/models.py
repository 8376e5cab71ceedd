"""Imports, and the layouts that people have mapped."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from navsite.facts.base import Edited
from navsite.facts.fields import ChoiceOf
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, ADMINISTRATOR, DEPOSITARY, RISK, STAFF
from navsite.tables.layout import Layout, Translation
from navsite.text import N_, Labelled

#: Those whose role writes some table.
LOADERS = ACCOUNTING | RISK | ADMINISTRATOR


class UploadState(Labelled):
    CHECKING = "checking", N_("Being checked")
    AWAITING = "awaiting", N_("Awaits confirmation")
    LOADING = "loading", N_("Being loaded")
    LOADED = "loaded", N_("Loaded")
    UNCHANGED = "unchanged", N_("Nothing new")
    REFUSED = "refused", N_("Has errors")
    CANCELLED = "cancelled", N_("Import cancelled")


class Upload(Guarded):
    """Files that are loaded together, or not at all."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("User"))
    created_at = models.DateTimeField(_("When"), auto_now_add=True)
    state = ChoiceOf(UploadState, _("Status"), default=UploadState.CHECKING)
    reason = models.TextField(_("Reason"), blank=True)
    #: For the rows that name none.
    fund = models.ForeignKey("funds.Fund", models.SET_NULL, "+", null=True, verbose_name=_("Fund"))
    #: Each file's `name`, `size` and `digest`, under which its content is kept.
    files = models.JSONField(_("Files"), default=list)
    #: What was or would be done, and any errors, in the language of whoever loaded the files.
    report = models.JSONField(_("Import report"), default=dict)
    #: Also the date of every history entry that this import wrote.
    loaded_at = models.DateTimeField(_("Loaded at"), null=True, db_index=True)
    #: It loaded nothing that belongs to a fund, so all staff may see it.
    company_wide = models.BooleanField(default=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Import"), _("Imports")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} № {self.pk}"

    @classmethod
    def visible_to(cls, user: User) -> Q:
        if user.role not in STAFF:
            return Q(user=user)
        return Q() if user.all_funds else Q(user=user) | Q(company_wide=True)

    @property
    def file_names(self) -> str:
        names = [file["name"] for file in self.files]
        return ", ".join(names[:4]) + (f" … ({len(names)})" if len(names) > 4 else "")

    def for_its_fund(self, layout: Layout) -> Layout:
        return layout.with_default("fund", self.fund.code) if self.fund else layout

    def total(self, outcome: str) -> int:
        return sum(part[outcome] for part in self.report.get("parts", ()))


class SavedLayout(Edited):
    """Somebody else's layout of one of our tables. It applies to any file with exactly these headers."""

    writers, feeds_nav = LOADERS | DEPOSITARY, False

    name = models.CharField(_("Name"), max_length=200)
    #: Set when a depositary's staff made it; then it is theirs alone.
    depositary = models.ForeignKey("funds.Counterparty", models.PROTECT, "+", null=True, editable=False)
    target = models.CharField(_("Table"), max_length=100, editable=False)
    #: The headers as they were written, in order. The rest are `Translation`'s.
    headers = models.JSONField(_("Headers"), editable=False)
    columns = models.JSONField(_("Columns"), editable=False)
    fixed = models.JSONField(_("Values for all rows"), default=dict, editable=False)
    words = models.JSONField(_("Words and their meanings"), default=dict, editable=False)
    code_from = models.CharField(max_length=300, blank=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Saved layout"), _("Saved layouts")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visible_to(cls, user: User) -> Q:
        return Q(depositary=user.depositary_id)

    @classmethod
    def translations(cls, user: User | None) -> list[Translation]:
        rows: Any = cls.objects.filter(depositary=user.depositary_id if user else None).order_by("pk")
        return [Translation(row.target, row.columns, row.fixed, row.words, row.name, row.code_from) for row in rows]
