"""Ratings, credit events, statements, collateral, judgements and the special-control list."""

from typing import Any

from funds import models
from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import Security, SecurityKind
from funds.rules.credit.model import CreditModel
from funds.rules.ratings import WITHDRAWN
from valuation.engine.credit.pledges import HAIRCUT_DAYS
from valuation.engine.credit.spreads import price_days
from valuation.engine.facts import market, risk
from valuation.market.models import DefaultRate, GCurve, Haircut, IndexValue, Rating
from valuation.nav.gather.books import RATES_DAYS_BACK
from valuation.nav.gather.scope import Scope, named
from valuation.risk.models import Collateral, ControlEntry, CreditEvent, FinancialStatement
from valuation.risk.models.decided import Decision
from valuation.risk.models.special_control import IndividualCalculation


def _unrated(scope: Scope, model: CreditModel, parties: set[str]) -> set[str]:
    ratings = (row for row in scope.rows(Rating, market.Rating, subject=parties) if row.agency in model.rated.agencies)
    latest = {(row.subject, row.agency): row for row in ratings}
    return parties - {row.subject for row in latest.values() if row.rating != WITHDRAWN}


def _telling_bonds(scope: Scope, model: CreditModel, parties: set[str]) -> set[str]:
    """Bonds that the fund need not hold: those whose prices give a PD or a loss."""
    quoting = (row for row in scope.judgements if row.kind is risk.JudgementKind.LOSS_FROM_QUOTE)
    found = named((row for row in quoting if row.counterparty in parties), "security")
    if model.implied:
        issued = scope.rows(models.Security, Security, issuer=_unrated(scope, model, parties))
        bonds = {row.code for row in issued if row.kind is SecurityKind.BOND}
        found |= named(scope.quotes(bonds, scope.back(price_days(model))), "security")
    return found


def _collateral(scope: Scope) -> tuple[risk.Collateral, ...]:
    closed = set(scope.fold.folded.contracts if scope.fold else ())
    return tuple(row for row in scope.rows(Collateral, risk.Collateral, order=["pk"]) if row.contract not in closed)


def widen(scope: Scope) -> None:
    scope.counterparties |= named(_collateral(scope), "provider", "backs")
    scope.securities |= named(_collateral(scope), "security")
    if (model := scope.rules.credit.model) is None:
        return
    states = {row.code for row in scope.parties(kind=[CounterpartyKind.STATE]) if row.country == "RU"}
    parties = scope.counterparties | named(scope.terms(), "issuer", "guarantor")
    rated = named(scope.rows(Rating, market.Rating, subject=parties | states | scope.securities), "subject")
    scope.securities |= _telling_bonds(scope, model, parties)
    own = scope.parties(code=parties)
    scope.counterparties |= named(scope.parties(group=named(own, "group")), "code") | named(own, "spv_of")
    scope.counterparties |= states & rated


def _special_control(scope: Scope) -> tuple[risk.SpecialControl, ...]:
    if not scope.shelf.once("special control", lambda: ControlEntry.applying_to(scope.fund).exists()):
        return ()
    entries = ControlEntry.listed(scope.fund, scope.date).filter(security__code__any=scope.securities)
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
    """What the spreads of those bonds are measured against. Their prices come with the other market data."""
    if not _telling_bonds(scope, model, scope.counterparties) & scope.securities:
        return {}
    codes = [row.index for row in model.implied.indices] if model.implied else []
    return {
        "gcurve": scope.rows(GCurve, market.GCurve, scope.back(price_days(model) + RATES_DAYS_BACK)),
        "indices": scope.rows(IndexValue, market.IndexValue, scope.back(RATES_DAYS_BACK), code=codes),
    }


def _about_ours(scope: Scope, judgement: risk.Judgement) -> bool:
    general = not judgement.counterparty and not judgement.security
    return general or judgement.counterparty in scope.counterparties or judgement.security in scope.securities


def facts(scope: Scope) -> dict[str, Any]:
    ours = scope.counterparties
    found = {
        "ratings": scope.rows(Rating, market.Rating, subject=scope.securities | ours),
        "credit_events": scope.rows(CreditEvent, risk.CreditEvent, counterparty=ours),
        "collateral": _collateral(scope),
        "judgements": tuple(row for row in scope.judgements if _about_ours(scope, row)),
        "special_control": _special_control(scope),
    }
    if model := scope.rules.credit.model:
        pledged = named((*_collateral(scope), *scope.contracts), "security")
        found |= _spreads(scope, model) | {
            "haircuts": scope.rows(Haircut, market.Haircut, scope.back(HAIRCUT_DAYS), security=pledged),
            "default_rates": scope.rows(DefaultRate, market.DefaultRate),
            "financial_statements": scope.rows(FinancialStatement, risk.FinancialStatement, counterparty=ours),
        }
    return found
