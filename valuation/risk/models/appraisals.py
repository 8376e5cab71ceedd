"""Appraisers, their sanctions and reports, and chosen analogues."""

from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import ContractKind
from funds.ledger.securities import SecurityKind
from funds.models import Contract, Security
from funds.models.funds import OfFund
from funds.models.securities import SCHEDULED
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import Code, Day, Number, not_negative
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import day

_APPRAISED = (ContractKind.PROPERTY, ContractKind.LEASE)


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


class Sanction(Edited):
    table, key, affects_from = "sanctions", ("appraiser", "date", "measure"), "date"
    writers = ACCOUNTING | RISK

    appraiser = models.ForeignKey(Appraiser, models.PROTECT, "+", verbose_name=_("Appraiser"))
    date = Day(_("Date"))
    measure = models.CharField(_("Disciplinary measure"), max_length=300, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Sanction on an appraiser"), _("Sanctions on appraisers")
        constraints = one_per("appraiser", "date", "measure")
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self.appraiser}, {day(self.date)}"


class Appraisal(OfFund):
    table, key, affects_from = "appraisals", ("fund", "subject", "valued_on", "appraiser"), "received_on"
    writers = ACCOUNTING | RISK

    subject = Code(_("Security or contract"))
    valued_on = Day(_("Valuation date"))
    received_on = Day(_("Received on"))
    value = Number(
        _("Value"),
        validators=[not_negative],
        help_text=_("In the asset's currency. For a security, of one piece, with any accrued coupon."),
    )
    appraiser = models.ForeignKey(Appraiser, models.PROTECT, "+", verbose_name=_("Appraiser"))
    number = models.CharField(_("Report number"), max_length=100, blank=True)
    #: The report itself, kept under the digest of its content.
    file_name = models.CharField(_("File"), max_length=255, blank=True, editable=False)
    file_digest = models.CharField(_("File's checksum"), max_length=64, blank=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Appraiser's report"), _("Appraisers' reports")
        constraints = one_per("fund", "subject", "valued_on", "appraiser")
        ordering = ["-valued_on"]

    def __str__(self) -> str:
        return str(_("Appraiser's report as of {date}")).format(date=day(self.valued_on))

    @classmethod
    def shown_to_depositary(cls, user: Any) -> Q:
        """Those that were at hand for an approved NAV."""
        navs: Any = apps.get_model("nav", "Nav")
        later = navs.objects.for_user(user).filter(fund=OuterRef("fund"), date__gte=OuterRef("received_on"))
        entered = cls.history.filter(id=OuterRef(OuterRef("pk")), history_date__lte=OuterRef("approved_at"))
        return Q(Exists(later.filter(Exists(entered))))

    def clean(self) -> None:
        if self.subject and not Security.objects.filter(code=self.subject).exists():
            contract = Contract.objects.filter(fund=self.fund_id, code=self.subject).first()
            if contract is None:
                raise ValidationError({"subject": _("No security, and no contract of this fund, has this code.")})
            if contract.kind not in _APPRAISED and (not contract.in_kind or contract.security_id):
                raise ValidationError(
                    {
                        "subject": _(
                            "Of contracts, only property, the fund's own lease and a debt in kind are appraised."
                        )
                    }
                )
        if self.valued_on and self.received_on and self.received_on < self.valued_on:
            raise ValidationError({"received_on": _("A report cannot be received before its valuation date.")})


class Analogue(OfFund):
    table, key, writers = "analogues", ("fund", "security", "analogue", "since"), ACCOUNTING | RISK

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    analogue = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Analogue"))
    since = Day(_("First day of use"), null=True, blank=True)
    until = Day(_("Last day of use"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Analogue"), _("Analogues")
        constraints = one_per("fund", "security", "analogue", "since")
        ordering = ["security_id", "-since", "id"]

    def __str__(self) -> str:
        return str(self.analogue)

    def clean(self) -> None:
        if self.since and self.until and self.until < self.since:
            raise ValidationError({"until": _("The last day is before the first.")})
        if not self.security_id or not self.analogue_id:
            return
        if self.security.kind not in SCHEDULED:
            raise ValidationError({"security": _("This must be a debt security.")})
        if self.analogue == self.security:
            raise ValidationError({"analogue": _("A security cannot refer to itself.")})
        if self.analogue.kind != SecurityKind.BOND or self.analogue.currency != self.security.currency:
            raise ValidationError({"analogue": _("An analogue is a bond in the same currency.")})
