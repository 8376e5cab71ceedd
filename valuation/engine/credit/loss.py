"""The loss given default, from collateral and guarantors. Rates are fractions."""

from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import ContractKind
from funds.ledger.kinds import CounterpartyKind
from funds.rules.credit.signs import Sign, Stage
from funds.rules.ratings import Agency, grade, rank
from navsite.money import HUNDRED, ONE, ZERO, r2, round_to, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.credit.findings import model
from valuation.engine.credit.lateness import debts_of
from valuation.engine.credit.pledges import haircuts, pledged
from valuation.engine.credit.probability import chance, counted_ratings
from valuation.engine.credit.spreads import last_traded
from valuation.engine.credit.stages import standing
from valuation.engine.debts import Debt, DebtKind
from valuation.engine.decisions import judgements_about
from valuation.engine.facts.risk import Collateral, CollateralKind, JudgementKind
from valuation.engine.market import fx

UNSECURED = Phrase("credit.lgd_unsecured", "It is unsecured: LGD {lgd:n6}.")
SECURED = Phrase("credit.lgd_secured", "LGD = {loss:n6} × max(0, 1 − {cover:n6} / {owed:money} owed) = {lgd:n10}.")
COVER = Phrase("credit.cover", "{kind:CollateralKind}: {value:money} × (1 − {discount:n10}) = {cover:n6}.")
HAIRCUT = Phrase("credit.haircut", "The clearing house's discount is {discount:n}%, as of {day:date}.")
NO_HAIRCUT = Phrase(
    "credit.no_haircut",
    "The repo's securities do not count as collateral: no recent discount of the clearing house is loaded for them.",
    rejects=True,
)
PROVIDER = Phrase("credit.provider", "The discount for {party} is its PD × LGD: {pd:n10} × {lgd:n10}.")
STATED = Phrase("credit.stated_discount", "The discount entered for it is greater, and applies.")
SOUND_INSURER = Phrase("credit.sound_insurer", "{party} is an approved or a highly rated insurer: no discount.")
IGNORED = Phrase(
    "credit.provider_in_default", "{kind:CollateralKind}: ignored, as {party} is in default.", rejects=True
)
NOT_AN_ENTITY = Phrase(
    "credit.provider_individual", "{kind:CollateralKind}: ignored, as {party} is not a legal entity.", rejects=True
)
QUOTED = Phrase(
    "credit.lgd_quoted", "By judgement No. {number}, the loss is 1 − {price:n}%, the price of {security} on {day:date}."
)
NO_QUOTE = Phrase(
    "credit.no_quote", "Judgement No. {number} takes the loss from {security}, which has no recent quote.", fix="quotes"
)
NO_DISCOUNT = Phrase(
    "credit.no_discount", "Collateral of {contract} ({kind:CollateralKind}) needs its discount.", fix="collateral"
)
NO_PROVIDER = Phrase(
    "credit.no_provider", "Collateral of {contract} ({kind:CollateralKind}) needs its provider.", fix="collateral"
)
CIRCLE = Phrase(
    "credit.circle",
    "The guarantees go round in a circle: {circle}. End one of them, or enter its discount by hand.",
    fix="collateral",
)

_PERSONAL = (CollateralKind.GUARANTEE, CollateralKind.INSURANCE)


class Loss(NamedTuple):
    lgd: Decimal
    #: The collateral after discounts.
    cover: Decimal
    reasons: tuple[Reason, ...]
    judgements: tuple[int, ...] = ()


def _relied_on(rows: list[Collateral]) -> list[str]:
    """The guarantors whose discount is not entered, and so depends on their own standing."""
    return [row.provider for row in rows if row.kind in _PERSONAL and row.provider and row.discount is None]


@remembered
def _guarantors(book: Book, debtor: str) -> list[str]:
    return sorted({code for debt in debts_of(book, debtor) for code in _relied_on(pledged(book, debt.contract))})


def _circle(book: Book, chain: list[str]) -> Missing:
    return Missing(CIRCLE(circle=" → ".join(book.counterparties[code].name for code in chain)))


@remembered
def _way_back(book: Book, debtor: str, guarantor: str) -> list[str] | None:
    """The chain by which a guarantor's own debts rest on the debtor that it vouches for."""
    chains, seen = [[debtor, guarantor]], {guarantor}
    for chain in chains:
        if chain[-1] == debtor:
            return chain
        further = [code for code in _guarantors(book, chain[-1]) if code not in seen]
        seen.update(further)
        chains += [[*chain, code] for code in further]
    return None


def _is_sound(book: Book, insurer: str) -> bool:
    """Approved, or rated highly enough on the international scale by every rating that counts."""
    rules, grades = model(book), []
    for row in counted_ratings(book, insurer):
        own = grade(row.agency, row.rating)
        matches = (
            step.international
            for step in rules.rated.scales
            if own in (step.acra if row.agency is Agency.ACRA else step.expert_ra)
        )
        grades.append(own if row.agency.international else next(matches, "D"))
    rated = bool(grades) and max(map(rank, grades)) <= rank(rules.loss.sound_insurer)
    return rated or book.counterparties[insurer].approved_insurer


def _worth(book: Book, debt: Debt, row: Collateral) -> tuple[Decimal, tuple[Reason, ...]]:
    if row.security is None or row.quantity is None:
        return row.value, ()
    from valuation.engine.named_pieces import worth_since  # a defaulted bond is priced through this package

    secured = book.contracts.get(row.contract)
    since = row.starts_on or (secured.start if secured else book.date)
    roubles, reasons = worth_since(book, row.security, row.quantity, since)
    return r2(roubles / fx.rate(book, debt.currency).value), tuple(reasons)


def _cover(value: Decimal, row: Collateral, discount: Decimal, details: tuple[Reason, ...]) -> tuple[Decimal, Reason]:
    cover = value * (1 - discount)
    return cover, COVER(
        kind=row.kind, value=value, discount=round_to(discount, 12), cover=round_to(cover, 6), details=details
    )


def _property(book: Book, debt: Debt, row: Collateral) -> Loss:
    rules = model(book).loss
    fixed = {
        CollateralKind.RESIDENTIAL: rules.residential_discount,
        CollateralKind.SECURITY_DEPOSIT: rules.security_deposit_discount,
    }
    haircut = haircuts(book).get(row.security)
    discounts = [
        each for each in (haircut.discount if haircut else fixed.get(row.kind), row.discount) if each is not None
    ]
    if not discounts:
        raise Missing(NO_DISCOUNT(contract=row.contract, kind=row.kind))
    value, priced = _worth(book, debt, row)
    published = [HAIRCUT(discount=haircut.discount, day=haircut.date)] if haircut else []
    cover, reason = _cover(value, row, max(discounts) / HUNDRED, (*published, *priced))
    return Loss(ZERO, cover, (reason,))


def _promise(book: Book, debt: Debt, row: Collateral, chain: list[str]) -> Loss:
    """A guarantee or a policy is as good as its provider, whose own loss depends on what backs the promise."""
    if row.provider is None and row.discount is not None:
        return _property(book, debt, row)
    if row.provider is None:
        raise Missing(NO_PROVIDER(contract=row.contract, kind=row.kind))
    party = book.counterparties[row.provider]
    if party.kind is CounterpartyKind.INDIVIDUAL:
        return Loss(ZERO, ZERO, (NOT_AN_ENTITY(kind=row.kind, party=party.name),))
    found = standing(book, party.code)
    if found.stage is Stage.DEFAULT:
        return Loss(ZERO, ZERO, (IGNORED(kind=row.kind, party=party.name, details=found.reasons),), found.judgements)
    if row.discount is None and party.code in chain:
        raise _circle(book, [*chain, party.code])
    if row.discount is None and (circle := _way_back(book, debt.counterparty, party.code)):
        raise _circle(book, circle)
    judgements = found.judgements
    if row.kind is CollateralKind.INSURANCE and _is_sound(book, party.code):
        discount, why = ZERO, SOUND_INSURER(party=party.name)
    else:
        backing = pledged(book, row.contract, party.code) if row.discount is None else []
        risk, own = chance(book, party.code), _loss(book, debt, backing, row.value, [*chain, party.code])
        details = (*found.reasons, *risk.reasons, *own.reasons)
        discount, judgements = risk.pd * own.lgd, (*judgements, *own.judgements)
        why = PROVIDER(party=party.name, pd=round_to(risk.pd, 12), lgd=round_to(own.lgd, 12), details=details)
    stated = (row.discount or ZERO) / HUNDRED
    cover, reason = _cover(row.value, row, max(discount, stated), (why, STATED()) if stated > discount else (why,))
    return Loss(ZERO, cover, (reason,), judgements)


def _unsecured(book: Book, counterparty: str) -> Loss:
    rules, found = model(book).loss, standing(book, counterparty)
    defaulted = found.stage is Stage.DEFAULT or any(each.sign is Sign.GROUP_DEFAULT for each in found.signs)
    chosen = judgements_about(book, counterparty, JudgementKind.LOSS_FROM_QUOTE)
    if not (rules.from_quote and defaulted and chosen):
        return Loss(rules.unsecured / HUNDRED, ZERO, ())
    number, security = chosen[-1].id, chosen[-1].security or ""
    if (traded := last_traded(book, security)) is None:
        raise Missing(NO_QUOTE(number=number, security=security))
    reason = QUOTED(number=number, price=traded.price, security=security, day=traded.day, clause=rules.clause)
    return Loss(max(ZERO, 1 - traded.price / HUNDRED), ZERO, (reason,), (number,))


def _loss(book: Book, debt: Debt, rows: list[Collateral], owed: Decimal, chain: list[str]) -> Loss:
    bare, clause = _unsecured(book, chain[-1]), model(book).loss.clause
    if not rows or owed <= 0:
        return bare._replace(reasons=(UNSECURED(lgd=bare.lgd, clause=clause, details=bare.reasons),))
    parts = [_promise(book, debt, row, chain) if row.kind in _PERSONAL else _property(book, debt, row) for row in rows]
    cover = total(part.cover for part in parts)
    lgd = bare.lgd * max(ZERO, ONE - cover / owed)
    details = [reason for part in (bare, *parts) for reason in part.reasons]
    reason = SECURED(
        loss=bare.lgd, cover=round_to(cover, 6), owed=owed, lgd=round_to(lgd, 12), clause=clause, details=details
    )
    return Loss(lgd, cover, (reason,), tuple(number for part in (bare, *parts) for number in part.judgements))


def _guarantee_of_issue(book: Book, debt: Debt) -> list[Collateral]:
    """A security's guarantor answers for all that is owed on it."""
    issue = book.securities.get(debt.security or "") if debt.kind is not DebtKind.RECEIVABLE else None
    if not (issue and model(book).loss.bond_guarantors) or issue.guarantor in (None, debt.counterparty):
        return []
    return [Collateral(issue.code, CollateralKind.GUARANTEE, debt.owed, provider=issue.guarantor)]


def loss_on(book: Book, debt: Debt) -> Loss:
    rows, notes = [*pledged(book, debt.contract), *_guarantee_of_issue(book, debt)], []
    # The deposit that the books show stands for any that was also entered as collateral.
    if debt.security_deposit:
        rows = [row for row in rows if row.kind is not CollateralKind.SECURITY_DEPOSIT]
        rows.append(Collateral(debt.contract or "", CollateralKind.SECURITY_DEPOSIT, debt.security_deposit))
    # A reverse repo's own securities count, unless some were entered as its collateral.
    repo, kind = book.contracts.get(debt.contract or ""), CollateralKind.SECURITIES
    if repo and repo.kind is ContractKind.REVERSE_REPO and repo.security and all(row.kind is not kind for row in rows):
        if repo.security in haircuts(book):
            rows.append(Collateral(repo.code, kind, ZERO, security=repo.security, quantity=repo.quantity))
        else:
            notes.append(NO_HAIRCUT())
    found = _loss(book, debt, rows, debt.owed, [debt.counterparty])
    return found._replace(reasons=(*notes, *found.reasons))
