"""Funds and their accounts."""

import datetime as dt
from functools import cache
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import AccountKind, FundKind
from funds.ledger.operations import IN_FORMATION
from funds.models.parties import BIK, Counterparty
from navsite.dates import add_months
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Code, Currency, Day
from navsite.people.roles import ACCOUNTING, ADMINISTRATOR
from navsite.text import day

#: Twice the longest usual term, which is a closed fund's six months.
LONGEST_FORMATION_MONTHS = 12
ONLY_BY_RECLASSIFYING = _(
    "The fund has an approved NAV. A chief accountant changes this with “Change the kind or the pension fund”."
)


class Fund(Edited):
    table, key, fund_path = "funds", ("code",), "pk"
    writers = ACCOUNTING | ADMINISTRATOR
    #: Set by `funds.services.reclassify` alone.
    being_reclassified = False

    code = Code(_("Code"))
    name = models.CharField(_("Name"), max_length=500)
    kind = ChoiceOf(FundKind, _("Kind"))
    formed_on = Day(_("Formation ended on"))
    depositary = models.ForeignKey(
        Counterparty, models.PROTECT, "+", null=True, blank=True, verbose_name=_("Depositary")
    )
    first_nav_date = Day(
        _("First NAV kept here"),
        null=True,
        blank=True,
        help_text=_("Earlier operations are history. If blank, the day formation ended."),
    )
    parent = models.ForeignKey(
        "self", models.PROTECT, "portfolios", null=True, blank=True, verbose_name=_("Portfolio of the pension fund")
    )
    manager = models.ForeignKey(
        Counterparty,
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        verbose_name=_("Management company"),
        help_text=_("As a counterparty: for a pension portfolio's forms, and for the credit risk of what it owes."),
    )
    rules_number = models.CharField(
        _("Number of the trust rules or agreement"),
        max_length=100,
        blank=True,
        help_text=_("A unit fund's registered rules, or a pension portfolio's trust management agreement."),
    )
    rules_date = Day(_("Date of the trust rules or agreement"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Fund"), _("Funds")
        constraints = one_per("code")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name

    @property
    def kept_from(self) -> dt.date:
        """The first date whose NAV is calculated here."""
        return self.first_nav_date or self.formed_on

    @property
    def formation_from(self) -> dt.date:
        """No formation begins earlier."""
        return add_months(self.formed_on, -LONGEST_FORMATION_MONTHS)

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        return Q()

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str] | None:
        of_unit_fund = ["depositary", "first_nav_date", "manager", "rules_number", "rules_date"]
        return None if kind == FundKind.PENSION else of_unit_fund

    def sealed_fields(self) -> tuple[str, ...]:
        """Approved NAVs rest on these, and so does the total of the pension fund."""
        navs = apps.get_model("nav", "Nav").objects
        return ("kind", "parent") if self.pk and navs.filter(fund=self.pk, approved_at__isnull=False).exists() else ()

    def fixed_fields(self) -> tuple[str, ...]:
        return (*self.key, *self.sealed_fields())

    def clean(self) -> None:
        for name in () if self.being_reclassified else self.sealed_fields():
            if not Fund.objects.filter(pk=self.pk, **{name: getattr(self, name)}).exists():
                raise ValidationError({name: ONLY_BY_RECLASSIFYING})
        if self.first_nav_date and self.formed_on and self.first_nav_date < self.formed_on:
            raise ValidationError({"first_nav_date": _("This is before formation ended.")})
        if self.pk and self.kind != FundKind.PENSION and self.portfolios.exists():
            raise ValidationError({"kind": _("Only a pension fund has portfolios.")})
        parent = self.parent
        if parent and not (self.kind == parent.kind == FundKind.PENSION):
            raise ValidationError({"parent": _("Only a pension fund has portfolios.")})
        if parent and (parent.parent_id or parent.code == self.code or (self.pk and self.portfolios.exists())):
            raise ValidationError({"parent": _("A portfolio cannot have portfolios of its own.")})
        if self.pk and self.formed_on:
            self._check_journal_follows_formation()

    def _check_journal_follows_formation(self) -> None:
        from funds.models.operations import Operation

        earlier = Operation.current().filter(fund=self.pk, date__lt=self.formed_on)
        if first := earlier.exclude(kind__in=IN_FORMATION, date__gte=self.formation_from).order_by("date").first():
            why = _("Operation {number} of {day} would then come before the fund was formed.")
            raise ValidationError({"formed_on": why.format(number=first.reference, day=day(first.date))})


class OfFund(Edited):
    """An edited record that belongs to one fund."""

    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", verbose_name=_("Fund"))

    class Meta:
        abstract = True

    def clean(self) -> None:
        check_same_fund(self)


def check_same_fund(row: Any) -> None:
    """A fund's record may refer only to that fund's accounts and contracts."""
    for field in _references_within_a_fund(row.__class__):
        target = getattr(row, field.name) if getattr(row, field.attname) else None
        if target and row.fund_id and target.fund_id != row.fund_id:
            raise ValidationError({field.name: _("This belongs to another fund.")})


@cache
def _references_within_a_fund(model: Any) -> list[Any]:
    return [field for field in model._meta.fields if getattr(field.related_model, "fund_path", "") == "fund"]


def check_currency_is_kept(row: Any) -> None:
    """Operations hold bare amounts, so the currency that they were entered in must stay."""
    from funds.models.operations import Operation

    if row.pk and type(row).objects.filter(pk=row.pk).exclude(currency=row.currency).exists():
        used = Q(account=row) | Q(to_account=row) if isinstance(row, Account) else Q(contract=row)
        if Operation.current().filter(used).exists():
            raise ValidationError({"currency": _("The currency cannot change once there are operations in it.")})


class Account(OfFund):
    table, key = "accounts", ("fund", "code")

    code = Code(_("Code"))
    kind = ChoiceOf(AccountKind, _("Kind"))
    counterparty = models.ForeignKey(Counterparty, models.PROTECT, "+", verbose_name=_("Bank or broker"))
    currency = Currency(_("Currency"))
    number = models.CharField(_("Account number"), max_length=40, blank=True)
    agreement_number = models.CharField(_("Contract number"), max_length=100, blank=True)
    agreement_date = Day(_("Contract date"), null=True, blank=True)
    bank_name = models.CharField(_("The broker's bank"), max_length=500, blank=True)
    bank_bik = models.CharField(_("BIK of the broker's bank"), max_length=9, blank=True, validators=[BIK])

    class Meta:
        verbose_name, verbose_name_plural = _("Account"), _("Accounts")
        constraints = one_per("fund", "code")
        ordering = ["fund_id", "code"]

    def __str__(self) -> str:
        return self.code if self.code == self.currency else f"{self.code} ({self.currency})"

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str] | None:
        return None if kind == AccountKind.BROKER else ["number", "agreement_number", "agreement_date"]

    def clean(self) -> None:
        check_currency_is_kept(self)
