"""Counterparties."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import CounterpartyKind, LegalForm
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Code, Money, not_negative
from navsite.people.roles import ACCOUNTING, ADMINISTRATOR, RISK

COUNTRY = RegexValidator(r"^[A-Z]{2}\Z", _("Give a two-letter code, such as RU."))
BIK = RegexValidator(r"^[0-9]{9}\Z", _("A BIK has nine digits."))
KPP = RegexValidator(r"^[0-9]{4}[0-9A-Z]{2}[0-9]{3}\Z", _("A KPP has nine characters, such as 770101001."))
OKVED = RegexValidator(r"^[0-9]{2}(\.[0-9]{1,2}){0,2}\Z", _("An OKVED code looks like 68.20."))


def checked_inn(text: str) -> str:
    from stdnum.ru import inn

    if not inn.is_valid(text):
        raise ValidationError({"inn": _("An INN has 10 or 12 digits, and its check digits must agree.")})
    return inn.compact(text)


def checked_ogrn(text: str) -> str:
    from stdnum.ru import ogrn

    if not ogrn.is_valid(text):
        raise ValidationError({"ogrn": _("An OGRN has 13 digits, and its check digit must agree.")})
    return ogrn.compact(text)


class Counterparty(Edited):
    table, key = "counterparties", ("code",)
    writers = ACCOUNTING | RISK | ADMINISTRATOR
    # A NAV also takes in states, its counterparties' groups, and the banks that its accounts name by BIK.
    new_matters_if = """kind = 'state' OR "group" <> '' OR bik <> ''"""

    code = Code(_("Code"))
    name = models.CharField(_("Name"), max_length=500)
    kind = ChoiceOf(CounterpartyKind, _("Kind"))
    country = models.CharField(_("Country"), max_length=2, default="RU", validators=[COUNTRY])
    inn = models.CharField(_("INN"), max_length=20, blank=True)
    bik = models.CharField(_("BIK"), max_length=9, blank=True, validators=[BIK])
    okved = models.CharField(_("OKVED"), max_length=8, blank=True, validators=[OKVED])
    revenue = Money(_("Annual revenue, RUB"), null=True, blank=True, validators=[not_negative])
    revenue_undisclosed = models.BooleanField(
        _("Revenue is not disclosed"),
        default=False,
        help_text=_("With no revenue, and outside the SME register, it then counts as a large company."),
    )
    sme_register = models.BooleanField(_("In the SME register"), default=False)
    group = models.CharField(
        _("Group of companies"), max_length=200, blank=True, help_text=_("The same name on all the group's companies.")
    )
    spv_of = models.ForeignKey(
        "self",
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        verbose_name=_("Special-purpose company of"),
        help_text=_("That company's statements are monitored in place of its own."),
    )
    approved_insurer = models.BooleanField(_("Insurer approved by a major bank"), default=False)
    legal_form = ChoiceOf(LegalForm, _("Legal form"), blank=True)
    ogrn = models.CharField(_("OGRN"), max_length=15, blank=True)
    kpp = models.CharField(_("KPP"), max_length=9, blank=True, validators=[KPP])
    bank_number = models.CharField(
        _("Bank's registration number"),
        max_length=20,
        blank=True,
        help_text=_("A branch's follows a slash: 1481/1948."),
    )
    address = models.CharField(_("Registered address"), max_length=500, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Counterparty"), _("Counterparties")
        constraints = one_per("code")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.spv_of and self.spv_of.code == self.code:
            raise ValidationError({"spv_of": _("A company cannot serve itself.")})
        if self.inn and self.country == "RU":
            self.inn = checked_inn(self.inn)
        self.ogrn = self.ogrn and checked_ogrn(self.ogrn)
