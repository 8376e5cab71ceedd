"""Who may see which rows, and who may act."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, ClassVar, Self

from django.db import models
from django.db.models import Q

from navsite.people.roles import Role, Roles
from navsite.text import Forbidden, Refusal

if TYPE_CHECKING:
    from navsite.people.models import User


class GuardedQuerySet(models.QuerySet[Any]):
    def for_user(self, user: "User | None") -> Self:
        """The one access filter. `None` is the operator at the command line, or a scheduled job."""
        return self if user is None else self.filter(self.model.visible_to(user))


NOTHING = Q(pk__in=[])


class Guarded(models.Model):
    """Every model that a screen shows. Staff see their own funds' rows; a depositary sees none unless told."""

    #: The lookup that leads to the row's fund; blank for what belongs to the whole company.
    fund_path: ClassVar[str] = ""

    objects = GuardedQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def visible_to(cls, user: "User") -> Q:
        if not cls.fund_path:
            own = Q()
        elif user.has_every_fund:  # a list of hundreds of ids slows each query
            own = Q(**{f"{cls.fund_path}__isnull": False})
        else:
            own = Q(**{f"{cls.fund_path}__in": user.fund_ids})
        if any(field.name == cls.fund_path and field.null for field in cls._meta.fields):
            own |= Q(**{cls.fund_path: None})
        return own & cls.shown_to_depositary(user) if user.role is Role.DEPOSITARY else own

    @classmethod
    def shown_to_depositary(cls, user: "User") -> Q:
        """Narrows a depositary's view of its own funds' rows."""
        return NOTHING

    @property
    def owning_fund_id(self) -> int | None:
        if not self.fund_path or self.fund_path == "pk":
            return self.pk if self.fund_path else None
        *through, last = self.fund_path.split("__")
        row: Any = self
        for step in through:
            row = getattr(row, step)
        return getattr(row, f"{last}_id", None)

    def get_absolute_url(self) -> str:
        from navsite.screens.registry import resource_for

        resource = resource_for(type(self))
        return resource.address_of(self.pk) if resource else ""


def require(user: "User | None", roles: Roles, row: Guarded | None = None) -> None:
    """Refuse unless the user has one of the roles and, if a row is given, its fund."""
    if user is None:
        return
    if not user.is_active or user.role not in roles:
        raise Forbidden("Your role does not allow this.")
    fund_id = row.owning_fund_id if row is not None else None
    if fund_id is not None and fund_id not in user.fund_ids:
        raise Forbidden("This fund is not assigned to you.")


class Confidential(Refusal):
    """Why a record that all funds share is refused, when the cause lies in one fund's books.

    Its own words name nothing of that fund. Only `disclosing` gives the cause, to those who have the fund.
    """

    def __init__(self, template: str, /, *, fund_id: int, cause: Refusal) -> None:
        super().__init__(template)
        self.fund_id, self.cause = fund_id, cause


@contextmanager
def disclosing(user: "User | None") -> Iterator[None]:
    try:
        yield
    except Confidential as refusal:
        if user is None or refusal.fund_id in user.fund_ids:
            raise refusal.cause from None
        raise
