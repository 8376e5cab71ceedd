"""Fee terms."""

from django.core.validators import MaxValueValidator
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import Recipient
from funds.models.funds import OfFund
from navsite.facts.base import one_per
from navsite.facts.fields import ChoiceOf, Day, Money, Number, not_negative
from navsite.text import day


class FeeRate(OfFund):
    table, key, affects_from = "fee_rates", ("fund", "recipient", "date"), "date"

    recipient = ChoiceOf(Recipient, _("Recipient"))
    date = Day(_("Date"))
    rate = Number(_("Rate, % a year"), validators=[not_negative, MaxValueValidator(100)])
    annual_cap = Money(_("Cap for a year, RUB"), null=True, blank=True, validators=[not_negative])

    class Meta:
        verbose_name, verbose_name_plural = _("Fee rate"), _("Fee rates")
        constraints = one_per("fund", "recipient", "date")
        ordering = ["fund_id", "-date"]

    def __str__(self) -> str:
        return f"{self.get_recipient_display()} {day(self.date)}"
