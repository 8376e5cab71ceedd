"""What credit risk adds to lines already valued: their credit figures, and provisions set by decision."""

from contextlib import suppress

from msgspec.structs import replace

from navsite.money import HUNDRED, ZERO, r2
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, Sheet
from valuation.engine.credit.adjustment import days_late
from valuation.engine.credit.lateness import debts_of
from valuation.engine.credit.stages import standing
from valuation.engine.decisions import classification, in_force
from valuation.engine.facts.risk import Judgement, JudgementKind
from valuation.engine.results import CreditFigures, Line, Section, Side

PROVIDED = Phrase(
    "credit.provision", "Provision by judgement No. {number}: {before:money} less {share:n}% = {after:money} RUB."
)
NOT_ALLOWED = Phrase(
    "credit.provision_not_allowed", "The provision of judgement No. {number} is not applied: the ruleset allows none."
)
FOR_TRADING = Phrase(
    "credit.provision_for_trading",
    "Judgement No. {number} provides for a security held for trading, whose fair value already holds the risk. "
    "Class it as available for sale, or withdraw the provision.",
    fix="judgements",
)


def add_credit_figures(book: Book, sheet: Sheet) -> None:
    """A debt that needed no adjustment still has a face, a stage and perhaps a judgement that kept it so."""
    owing = {line.counterparty for line in sheet.lines if line.counterparty and line.credit is None}
    debts = {debt.key: debt for code in owing for debt in debts_of(book, code)}
    for position, line in enumerate(sheet.lines):
        if line.credit is None and (debt := debts.get(line.key)):
            with suppress(Missing):  # its value did not need the stage
                found = standing(book, debt.counterparty)
                stage = found.stage if book.rules.credit.model else None
                line = replace(line, credit=CreditFigures(debt.owed, stage, days_late(book, debt)))
                if numbers := {*found.judgements} - {*line.judgements}:
                    line = replace(line, judgements=(*line.judgements, *sorted(numbers)))
                    line = replace(line, trace=(*line.trace, *(r for r in found.reasons if r not in line.trace)))
                sheet.lines[position] = line


def _subject(row: Judgement) -> tuple[str, ...]:
    if row.security:
        return ("income", row.security, row.day.isoformat()) if row.day else ("security", row.security)
    if row.contract:
        return "contract", row.contract
    return ("account", row.account) if row.account else ("counterparty", row.counterparty or "")


def _subjects(line: Line) -> list[tuple[str | None, ...]]:
    """What a provision for this line may name, the most particular first."""
    if line.section is Section.TRADES:  # a deal is a claim on its other side, whatever its security
        return [("counterparty", line.counterparty)]
    return [
        ("income", line.security, line.key.rpartition(":")[2]),
        ("contract", line.contract),
        ("security", None if line.contract else line.security),
        ("account", line.account if line.key.startswith("account:") else None),
        ("counterparty", line.counterparty),
    ]


def _provided(line: Line, row: Judgement, clause: str) -> Line:
    share = row.value or ZERO
    kept = 1 - share / HUNDRED
    after = line.value - r2(line.value * share / HUNDRED)
    return replace(
        line,
        value=after,
        amount=None if line.amount is None else r2(line.amount * kept),
        interest=None if line.interest is None else r2(line.interest * kept),
        impairment=(line.impairment or ZERO) + line.value - after,
        judgements=(*line.judgements, row.id),
        trace=(*line.trace, PROVIDED(number=row.id, before=line.value, share=share, after=after, clause=clause)),
    )


def apply_provisions(book: Book, sheet: Sheet) -> None:
    decided: dict[tuple[str | None, ...], Judgement] = {
        _subject(row): row for row in in_force(book) if row.kind is JudgementKind.PROVISION
    }
    rules = book.rules.credit.provisions
    for position, line in enumerate(sheet.lines if decided else ()):
        row = next((decided[subject] for subject in _subjects(line) if subject in decided), None)
        if row is None or line.side is not Side.ASSET:
            continue
        for_trading = line.section is Section.SECURITIES and not classification(book, line.security or "")
        if not rules.allowed:
            sheet.warn(line.key, NOT_ALLOWED(number=row.id), line.name)
        elif for_trading:
            sheet.warn(line.key, FOR_TRADING(number=row.id, clause=rules.clause), line.name)
        if rules.allowed and not (for_trading and rules.classified_only):
            sheet.lines[position] = _provided(line, row, rules.clause)
