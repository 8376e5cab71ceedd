"""The three ways in which a fact is stored. One declaration gives it an import table, screens and a history."""

from collections.abc import Collection, Sequence
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from navsite.facts import guards
from navsite.people.access import Guarded, GuardedQuerySet
from navsite.people.roles import ACCOUNTING, Roles


class Fact(Guarded):
    #: The import table's name; blank if it cannot be imported. Its columns are the editable fields.
    table: ClassVar[str] = ""
    #: The fields that identify a row. They are fixed once it is saved.
    key: ClassVar[tuple[str, ...]] = ()
    #: Field names that differ from their columns' names.
    column_names: ClassVar[dict[str, str]] = {}
    #: Who may add, change and import rows.
    writers: ClassVar[Roles] = ACCOUNTING
    #: Whether a change makes NAVs stale; and the date field before which a row cannot matter, if there is one.
    feeds_nav: ClassVar[bool] = True
    affects_from: ClassVar[str] = ""
    #: A row just added may matter less: only from this date column, or only if this SQL holds of it. Otherwise it
    #: must reach a NAV's inputs only through facts that refer to it, which are noted themselves.
    new_affects_from: ClassVar[str] = ""
    new_matters_if: ClassVar[str] = "true"

    class Meta:
        abstract = True

    @classmethod
    def install_guards(cls) -> None:
        if cls.feeds_nav:
            fund = {"pk": "id", "fund": "fund_id"}.get(cls.fund_path, "")
            guards.note_additions(cls, fund, cls.new_affects_from or cls.affects_from, cls.new_matters_if)
            guards.note_changes(cls, fund, cls.affects_from)

    @classmethod
    def input_fields(cls) -> list["models.Field[Any, Any]"]:
        return [field for field in cls._meta.fields if field.editable and not field.primary_key]

    @classmethod
    def fields_of_kind(cls, kind: str) -> Collection[str] | None:
        """Which of the optional fields a row of this `kind` takes; None for all. Forms show only those."""
        return None

    def fixed_fields(self) -> Collection[str]:
        """What the form of a stored row shows, but does not let anybody change."""
        return self.key

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        """Raise `Refusal` if the books are wrong as a whole now that these rows are written or removed."""

    @classmethod
    def current(cls) -> GuardedQuerySet:
        """The rows in force."""
        return cls.objects.all()


class Edited(Fact):
    """A record that people change. Each change is kept with its author and reason."""

    version = models.PositiveIntegerField(default=1, editable=False)
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


def _unchecked_reference(target: str, label: Any) -> "models.ForeignKey[Any, Any]":
    """With no index or constraint, which would slow the import of millions of rows. Its targets are never deleted."""
    loose: dict[str, Any] = {"null": True, "editable": False, "db_index": False, "db_constraint": False}
    return models.ForeignKey(target, models.DO_NOTHING, "+", verbose_name=label, **loose)


class Added(Fact):
    """A row that is never changed. It remembers who added it, or which import."""

    added_at = models.DateTimeField(_("Added at"), db_default=models.functions.Now(), editable=False)
    added_by = _unchecked_reference(settings.AUTH_USER_MODEL, _("Added by"))
    upload = _unchecked_reference("imports.Upload", _("Import"))
    reason = models.TextField(_("Reason"), blank=True, default="", db_default="", editable=False)

    class Meta:
        abstract = True

    @classmethod
    def install_guards(cls) -> None:
        super().install_guards()
        cls.protect_rows()

    @classmethod
    def protect_rows(cls) -> None:
        guards.append_only(cls)


class Observed(Added):
    """Market data. A later row with the same key supersedes it, and both are kept."""

    affects_from = "date"

    superseded_at = models.DateTimeField(_("Superseded at"), null=True, editable=False)

    class Meta:
        abstract = True

    @classmethod
    def protect_rows(cls) -> None:
        guards.only_superseded(cls)

    @classmethod
    def current(cls) -> GuardedQuerySet:
        return cls.objects.filter(superseded_at=None)

    def versions(self) -> GuardedQuerySet:
        """Every row that has had this key, oldest first."""
        return type(self).objects.filter(**{name: getattr(self, name) for name in self.key}).order_by("pk")


def one_per(*fields: str) -> list[models.BaseConstraint]:
    """`Meta.constraints` for a model's key."""
    return [models.UniqueConstraint(fields=fields, name="%(app_label)s_%(class)s_key", nulls_distinct=False)]


def one_current_per(*fields: str) -> list[models.BaseConstraint]:
    """`Meta.constraints` for an `Observed` model's key."""
    name, current = "%(app_label)s_%(class)s", Q(superseded_at=None)
    return [
        models.UniqueConstraint(fields=fields, name=f"{name}_key", condition=current),
        # For its index: an import looks up a key's earlier rows.
        models.UniqueConstraint(fields=[*fields, "id"], name=f"{name}_past", condition=~current),
    ]
