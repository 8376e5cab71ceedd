"""Securities, their schedules, corporate actions and dividends."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import Count, F, Max, Q, Sum
from django.db.models.functions import Greatest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import BILLS, Accrual, ActionKind, BondClass, BondEventKind, SecurityKind
from funds.models.parties import COUNTRY, Counterparty
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Code, Currency, Day, Number, not_negative, positive
from navsite.text import Refusal, day

_ISSUED = "issue_date issue_size listing_level ineligible registration_number type_code"
_PLACEMENT = "placement_price placement_ends_on"
_PLACED = f"{_ISSUED} main_issue {_PLACEMENT}"
_DEBT = "face_value guarantor accrual"
_DERIVATIVE = "underlying multiplier expires_on deliverable unmargined"
_FIELDS_OF_KIND = {
    SecurityKind.SHARE: f"{_PLACED} face_value preferred",
    SecurityKind.RECEIPT: f"{_PLACED} underlying multiplier",
    SecurityKind.FUND_UNIT: _PLACED,
    SecurityKind.MORTGAGE_CERTIFICATE: f"{_PLACED} face_value guarantor",
    SecurityKind.BOND: f"{_PLACED} {_DEBT} indexed perpetual risk_country subordinated bond_class",
    SecurityKind.BILL: f"{_ISSUED} {_PLACEMENT} {_DEBT}",
    SecurityKind.DEPOSIT_CERTIFICATE: "issue_date face_value accrual ineligible registration_number type_code",
    SecurityKind.STAKE: "face_value ineligible",
    SecurityKind.FUTURE: _DERIVATIVE,
    SecurityKind.OPTION: _DERIVATIVE,
}
#: The kinds that can have a schedule of payments.
SCHEDULED = (SecurityKind.BOND, *BILLS, SecurityKind.MORTGAGE_CERTIFICATE)

_SHARING = (ActionKind.DIVISION, ActionKind.SPIN_OFF)
#: Refused on a kind that does not take them. The rest only describe a security.
_BY_KIND = (
    f"guarantor accrual indexed perpetual preferred subordinated bond_class main_issue {_PLACEMENT} {_DERIVATIVE}"
).split()
_DEBTS = (SecurityKind.BOND, *BILLS)
_DERIVATIVES = [kind for kind in SecurityKind if kind.derivative]


def _check_sellers(securities: set[int]) -> None:
    from funds.journal import check_sellers_of  # the journal is built on these models
    from funds.models.operations import portfolio_securities_changed

    if securities:
        portfolio_securities_changed.send(Security, securities=securities)
        check_sellers_of(securities)


class Security(Edited):
    table, key = "securities", ("code",)
    new_matters_if = "false"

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
    indexed = models.BooleanField(_("The face is indexed"), default=False, blank=True)
    perpetual = models.BooleanField(_("Perpetual bond"), default=False, blank=True)
    venues = models.CharField(
        _("Listed on"),
        max_length=200,
        blank=True,
        validators=[RegexValidator(r"^[A-Za-z0-9_.&,; -]+\Z", _("Use Latin letters and digits, as in MOEX."))],
        help_text=_("Exchanges' codes, such as MOEX LSE. A quote or a listing level also makes it listed."),
    )
    risk_country = models.CharField(
        _("Country of risk"), max_length=2, blank=True, validators=[COUNTRY], help_text=_("If blank, the issuer's.")
    )
    preferred = models.BooleanField(_("Preferred share"), default=False, blank=True)
    subordinated = models.BooleanField(_("Subordinated bond"), default=False, blank=True)
    ineligible = models.BooleanField(_("Not eligible for pension reserves"), default=False, blank=True)
    main_issue = models.ForeignKey(
        "self", models.PROTECT, "+", null=True, blank=True, verbose_name=_("Main issue, if this one is additional")
    )
    underlying = models.ForeignKey(
        "self", models.PROTECT, "+", null=True, blank=True, verbose_name=_("Underlying security")
    )
    multiplier = Number(
        _("Multiplier"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("Pieces in one receipt, or money in one point of a derivative's price. If blank, 1."),
    )
    expires_on = Day(_("Date of expiry"), null=True, blank=True)
    deliverable = models.BooleanField(_("Deliverable contract"), default=False, blank=True)
    unmargined = models.BooleanField(
        _("No daily variation margin"),
        default=False,
        blank=True,
        help_text=_("Such as an option whose premium is paid when it is bought."),
    )
    placement_price = Number(
        _("Placement price"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("A bond's is in per cent of face. If blank, what the fund paid at the placement."),
    )
    placement_ends_on = Day(
        _("Last day of the placement"),
        null=True,
        blank=True,
        help_text=_("If blank, a purchase soon after the issue date counts if it was made at the placement price."),
    )
    registration_number = models.CharField(
        _("Registration number"), max_length=100, blank=True, help_text=_("Of the issue, or of a fund's rules.")
    )
    type_code = models.CharField(_("Type in the Bank of Russia's classification"), max_length=20, blank=True)
    bond_class = ChoiceOf(BondClass, _("Class of bond in reports"), blank=True)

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

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        traded = "" if kind == SecurityKind.STAKE else "isin ticker venues"
        return f"{traded} {_FIELDS_OF_KIND[SecurityKind(kind)]}".split()

    def clean(self) -> None:
        from stdnum import isin

        self.venues = " ".join(re.findall(r"[^\s,;]+", self.venues.upper()))
        if errors := dict(self._misfits()):
            raise ValidationError(errors)
        for name in ("main_issue", "underlying"):
            if (other := getattr(self, name)) and other.code == self.code:
                raise ValidationError({name: _("A security cannot refer to itself.")})
        if self.main_issue and (self.main_issue.kind, self.main_issue.currency) != (self.kind, self.currency):
            raise ValidationError({"main_issue": _("An additional issue has its main issue's kind and currency.")})
        if (
            self.kind == SecurityKind.DEPOSIT_CERTIFICATE
            and self.issuer_id
            and self.issuer.kind != CounterpartyKind.BANK
        ):
            raise ValidationError({"issuer": _("Only a bank issues certificates of deposit.")})
        if not self.issue_date and (self.placement_price or self.placement_ends_on):
            raise ValidationError({"issue_date": _("A placement runs from the issue date, so enter that too.")})
        if self.issue_date and self.placement_ends_on and self.placement_ends_on < self.issue_date:
            raise ValidationError({"placement_ends_on": _("The end is before the start.")})
        if self.isin:
            if not isin.is_valid(self.isin):
                raise ValidationError({"isin": _("An ISIN has 12 characters, and its check digit must agree.")})
            self.isin = isin.compact(self.isin)

    def _misfits(self) -> Iterator[tuple[str, Any]]:
        taken = self.fields_of_kind(self.kind) if self.kind in _FIELDS_OF_KIND else _BY_KIND
        for name in _BY_KIND:
            if name not in taken and self.serializable_value(name):
                yield name, _("This kind of security does not take it.")
        if self.kind == SecurityKind.RECEIPT and self.multiplier and not self.underlying_id:
            yield "underlying", _("Name the security of which the receipt holds this many.")
        if self.pk and self.kind not in SCHEDULED and BondEvent.objects.filter(security=self.pk).exists():
            yield "kind", _("Only a bond, a bill or a certificate has a schedule.")


class BondEvent(Edited):
    table, key = "bond_events", ("security", "date", "kind")

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    date = Day(_("Date"))
    kind = ChoiceOf(BondEventKind, _("Kind"))
    amount = Number(_("Amount per bond"), null=True, blank=True, validators=[not_negative])
    rate = Number(_("Rate, % a year"), null=True, blank=True, validators=[not_negative])
    price = Number(
        _("Price, % of face"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("What a redemption or an offer pays for the face that it repays. If blank, 100."),
    )
    fixed_on = Day(
        _("Coupon fixed on"),
        null=True,
        blank=True,
        help_text=_("When a floating coupon became known. It is filled in when a blank coupon gets its figure."),
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Bond payment"), _("Bond schedules")
        constraints = one_per("security", "date", "kind")
        ordering = ["security_id", "date", "kind"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {day(self.date)}"

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        own = {BondEventKind.COUPON: ["amount", "rate", "fixed_on"], BondEventKind.REDEMPTION: ["amount", "price"]}
        return own.get(BondEventKind(kind), ["price"])

    def clean(self) -> None:
        if not self.security_id:
            return
        if self.security.kind not in SCHEDULED:
            raise ValidationError({"security": _("Only a bond, a bill or a certificate has a schedule.")})
        if self.date and self.security.issue_date and self.date <= self.security.issue_date:
            raise ValidationError({"date": _("A payment must come after the issue date.")})
        if self.kind == BondEventKind.COUPON and self.price is not None:
            raise ValidationError({"price": _("Only a redemption or an offer has a price.")})
        if self.kind != BondEventKind.COUPON and self.rate:
            raise ValidationError({"rate": _("Only a coupon has a rate.")})
        fixed = self.kind == BondEventKind.COUPON and (self.amount is not None or self.rate is not None)
        if self.fixed_on and not fixed:
            raise ValidationError({"fixed_on": _("Only a coupon with an amount or a rate has this date.")})
        if self.fixed_on and self.date and self.fixed_on > self.date:
            raise ValidationError({"fixed_on": _("A coupon is fixed by the day on which it is due.")})
        if fixed and self.pk and not self.fixed_on:
            self.fixed_on = self._just_fixed_on()

    def _just_fixed_on(self) -> dt.date | None:
        """A coupon that was stored blank is known from today, or from its period's start if that has come."""
        coupons = BondEvent.objects.filter(security=self.security_id, kind=BondEventKind.COUPON)
        if not coupons.filter(pk=self.pk, amount=None, rate=None).exists():
            return None
        start = coupons.filter(date__lt=self.date).aggregate(last=Max("date"))["last"]
        return start and min(start, timezone.localdate())

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        redeemed = {row.security_id for row in rows if row.kind == BondEventKind.REDEMPTION}
        sums = (
            cls.objects.filter(security__in=redeemed, kind=BondEventKind.REDEMPTION)
            .values_list("security__code", "security__face_value")
            .annotate(repaid=Sum("amount"))
            .filter(repaid__gt=F("security__face_value"), security__indexed=False)
        )
        for code, face, repaid in sums.order_by("security__code")[:1]:
            raise Refusal(
                "The redemptions of {security} add up to {repaid:n}, more than its face of {face:n}.",
                security=code,
                repaid=repaid,
                face=face,
            )
        _check_sellers(redeemed)


class CorporateAction(Edited):
    table, key, affects_from = "corporate_actions", ("security", "date", "new_security"), "date"

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    date = Day(_("Date"), help_text=_("The first day on which the new pieces are held."))
    kind = ChoiceOf(ActionKind, _("Kind"))
    old_quantity = Number(_("For every, old pieces"), validators=[positive])
    new_quantity = Number(_("Given, new pieces"), validators=[positive])
    new_security = models.ForeignKey(
        Security,
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        verbose_name=_("New security"),
        help_text=_("If blank, the same security."),
    )
    share = Number(_("Assets passed on, %"), null=True, blank=True, validators=[positive, MaxValueValidator(100)])

    class Meta:
        verbose_name, verbose_name_plural = _("Corporate action"), _("Corporate actions")
        constraints = one_per("security", "date", "new_security")
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.security}, {day(self.date)}"

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        return ["new_security", "share"] if kind in _SHARING else ["new_security"]

    def clean(self) -> None:
        if errors := dict(self._faults()):
            raise ValidationError(errors)

    def _faults(self) -> Iterator[tuple[str, Any]]:
        if self.new_security_id and self.new_security_id == self.security_id:
            yield "new_security", _("Leave it blank if the security stays the same.")
        if not self.new_security_id and self.kind in (ActionKind.CONVERSION, ActionKind.MERGER, *_SHARING):
            yield "new_security", _("This kind of corporate action needs it.")
        if self.kind and (self.share is None) == (self.kind in _SHARING):
            yield "share", _("A division or a spin-off needs this share, and no other kind takes it.")
        for name in ("security", "new_security"):
            if self.serializable_value(name) and getattr(self, name).kind in _DERIVATIVES:
                yield name, _("A derivative has no corporate actions or dividends.")
        if self.security_id and not self.new_security_id and self.security.kind in _DEBTS:
            yield "new_security", _("A debt security keeps its face, so name the one that it turns into.")
        if self.old_quantity and self.new_quantity:
            if self.kind == ActionKind.SPLIT and self.new_quantity <= self.old_quantity:
                yield "new_quantity", _("A split gives more pieces than it takes.")
            if self.kind == ActionKind.CONSOLIDATION and self.new_quantity >= self.old_quantity:
                yield "new_quantity", _("A consolidation gives fewer pieces than it takes.")

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        old = {row.security_id for row in rows}
        shares = cls.objects.filter(security__in=old).values_list("security__code", "date").annotate(all=Sum("share"))
        for code, date, _all in shares.filter(all__gt=100).order_by("date")[:1]:
            raise Refusal("More than all the assets of {security} would pass on {day:date}.", security=code, day=date)
        ending = cls.objects.filter(security__in=old, kind__in=[kind for kind in ActionKind if not kind.keeps_old])
        counts = ending.values_list("security__code", "date").annotate(all=Count("pk"), shared=Count("share"))
        for code, date, *_counts in counts.filter(all__gt=Greatest("shared", 1)).order_by("date")[:1]:
            raise Refusal(
                "{security} would be exchanged twice on {day:date}, each time for its whole value. "
                "Enter a division, with each new security's share.",
                security=code,
                day=date,
            )
        _check_sellers(old | {row.new_security_id for row in rows if row.new_security_id})


class Dividend(Edited):
    table, key = "dividends", ("security", "record_date")

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    record_date = Day(_("Record date"))
    amount = Number(_("Amount per share"), validators=[positive])
    currency = Currency(_("Currency"))
    declared_on = Day(_("Declared on"), null=True, blank=True)
    tax = Number(_("Tax withheld, %"), null=True, blank=True, validators=[not_negative, MaxValueValidator(100)])
    ex_date = Day(_("Ex-dividend date"), null=True, blank=True)
    fee = Number(
        _("Fees withheld per piece"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("In the dividend's currency: what a receipt's depositary bank or a paying agent keeps."),
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Dividend"), _("Dividends")
        constraints = one_per("security", "record_date")
        ordering = ["-record_date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.record_date)}"

    def clean(self) -> None:
        if self.security_id and self.security.kind in _DERIVATIVES:
            raise ValidationError({"security": _("A derivative has no corporate actions or dividends.")})
        if self.fee and self.amount and self.fee > self.amount * (100 - (self.tax or 0)) / 100:
            raise ValidationError({"fee": _("The fees are more than the dividend after tax.")})
