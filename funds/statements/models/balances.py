"""The balances that banks, custodians and registrars state."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Account, Fund, Security
from funds.models.funds import check_same_fund
from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import Day, Money, Number, not_negative
from navsite.text import day


class Stated(Observed):
    """A balance at the end of a day, according to somebody outside."""

    fund_path, feeds_nav = "fund", False

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    date = Day(_("Date"))

    class Meta:
        abstract = True


class AccountBalance(Stated):
    table, key = "account_balances", ("fund", "account", "date")

    account = models.ForeignKey(Account, models.PROTECT, "+", verbose_name=_("Account"))
    closing = Money(_("Closing balance"))
    start = Day(_("First day of the statement"), null=True, blank=True)
    opening = Money(_("Opening balance"), null=True, blank=True)
    received = Money(_("Total received"), null=True, blank=True, validators=[not_negative])
    paid = Money(_("Total paid"), null=True, blank=True, validators=[not_negative])

    class Meta:
        verbose_name, verbose_name_plural = _("Balance in an account statement"), _("Balances in account statements")
        constraints = one_current_per("fund", "account", "date")
        ordering = ["-date", "account_id"]

    def __str__(self) -> str:
        return f"{self.account}, {day(self.date)}"

    def clean(self) -> None:
        check_same_fund(self)
        if self.start and self.date and self.start > self.date:
            raise ValidationError({"start": _("The end is before the start.")})


class CustodyBalance(Stated):
    """A date's rows are the whole statement: what they do not list, the custodian does not hold."""

    table, key = "custody_balances", ("fund", "date", "security", "section")

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    quantity = Number(_("Quantity"), decimal_places=10, validators=[not_negative])
    section = models.CharField(_("Custody account or section"), max_length=100, blank=True, default="")

    class Meta:
        verbose_name, verbose_name_plural = _("Line of a custody statement"), _("Custody statements")
        constraints = one_current_per("fund", "date", "security", "section")
        ordering = ["-date", "fund_id", "id"]

    def __str__(self) -> str:
        return f"{self.security}, {day(self.date)}"


class RegisterBalance(Stated):
    table, key = "register_balances", ("fund", "date")

    units = Number(_("Units in the register"), decimal_places=10, validators=[not_negative])

    class Meta:
        verbose_name, verbose_name_plural = _("Statement of the register"), _("Statements of the register")
        constraints = one_current_per("fund", "date")
        ordering = ["-date", "fund_id"]

    def __str__(self) -> str:
        return f"{self.fund}, {day(self.date)}"
