"""A counterparty's stage, which all its debts share."""

from itertools import chain
from typing import NamedTuple

from funds.rules.credit.signs import Cure, Sign, SignStage, Stage
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.credit.cures import still_holds
from valuation.engine.credit.findings import Finding, sign_rules
from valuation.engine.credit.lateness import late_findings, lateness
from valuation.engine.credit.rating_actions import rating_findings
from valuation.engine.credit.reported import group_findings, reported_findings
from valuation.engine.credit.statements import statement_findings
from valuation.engine.decisions import judgements_about
from valuation.engine.facts.risk import Judgement, JudgementKind

STAGE = Phrase("credit.stage", "The credit stage of {party}: {stage:Stage}.")
SIGN = Phrase("credit.sign", "{meaning:SignStage}: {sign:Sign}.")
SET_ASIDE = Phrase("credit.set_aside", "{sign:Sign}: set aside by judgement No. {number} ({kind:JudgementKind}).")
OUT_OF_DEFAULT = Phrase("credit.out_of_default", "Judgement No. {number} cured a default, which leaves it impaired.")

_SEARCHES = (reported_findings, rating_findings, statement_findings, group_findings, late_findings)


class Standing(NamedTuple):
    stage: Stage = Stage.STANDARD
    #: The signs that hold.
    signs: tuple[Finding, ...] = ()
    reasons: tuple[Reason, ...] = ()
    judgements: tuple[int, ...] = ()

    @property
    def weakened(self) -> bool:
        """Whether it has a sign other than being overdue."""
        return any(not found.sign.is_lateness for found in self.signs)


def _setting_aside(book: Book, counterparty: str, found: Finding) -> Judgement | None:
    """A judgement answers the sign as it stood; one that arises later counts again."""
    curable = sign_rules(book)[found.sign].cure is not Cure.NEVER
    for row in judgements_about(book, counterparty, JudgementKind.DISMISS_SIGN, JudgementKind.CURE_SIGN):
        if row.sign != found.sign or found.since > row.starts_on:
            continue
        if row.kind is JudgementKind.CURE_SIGN:
            unpaid = found.sign is Sign.OVERDUE and found.ended_on is None and found.judgement is None
            if curable and not unpaid:
                return row
        elif found.sign is not Sign.OVERDUE or found.judgement:  # `lateness` has weighed the other dismissals
            return row
    return None


def _set_aside(row: Judgement) -> Reason:
    return SET_ASIDE(sign=row.sign, number=row.id, kind=row.kind)


@remembered
def standing(book: Book, counterparty: str) -> Standing:
    if book.rules.credit.model is None:
        return Standing()
    rules, holding, used = sign_rules(book), [], list(lateness(book, counterparty)[1])
    details, stages = [], set()
    for found in chain.from_iterable(search(book, counterparty) for search in _SEARCHES):
        rule = rules.get(found.sign)
        if rule is None or (awaited := still_holds(book, counterparty, found, rule)) is None:
            continue
        meaning = rule.stage
        if judgement := _setting_aside(book, counterparty, found):
            used.append(judgement)
            if judgement.kind is JudgementKind.DISMISS_SIGN or meaning is SignStage.IMPAIRED:
                continue
            meaning, awaited = SignStage.IMPAIRED, (OUT_OF_DEFAULT(number=judgement.id),)
        holding.append(found)
        stages.add(Stage(meaning))
        details.append(SIGN(meaning=meaning, sign=found.sign, clause=rule.clause, details=(found.reason, *awaited)))
    stage = next((worst for worst in (Stage.DEFAULT, Stage.IMPAIRED) if worst in stages), Stage.STANDARD)
    details += map(_set_aside, dict.fromkeys(used))
    reason = STAGE(party=book.counterparties[counterparty].name, stage=stage, details=details)
    numbers = {row.id for row in used} | {found.judgement for found in holding if found.judgement is not None}
    return Standing(stage, tuple(holding), (reason,), tuple(sorted(numbers)))
