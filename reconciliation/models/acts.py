"""Acts, and what happens to them. An act's text is fixed when it is drawn up."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from funds.rules.closing import ActKind, ActRule, ClosingRules
from navsite.facts.fields import ChoiceOf, Day
from navsite.facts.guards import append_only
from navsite.people.access import GuardedQuerySet
from navsite.text import N_, NBSP, Labelled
from reconciliation.models.comparisons import Comparison
from reconciliation.models.messages import Party
from reconciliation.models.shared import Shared
from valuation.nav.models import Nav


class DocumentKind(Labelled):
    """The rulebook's acts, and the one for a day with no difference."""

    AGREEMENT = "agreement", N_("Act of reconciliation of NAV")
    REMOVED = ActKind.REMOVED.value, ActKind.REMOVED.source_label
    DEVIATION = ActKind.DEVIATION.value, ActKind.DEVIATION.source_label
    UNRESOLVED = ActKind.UNRESOLVED.value, ActKind.UNRESOLVED.source_label
    PROTOCOL = ActKind.PROTOCOL.value, ActKind.PROTOCOL.source_label

    def rule_in(self, rules: ClosingRules) -> ActRule | None:
        return next((rule for rule in rules.acts if rule.kind.value == self), None)

    def title_in(self, rules: ClosingRules) -> str:
        rule = self.rule_in(rules)
        return (rule and rule.title) or self.label

    @property
    def unsettled(self) -> bool:
        return self in (DocumentKind.UNRESOLVED, DocumentKind.PROTOCOL)

    @property
    def concerns_an_error(self) -> bool:
        return self in (DocumentKind.REMOVED, DocumentKind.DEVIATION)

    @property
    def signers(self) -> list[Party]:
        """On an agreed NAV the manager's approval already speaks for it."""
        return [Party.DEPOSITARY] if self is DocumentKind.AGREEMENT else list(Party)


class ActState(Labelled):
    AWAITING = "awaiting", N_("Awaiting signatures")
    SIGNED = "signed", N_("Act is signed")
    WITHDRAWN = "withdrawn", N_("Act is withdrawn")


@append_only
class Act(Shared):
    fund_path = "fund"

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    date = Day(_("NAV date"))
    kind = ChoiceOf(DocumentKind, _("Kind"))
    #: Acts are numbered by fund and year.
    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()
    nav = models.ForeignKey(Nav, models.PROTECT, "+")
    #: The NAV's latest comparison when the act was drawn up.
    comparison = models.ForeignKey(Comparison, models.PROTECT, "+", null=True)
    notify_by = Day(_("Notify the Bank of Russia by"), null=True)
    #: In its author's words.
    causes = models.TextField(blank=True)
    measures = models.TextField(blank=True)
    #: The text as printing blocks, the PDF made from them, and that file's SHA-256.
    document = models.JSONField()
    pdf = models.BinaryField()
    digest = models.CharField(_("Hash of the document (SHA-256)"), max_length=64)

    class Meta:
        verbose_name, verbose_name_plural = _("Act"), _("Acts")
        constraints = [models.UniqueConstraint(fields=["fund", "year", "serial"], name="act_number")]
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.kind.label} №{NBSP}{self.number}"

    @classmethod
    def in_force(cls) -> GuardedQuerySet:
        return cls.objects.filter(withdrawal=None).defer("pdf", "document")

    @property
    def number(self) -> str:
        return f"{self.fund.code}-{self.year}-{self.serial}"

    @property
    def awaited(self) -> list[Party]:
        """Who has yet to sign."""
        signed = {signature.party for signature in self.signatures.all()}
        return [] if hasattr(self, "withdrawal") else [party for party in self.kind.signers if party not in signed]

    @property
    def state(self) -> ActState:
        if hasattr(self, "withdrawal"):
            return ActState.WITHDRAWN
        return ActState.AWAITING if self.awaited else ActState.SIGNED


@append_only
class Signature(Shared):
    """A person, a time and the hash of what they signed."""

    fund_path = "act__fund"

    act = models.ForeignKey(Act, models.PROTECT, "signatures", db_index=False)
    party = ChoiceOf(Party)
    #: As they were called then.
    signer = models.TextField()
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["act", "party"], name="one_signature_a_party")]
        ordering = ["id"]


@append_only
class Withdrawal(Shared):
    fund_path = "act__fund"

    act = models.OneToOneField(Act, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()


@append_only
class BankNotice(Shared):
    """The record that the Bank of Russia was told. The product does not send the notice."""

    fund_path = "act__fund"

    act = models.ForeignKey(Act, models.PROTECT, "notices")
    sent_on = Day()
    reference = models.CharField(max_length=200)

    class Meta:
        ordering = ["id"]
