"""Adding, changing and removing one fact."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils import timezone

from navsite.facts.base import Added, Edited, Fact, Observed
from navsite.facts.codes import check_no_twin
from navsite.people import audit
from navsite.people.access import Guarded, disclosing, require
from navsite.people.models import Event, User
from navsite.text import Refusal

F = TypeVar("F", bound=Fact)


def attribute(row: Any, user: User | None, reason: str) -> None:
    """Say who is about to save or delete a row that has a history, and why."""
    row._history_user, row._change_reason = user, reason


def _overtaken() -> Refusal:
    return Refusal("A colleague changed this record after you opened it. Open it again to see their version.")


def take_turn(row: Any) -> None:
    """Lock the row and move it to its next version, unless it changed since `row.version` was read."""
    stored = type(row).objects.select_for_update(no_key=True).filter(pk=row.pk).order_by()
    if stored.values_list("version", flat=True).first() != row.version:
        raise _overtaken()
    row.version += 1


def _supersede(row: Fact) -> None:
    if not isinstance(row, Observed):
        raise Refusal("This record cannot be changed.")
    if not type(row).current().filter(pk=row.pk).update(superseded_at=timezone.now()):
        raise _overtaken()


def _need_reason(reason: str) -> None:
    if not reason.strip():
        raise Refusal("Give the reason for the change.")


def write(row: Guarded) -> None:
    """Save a row, turning a clash with an existing one into a refusal."""
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        if getattr(error.__cause__, "sqlstate", "") != "23505":  # unique_violation
            raise
        raise Refusal("“{row}” already exists.", row=row) from error


@transaction.atomic
def save(user: User | None, row: F, reason: str = "") -> F:
    """Add a fact, or change it. A changed `Observed` row is returned as the new row that supersedes it."""
    require(user, row.writers, row)
    adding = row._state.adding
    if not adding:
        _need_reason(reason)
    row.clean_fields(exclude=[field.name for field in row._meta.fields if not field.editable])
    row.clean()
    if isinstance(row, Added):
        if not adding:
            _supersede(row)
            row.pk, row._state.adding = None, True
        row.added_at, row.added_by, row.reason, row.upload = timezone.now(), user, reason, None
    elif not adding:
        take_turn(row)
    elif "code" in row.key:
        check_no_twin(row)
    attribute(row, user, reason)
    write(row)
    with disclosing(user):
        type(row).check_together([row])
    audit.record(user, Event.CREATED if adding else Event.CHANGED, row, reason)
    return row


@transaction.atomic
def remove(user: User | None, row: Fact, reason: str) -> None:
    """Delete a record that nothing refers to, or withdraw an observed row. Its history stays."""
    require(user, row.writers, row)
    _need_reason(reason)
    audit.record(user, Event.DELETED, row, reason)
    model = type(row)
    if isinstance(row, Edited):
        attribute(row, user, reason)
        try:
            row.delete()
        except ProtectedError as error:
            raise _in_use(user, error.protected_objects) from error
    else:
        _supersede(row)
    with disclosing(user):
        model.check_together([row])


def _in_use(user: User | None, others: Iterable[Any]) -> Refusal:
    """What kinds of record another fund keeps about it is that fund's own business."""
    funds = ((other, getattr(other, "owning_fund_id", None)) for other in others)
    seen = (other for other, fund_id in funds if user is None or fund_id is None or fund_id in user.fund_ids)
    if kinds := sorted({str(other._meta.verbose_name_plural) for other in seen}):
        return Refusal("It cannot be deleted while these refer to it: {kinds}.", kinds=", ".join(kinds))
    return Refusal("It cannot be deleted while other records refer to it.")
