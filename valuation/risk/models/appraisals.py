"""Appraisers, their reports, and chosen analogues."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Contract, Security
from funds.models.funds import OfFund
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import Code, Day, Number, not_negative
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import day


class Appraiser(Edited):
    table, key, writers = "appraisers", ("code",), ACCOUNTING | RISK

    code = Code(_("Code"))
    name = models.CharField(_("Name"), max_length=500)
    practising_since = Day(_("Practising since"))

    class Meta:
        verbose_name, verbose_name_plural = _("Appraiser"), _("Appraisers")
        constraints = one_per("code")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Appraisal(OfFund):
    table, key, affects_from = "appraisals", ("fund", "subject", "valued_on", "appraiser"), "received_on"
    writers = ACCOUNTING | RISK

    subject = Code(_("Security or contract"))
    valued_on = Day(_("Valuation date"))
    received_on = Day(_("Received on"))
    value = Number(_("Value"), validators=[not_negative])
    appraiser = models.ForeignKey(Appraiser, models.PROTECT, "+", verbose_name=_("Appraiser"))

    class Meta:
        verbose_name, verbose_name_plural = _("Appraiser's report"), _("Appraisers' reports")
        constraints = one_per("fund", "subject", "valued_on", "appraiser")
        ordering = ["-valued_on"]

    def __str__(self) -> str:
        return f"{self.subject}, {day(self.valued_on)}"

    def clean(self) -> None:
        subjects = (Security.objects.all(), Contract.objects.filter(fund=self.fund_id))
        if self.subject and not any(rows.filter(code=self.subject).exists() for rows in subjects):
            raise ValidationError({"subject": _("No security, and no contract of this fund, has this code.")})


class Analogue(OfFund):
    table, key, writers = "analogues", ("fund", "security", "analogue"), ACCOUNTING | RISK

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    analogue = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Analogue"))

    class Meta:
        verbose_name, verbose_name_plural = _("Analogue"), _("Analogues")
        constraints = one_per("fund", "security", "analogue")

    def __str__(self) -> str:
        return str(self.analogue)
