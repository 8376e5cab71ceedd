"""Ratings, credit events, statements, collateral, judgements and the special-control list."""

from typing import Any

from django.db.models import Q, QuerySet

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import SecurityKind
from funds.models import Counterparty, Security
from funds.rules.credit.model import CreditModel
from funds.rules.ratings import WITHDRAWN
from navsite.facts.records import records
from valuation.engine.credit.spreads import price_days
from valuation.engine.facts import market, risk
from valuation.market.models import DefaultRate, GCurve, IndexValue, Quote, Rating
from valuation.nav.gather.books import RATES_DAYS_BACK
from valuation.nav.gather.scope import Scope
from valuation.risk.models import Analogue, Collateral, ControlEntry, CreditEvent, FinancialStatement, Judgement
from valuation.risk.models.decided import Decision
from valuation.risk.models.judgements import FOR_THE_RECORD
from valuation.risk.models.special_control import IndividualCalculation


def _judgements(scope: Scope) -> QuerySet[Any]:
    return Judgement.in_force(scope.fund, scope.date).exclude(kind__in=FOR_THE_RECORD)


def _unrated(scope: Scope, model: CreditModel, parties: set[int]) -> set[int]:
    codes = dict(Counterparty.objects.filter(pk__in=parties).values_list("code", "pk"))
    ratings = scope.known(Rating).filter(subject__in=codes, agency__in=model.rated.agencies)
    latest = ratings.order_by("subject", "agency", "-date").distinct("subject", "agency")
    return parties - {codes[code] for code, rating in latest.values_list("subject", "rating") if rating != WITHDRAWN}


def _telling_bonds(scope: Scope, model: CreditModel, parties: set[int]) -> set[int]:
    """Bonds that the fund need not hold: those whose prices give a PD or a loss."""
    quoting = _judgements(scope).filter(kind=risk.JudgementKind.LOSS_FROM_QUOTE, counterparty__in=parties)
    found = set(quoting.values_list("security", flat=True))
    if model.implied:
        issued = Security.objects.filter(issuer__in=_unrated(scope, model, parties), kind=SecurityKind.BOND)
        quoted = scope.known(Quote, price_days(model)).filter(security__in=issued)
        found.update(quoted.order_by().values_list("security", flat=True).distinct())
    return found


def _issuers(scope: Scope) -> set[int]:
    return set(Security.objects.filter(pk__in=scope.securities).values_list("issuer", flat=True))


def widen(scope: Scope) -> None:
    scope.counterparties |= scope.ids(Collateral, "provider", "backs")
    scope.securities |= scope.ids(Collateral, "security")
    if (model := scope.rules.credit.model) is None:
        return
    parties = scope.counterparties | _issuers(scope)
    scope.securities |= _telling_bonds(scope, model, parties)
    own = Counterparty.objects.filter(pk__in=parties)
    related = Q(group__in=own.exclude(group="").values("group")) | Q(pk__in=own.values("spv_of"))
    related |= Q(kind=CounterpartyKind.STATE, country="RU", code__in=scope.known(Rating).values("subject"))
    scope.counterparties |= set(Counterparty.objects.filter(related).values_list("pk", flat=True))


def _special_control(scope: Scope) -> tuple[risk.SpecialControl, ...]:
    entries = ControlEntry.listed(scope.fund, scope.date).filter(security__in=scope.securities)
    made = IndividualCalculation.objects.filter(
        entry__in=entries, state=Decision.APPROVED, calculated_on__lte=scope.date
    )
    latest = {
        entry: figures
        for entry, *figures in made.order_by("calculated_on", "pk").values_list("entry", "calculated_on", "price")
    }
    listed = entries.order_by("security__code", "pk").values_list("pk", "security__code", "listed_on")
    return tuple(risk.SpecialControl(code, since, *latest.get(pk, ())) for pk, code, since in listed)


def _spreads(scope: Scope, model: CreditModel) -> dict[str, Any]:
    """The prices of those bonds, and of their analogues; and what their spreads are measured against."""
    if not (bonds := _telling_bonds(scope, model, scope.counterparties) & scope.securities):
        return {}
    bonds.update(scope.known(Analogue).filter(security__in=bonds).values_list("analogue", flat=True))
    days, codes = price_days(model), [row.index for row in model.implied.indices] if model.implied else []
    return {
        "quotes": records(scope.known(Quote, days).filter(security__in=bonds), market.Quote),
        "gcurve": records(scope.known(GCurve, days + RATES_DAYS_BACK), market.GCurve),
        "indices": records(scope.known(IndexValue, RATES_DAYS_BACK).filter(code__in=codes), market.IndexValue),
    }


def facts(scope: Scope) -> dict[str, Any]:
    ours = {"counterparty__in": scope.counterparties}
    about_ours = Q(**ours) | Q(security__in=scope.securities) | Q(counterparty=None, security=None)
    found = {
        "ratings": records(scope.known(Rating).filter(subject__in=scope.codes), market.Rating),
        "credit_events": records(scope.known(CreditEvent).filter(**ours), risk.CreditEvent),
        "collateral": records(scope.known(Collateral), risk.Collateral, order=["pk"]),
        "judgements": records(_judgements(scope).filter(about_ours), risk.Judgement),
        "special_control": _special_control(scope),
    }
    if model := scope.rules.credit.model:
        found |= _spreads(scope, model) | {
            "default_rates": records(scope.known(DefaultRate), market.DefaultRate),
            "financial_statements": records(scope.known(FinancialStatement).filter(**ours), risk.FinancialStatement),
        }
    return found
