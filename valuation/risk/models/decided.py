"""What one person proposes and another decides. The database itself keeps the order, and the two people apart."""

import datetime as dt
from typing import Any, ClassVar, NamedTuple

import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.facts.base import Edited
from navsite.facts.fields import ChoiceOf, Day
from navsite.people.models import User
from navsite.people.roles import Role
from navsite.text import N_, Labelled, Message


class Decision(Labelled):
    DRAFT = "draft", N_("Being drafted")
    SUBMITTED = "submitted", N_("Awaits a decision")
    APPROVED = "approved", N_("Approved by decision")
    RETURNED = "returned", N_("Returned to the author")


class Minutes(NamedTuple):
    """The paper on which the investment committee decided. One member enters its decision here."""

    number: str
    date: dt.date

    def __str__(self) -> str:
        return str(Message("Minutes No. {number} of {date:date}", number=self.number, date=self.date))


def four_eyes() -> list[models.BaseConstraint]:
    """`Meta.constraints`: what is decided names who decided it, and that is not its author."""
    undecided = Q(state__in=["draft", "submitted"], decided_by=None)
    decided = Q(state__in=["approved", "returned"], decided_by__isnull=False) & ~Q(decided_by=F("author"))
    return [models.CheckConstraint(condition=undecided | decided, name="%(app_label)s_%(class)s_four_eyes")]


def _same_but(*columns: str) -> str:
    names = "ARRAY[" + ", ".join(f"'{name}'" for name in ("version", *columns)) + "]"
    return f"to_jsonb(OLD) - {names} = to_jsonb(NEW) - {names}"


class Decided(Edited):
    fund_path = "fund"
    #: Columns that the decision fills in, and those that may still be set once after an approval.
    filled_on_decision: ClassVar[tuple[str, ...]] = ()
    filled_later: ClassVar[tuple[str, ...]] = ()

    state = ChoiceOf(Decision, _("Status"), default=Decision.DRAFT, editable=False)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", editable=False, verbose_name=_("Author"))
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, editable=False, verbose_name=_("Decided by")
    )
    decided_at = models.DateTimeField(_("Decided at"), null=True, editable=False)
    decision = models.TextField(_("Note to the decision"), blank=True, editable=False)
    minutes_number = models.CharField(_("Number of the minutes"), max_length=50, blank=True, editable=False)
    minutes_date = Day(_("Date of the minutes"), null=True, editable=False)

    class Meta:
        abstract = True

    @property
    def minutes(self) -> Minutes | None:
        return Minutes(self.minutes_number, self.minutes_date) if self.minutes_date else None

    @classmethod
    def visible_to(cls, user: User) -> Q:
        """A pension fund's decisions hold in its portfolios, so their staff see them."""
        parents = Fund.objects.filter(portfolios__in=user.fund_ids)
        own = Q(fund__in=user.fund_ids) | Q(fund__in=parents) | Q(fund=None)
        return own & cls.shown_to_depositary(user) if user.role is Role.DEPOSITARY else own

    @classmethod
    def applying_to(cls, fund: Fund) -> "models.QuerySet[Any]":
        """The approved ones that hold in a fund."""
        scope = Q(fund=None) | Q(fund__in=[pk for pk in (fund.pk, fund.parent_id) if pk])
        return cls.objects.filter(scope, state=Decision.APPROVED)

    @classmethod
    def install_guards(cls) -> None:
        filled = ("state", "decided_by_id", "decided_at", "decision", "minutes_number", "minutes_date")
        decision = _same_but(*filled, *cls.filled_on_decision)
        steps = [
            "OLD.state = 'draft' AND NEW.state IN ('draft', 'submitted') AND OLD.author_id = NEW.author_id",
            f"OLD.state = 'submitted' AND NEW.state IN ('approved', 'returned') AND {decision}",
        ]
        if cls.filled_later:
            unset = f"OLD.{cls.filled_later[0]} IS NULL"
            steps.append(f"OLD.state = 'approved' AND {unset} AND {_same_but(*cls.filled_later)}")
        refused = {
            "starts_undecided": (pgtrigger.Insert, "NEW.state NOT IN ('draft', 'submitted')"),
            "only_moves_on": (pgtrigger.Update, f"NOT ({' OR '.join(f'({step})' for step in steps)})"),
            "kept_once_submitted": (pgtrigger.Delete, "OLD.state <> 'draft'"),
        }
        pgtrigger.register(
            *(
                pgtrigger.Protect(name=name, operation=operation, condition=pgtrigger.Condition(condition))
                for name, (operation, condition) in refused.items()
            ),
            # Only an approval can move a NAV: of any fund, since a pension fund's reaches its portfolios.
            pgtrigger.Trigger(
                name="note_approval",
                when=pgtrigger.After,
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition("NEW.state = 'approved'"),
                func=f"INSERT INTO facts_change (fund_id, since) VALUES (NULL, NEW.{cls.affects_from}); RETURN NULL;",
            ),
        )(cls)
