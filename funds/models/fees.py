"""Fee terms and caps."""

from django.core.validators import MaxValueValidator
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import CapKind, FeePeriod, Recipient
from funds.models.funds import OfFund
from navsite.facts.base import one_per
from navsite.facts.fields import ChoiceOf, Day, Money, Number, not_negative, positive
from navsite.text import day

_PER_CENT = [not_negative, MaxValueValidator(100)]


class Term(OfFund):
    """What a recipient is paid from a date, until its next row."""

    key, affects_from = ("fund", "recipient", "date"), "date"

    recipient = ChoiceOf(Recipient, _("Recipient"))
    date = Day(_("In force from"))

    class Meta:
        abstract = True
        constraints = one_per("fund", "recipient", "date")
        ordering = ["fund_id", "-date", "recipient"]

    def __str__(self) -> str:
        return f"{self.get_recipient_display()} {day(self.date)}"


class FeeRate(Term):
    table = "fee_rates"

    rate = Number(_("Rate, % a year"), validators=_PER_CENT, help_text=_("Of average annual NAV. Zero ends the fee."))
    annual_cap = Money(_("Cap for a year, RUB"), null=True, blank=True, validators=[not_negative])

    class Meta(Term.Meta):
        verbose_name, verbose_name_plural = _("Fee rate"), _("Fee rates")


class FixedFee(Term):
    table = "fixed_fees"

    amount = Money(_("Fee for the period, RUB"), validators=[not_negative], help_text=_("Zero ends the fee."))
    period = ChoiceOf(FeePeriod, _("Billing period"))

    class Meta(Term.Meta):
        verbose_name, verbose_name_plural = _("Fixed fee"), _("Fixed fees")


class PerformanceFee(OfFund):
    table, key, affects_from = "performance_fees", ("fund", "period_end"), "period_end"

    period_end = Day(_("Last day of the period"), help_text=_("The fee is recognised in the following month."))
    amount = Money(_("Amount, RUB"), validators=[positive])

    class Meta:
        verbose_name, verbose_name_plural = _("Performance fee"), _("Performance fees")
        constraints = one_per("fund", "period_end")
        ordering = ["fund_id", "-period_end"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.period_end)}"


class FeeCap(OfFund):
    table, key, affects_from = "fee_caps", ("fund", "kind", "date"), "date"

    kind = ChoiceOf(CapKind, _("What is capped"))
    date = Day(_("In force from"))
    rate = Number(_("Cap, % of average annual NAV"), validators=_PER_CENT)

    class Meta:
        verbose_name, verbose_name_plural = _("Cap on fees or expenses"), _("Caps on fees and expenses")
        constraints = one_per("fund", "kind", "date")
        ordering = ["fund_id", "-date", "kind"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {day(self.date)}"
