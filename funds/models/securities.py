"""Securities, their schedules and dividends."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import Accrual, BondEventKind, SecurityKind
from funds.models.parties import Counterparty
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Code, Currency, Day, Number, not_negative, positive
from navsite.text import day


class Security(Edited):
    table, key = "securities", ("code",)

    code = Code(_("Code"))
    name = models.CharField(_("Name"), max_length=500)
    kind = ChoiceOf(SecurityKind, _("Kind"))
    issuer = models.ForeignKey(Counterparty, models.PROTECT, "+", verbose_name=_("Issuer"))
    currency = Currency(_("Currency"))
    isin = models.CharField(_("ISIN"), max_length=12, blank=True)
    ticker = Code(_("Ticker"), blank=True, help_text=_("If blank, the code."))
    face_value = Number(_("Face value"), null=True, blank=True, validators=[positive])
    issue_date = Day(_("Issue date"), null=True, blank=True)
    issue_size = Number(_("Issue size, pieces"), null=True, blank=True, validators=[positive])
    listing_level = models.PositiveSmallIntegerField(
        _("Listing level"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(3)]
    )
    guarantor = models.ForeignKey(Counterparty, models.PROTECT, "+", null=True, blank=True, verbose_name=_("Guarantor"))
    accrual = ChoiceOf(Accrual, _("Coupon accrual"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Security"), _("Securities")
        constraints = [
            *one_per("code"),
            models.UniqueConstraint(
                fields=["isin"],
                condition=~Q(isin=""),
                name="funds_security_isin",
                violation_error_message=_("Another security has this ISIN."),
            ),
        ]
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        from stdnum import isin

        if self.isin:
            if not isin.is_valid(self.isin):
                raise ValidationError({"isin": _("An ISIN has 12 characters, and its check digit must agree.")})
            self.isin = isin.compact(self.isin)


class BondEvent(Edited):
    table, key = "bond_events", ("security", "date", "kind")

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    date = Day(_("Date"))
    kind = ChoiceOf(BondEventKind, _("Kind"))
    amount = Number(_("Amount per bond"), null=True, blank=True, validators=[not_negative])
    rate = Number(_("Rate, % a year"), null=True, blank=True, validators=[not_negative])

    class Meta:
        verbose_name, verbose_name_plural = _("Bond payment"), _("Bond schedules")
        constraints = one_per("security", "date", "kind")
        ordering = ["security_id", "date", "kind"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {day(self.date)}"


class Dividend(Edited):
    table, key = "dividends", ("security", "record_date")

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    record_date = Day(_("Record date"))
    amount = Number(_("Amount per share"), validators=[positive])
    currency = Currency(_("Currency"))
    declared_on = Day(_("Declared on"), null=True, blank=True)
    tax = Number(_("Tax withheld, %"), null=True, blank=True, validators=[not_negative, MaxValueValidator(100)])
    ex_date = Day(_("Ex-dividend date"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Dividend"), _("Dividends")
        constraints = one_per("security", "record_date")
        ordering = ["-record_date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.record_date)}"
