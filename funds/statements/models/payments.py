"""The payments of statements, and how the books account for them."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import F, OuterRef, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from funds.models import Account, Fund, Operation
from funds.models.funds import check_same_fund
from funds.statements.client_bank import PaymentDirection
from funds.statements.natures import PaymentNature
from navsite.facts.base import Added, one_per
from navsite.facts.fields import ChoiceOf, Day, Money, positive
from navsite.money import ZERO
from navsite.people.access import Guarded
from navsite.text import N_, Labelled, day, number


def summed(rows: QuerySet[Any], by: str, amount: Any = "amount") -> Coalesce:
    """The total of rows that refer to the outer row, all of which share their `by`."""
    sums = rows.order_by().values(by).annotate(total=Sum(amount)).values("total")
    return Coalesce(Subquery(sums), ZERO, output_field=Money())


class BankPayment(Added):
    """One movement on one account. Its key is the same in every statement that has it."""

    table, fund_path, feeds_nav = "bank_payments", "fund", False
    key = ("fund", "account", "date", "direction", "amount", "number", "occurrence")

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    account = models.ForeignKey(Account, models.PROTECT, "+", verbose_name=_("Account"))
    date = Day(_("Date"))
    direction = ChoiceOf(PaymentDirection, _("Direction of payment"))
    amount = Money(_("Amount"), validators=[positive])
    number = models.CharField(_("Document number"), max_length=60, blank=True)
    occurrence = models.PositiveIntegerField(_("Order among equal payments"), default=1)
    party = models.CharField(_("Payer or payee"), max_length=500, blank=True)
    party_inn = models.CharField(_("INN"), max_length=40, blank=True)
    party_account = models.CharField(_("Account of the payer or payee"), max_length=60, blank=True)
    purpose = models.TextField(_("Purpose of payment"), blank=True)
    nature = ChoiceOf(PaymentNature, _("What the statement calls it"), blank=True, default="", db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("Payment in a statement"), _("Payments in bank statements")
        constraints = one_per("fund", "account", "date", "direction", "amount", "number", "occurrence")
        ordering = ["-date", "-id"]

    def __str__(self) -> str:
        return f"{self.get_direction_display()} {number(self.amount, 2)}, {day(self.date)}"

    def clean(self) -> None:
        check_same_fund(self)


def with_remainder(payments: QuerySet[Any]) -> QuerySet[Any]:
    """Adds `remainder`: how much of each payment the books do not account for."""
    return payments.annotate(remainder=F("amount") - summed(Match.standing().filter(payment=OuterRef("pk")), "payment"))


class MatchKind(Labelled):
    BOOKED = "booked", N_("Booked from the statement")
    FOUND = "found", N_("Was already in the journal")
    OPENING = "opening", N_("Included in the opening balance")
    SET_ASIDE = "set_aside", N_("Set aside")


class Match(Guarded):
    """Says how the books account for a payment, or a part of one. Reversing its operation ends it."""

    fund_path = "payment__fund"

    payment = models.ForeignKey(BankPayment, models.PROTECT, "matches")
    operation = models.ForeignKey(Operation, models.PROTECT, "+", null=True)
    kind = ChoiceOf(MatchKind)
    amount = Money()
    #: For a match made automatically, the values of `Clue` that agreed, with spaces between.
    clues = models.CharField(max_length=100, blank=True)
    reason = models.TextField(blank=True)
    #: None: made automatically.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False)
    made_at = models.DateTimeField(auto_now_add=True)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_kind_display()

    @classmethod
    def standing(cls) -> QuerySet[Any]:
        return cls.objects.filter(undone_at=None, operation__reversals=None)
