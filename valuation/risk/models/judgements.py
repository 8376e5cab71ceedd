"""Professional judgements, and the files attached to them."""

import datetime as dt
from typing import Any, NamedTuple

import pgtrigger
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import BILLS, SecurityKind
from funds.models import Account, Contract, Counterparty, Fund, Operation, Security
from funds.models.funds import check_same_fund
from funds.rules.credit.signs import Sign
from funds.rules.ratings import GRADES
from navsite.facts.fields import ChoiceOf, Day, Number, not_negative
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, COMMITTEE, RISK
from valuation.engine.facts.risk import JudgementKind
from valuation.risk.models.decided import Decided, Decision, four_eyes


class Shape(NamedTuple):
    needs: tuple[str, ...]
    allows: tuple[str, ...] = ()


_K = JudgementKind
SUBJECTS = ("contract", "account", "security", "counterparty")
SHAPES = {
    _K.REVIEW: Shape((), ("counterparty", "sign")),
    _K.ADD_SIGN: Shape(("counterparty", "sign")),
    _K.DISMISS_SIGN: Shape(("counterparty", "sign"), ("contract",)),
    _K.CURE_SIGN: Shape(("counterparty", "sign")),
    _K.EXPECTED_TERM: Shape(("contract", "day")),
    _K.MARKET_INACTIVE: Shape(("security",)),
    _K.RIGHTS_LOST: Shape(("security",)),
    _K.HELD_TO_MATURITY: Shape(("security",)),
    _K.AVAILABLE_FOR_SALE: Shape(("security",)),
    _K.LOSS_FROM_QUOTE: Shape(("counterparty", "security")),
    _K.INTERNAL_RATING: Shape(("counterparty", "grade")),
    _K.EXPERT_PRICE: Shape(("security", "value")),
    _K.INCOME_UNLIKELY: Shape((), ("security", "contract")),
    _K.PROVISION: Shape(("value",), (*SUBJECTS, "day")),
}
_PARTICULARS = (*SUBJECTS, "sign", "grade", "value", "day")
#: Kinds that go on record and change no value.
FOR_THE_RECORD = (_K.REVIEW, _K.INTERNAL_RATING)


def _optional(model: type[models.Model], label: Any, **more: Any) -> "models.ForeignKey[Any, Any]":
    return models.ForeignKey(model, models.PROTECT, "+", null=True, blank=True, verbose_name=label, **more)


class Judgement(Decided):
    writers, affects_from, filled_on_decision = ACCOUNTING | RISK | COMMITTEE, "starts_on", ("effect",)

    kind = ChoiceOf(JudgementKind, _("Kind"))
    fund = _optional(Fund, _("Fund"), help_text=_("If blank, it holds in every fund."))
    counterparty = _optional(Counterparty, _("Counterparty"))
    security = _optional(Security, _("Security"))
    contract = _optional(Contract, _("Contract"))
    account = _optional(Account, _("Account"))
    sign = ChoiceOf(Sign, _("Sign"), blank=True)
    grade = models.CharField(_("Internal rating"), max_length=4, blank=True, choices=[(each, each) for each in GRADES])
    value = Number(
        _("Price or provision"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("A clean price as the security is quoted, or a provision in per cent of the value."),
    )
    day = Day(
        _("Date of the payment"),
        null=True,
        blank=True,
        help_text=_("When it is expected; or for a provision, when the security's unpaid income fell due."),
    )
    starts_on = Day(_("In force from"))
    ends_on = Day(_("In force through"), null=True, blank=True)
    grounds = models.TextField(_("Grounds"), help_text=_("The facts that call for a judgement."))
    reasoning = models.TextField(_("Reasoning and conclusion"))
    sources = models.TextField(_("Sources of information"))
    supersedes = models.ForeignKey(
        "self", models.PROTECT, "successors", null=True, editable=False, verbose_name=_("Supersedes")
    )
    #: What it did to each fund's NAV, as the approver saw it.
    effect = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Professional judgement"), _("Professional judgements")
        constraints = [
            *four_eyes(),
            models.UniqueConstraint(fields=["supersedes"], condition=Q(state="approved"), name="risk_one_successor"),
        ]
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(_("Judgement No. {number}")).format(number=self.pk)

    @property
    def subject(self) -> Any:
        return next(filter(None, (getattr(self, name) for name in SUBJECTS)), None)

    @property
    def moves_navs(self) -> bool:
        return self.kind not in FOR_THE_RECORD or bool(self.supersedes_id)

    @property
    def successor(self) -> "Judgement | None":
        return self.successors.filter(state=Decision.APPROVED).first()

    @classmethod
    def in_force(cls, fund: Fund, date: dt.date) -> "models.QuerySet[Any]":
        replaced = cls.objects.filter(state=Decision.APPROVED, starts_on__lte=date, supersedes__isnull=False)
        started = cls.applying_to(fund).filter(Q(ends_on=None) | Q(ends_on__gte=date), starts_on__lte=date)
        return started.exclude(pk__in=replaced.values("supersedes"))

    @classmethod
    def shown_to_depositary(cls, user: User) -> Q:
        """Those that were in force for one of its approved NAVs, about something that the fund had by then."""
        navs = apps.get_model("nav", "Nav").objects.for_user(user)
        applied = navs.filter(
            approved_at__gte=OuterRef("decided_at"),
            date__gte=OuterRef("starts_on"),
            date__lte=Coalesce(OuterRef("ends_on"), "date"),
        )
        in_its_fund = Exists(applied.filter(Q(fund=OuterRef("fund")) | Q(fund__parent=OuterRef("fund"))))

        def reached(model: type[Operation | Contract], day: str) -> Any:
            later = navs.filter(fund=OuterRef("fund"), date__gte=OuterRef(day))
            return model.objects.filter(Exists(later), fund__in=user.fund_ids)

        held, begun = reached(Operation, "date").exclude(security=None), reached(Contract, "start")
        pledged = apps.get_model("risk", "Collateral").objects.filter(fund__in=user.fund_ids)
        about = Q(contract__in=begun) | Q(contract=None, security=None, counterparty=None)
        about |= Q(security__in=held.values("security")) | Q(security__in=begun.values("security"))
        about |= Q(security__in=pledged.values("security"))
        for rows, references in (
            (held, ("security__issuer", "security__guarantor", "security__issuer__spv_of", "counterparty")),
            (begun, ("counterparty", "counterparty__spv_of")),
            (pledged, ("provider",)),
            (Account.objects.filter(fund__in=user.fund_ids), ("counterparty",)),
        ):
            for reference in references:
                about |= Q(counterparty__in=rows.values(reference))
        behind = Q(in_its_fund) | (Q(fund=None) & Q(Exists(applied)))
        return Q(state=Decision.APPROVED) & ~Q(kind__in=FOR_THE_RECORD) & behind & about

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        shape = SHAPES[JudgementKind(kind)]
        return ["fund", "ends_on", *shape.needs, *shape.allows]

    def _given(self, name: str) -> bool:
        return self.serializable_value(name) not in (None, "")

    def clean(self) -> None:
        if self.kind not in SHAPES:
            return
        taken, errors = self.fields_of_kind(self.kind), {}
        for name in _PARTICULARS:
            if self._given(name) and name not in taken:
                errors[name] = _("This kind of judgement does not take it.")
            elif not self._given(name) and name in SHAPES[self.kind].needs:
                errors[name] = _("This kind of judgement needs it.")
        if errors:
            raise ValidationError(errors)
        if not self.fund_id and (owned := self.contract or self.account):
            self.fund_id = owned.fund_id
        check_same_fund(self)
        self._check_dates()
        self._check_subject()

    def _check_dates(self) -> None:
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            raise ValidationError({"ends_on": _("The end is before the start.")})
        if earlier := self.supersedes:
            if earlier.fund_id != self.fund_id:
                raise ValidationError({"fund": _("It must hold in the same funds as the judgement it supersedes.")})
            if self.starts_on and self.starts_on < earlier.starts_on:
                raise ValidationError({"starts_on": _("It cannot start before the judgement it supersedes.")})

    def _check_subject(self) -> None:
        if self.kind == _K.PROVISION:
            if sum(map(self._given, SUBJECTS)) != 1:
                raise ValidationError(_("A provision names one thing: an asset, or a counterparty for all its assets."))
            if self.value and self.value > 100:
                raise ValidationError({"value": _("A provision is at most 100%.")})
            if self.day and not self.security_id:
                raise ValidationError({"day": _("Only a provision for a security's income takes a date.")})
        if self.kind == _K.INCOME_UNLIKELY and sum(map(self._given, SUBJECTS)) != 1:
            raise ValidationError(_("Name either the security or the contract whose income is unlikely."))
        needs_bond = self.kind in (_K.HELD_TO_MATURITY, _K.LOSS_FROM_QUOTE)
        if needs_bond and self.security.kind not in (SecurityKind.BOND, *BILLS):
            raise ValidationError({"security": _("This must be a debt security.")})
        if self.kind == _K.EXPECTED_TERM and self.contract.end:
            raise ValidationError({"contract": _("This contract states its own end.")})
        waiver = self.kind == _K.DISMISS_SIGN and self.contract
        if waiver and (self.sign != Sign.OVERDUE or self.contract.counterparty_id != self.counterparty_id):
            raise ValidationError(
                {"contract": _("A contract is named only to excuse this counterparty's delay on it.")}
            )


@pgtrigger.register(
    pgtrigger.Trigger(
        name="only_in_drafts",
        when=pgtrigger.Before,
        operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
        func="IF EXISTS (SELECT FROM risk_judgement WHERE id IN (OLD.judgement_id, NEW.judgement_id) "
        "AND state <> 'draft') THEN RAISE EXCEPTION 'The files of a submitted judgement cannot change'; END IF; "
        "RETURN COALESCE(NEW, OLD);",
    )
)
class Attachment(Guarded):
    """The file itself is in the archive, under its digest."""

    fund_path = "judgement__fund"

    judgement = models.ForeignKey(Judgement, models.CASCADE, "attachments", verbose_name=_("Professional judgement"))
    name = models.CharField(_("File name"), max_length=255)
    size = models.PositiveIntegerField(_("Size, bytes"))
    digest = models.CharField(_("SHA-256"), max_length=64)

    class Meta:
        verbose_name, verbose_name_plural = _("Attachment"), _("Attachments")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visible_to(cls, user: User) -> Q:
        return Q(judgement__in=Judgement.objects.for_user(user))
