"""Interest and dividends that a judgement holds unlikely to come, where the rules then do not recognise them."""

from decimal import Decimal

from msgspec.structs import replace

from navsite.money import ZERO, r2
from navsite.reasons import Phrase
from valuation.engine.book import Book, Sheet
from valuation.engine.decisions import in_force, judgement
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.results import Line, Side

UNLIKELY = Phrase(
    "income.unlikely",
    "Judgement No. {number} holds that this income is unlikely to come, so {amount:money} RUB is not recognised.",
)
NOT_APPLIED = Phrase(
    "income.unlikely_not_applied",
    "Judgement No. {number} is not applied: the ruleset recognises income whatever its likelihood.",
    fix="judgements",
)


def _income_in(line: Line) -> Decimal:
    whole = line.key.startswith(("coupon:", "dividend:"))
    return ZERO if line.side is not Side.ASSET else line.value if whole else line.interest or ZERO


def drop_unlikely_income(book: Book, sheet: Sheet) -> None:
    kind, rule = JudgementKind.INCOME_UNLIKELY, book.rules.contracts.income.only_if_probable
    for position, line in enumerate(sheet.lines if any(row.kind is kind for row in in_force(book)) else ()):
        found = judgement(book, kind, security=None if line.contract else line.security, contract=line.contract)
        if not (found and (income := _income_in(line))):
            continue
        if not rule.applies:
            sheet.warn(line.key, NOT_APPLIED(number=found.id), line.name)
            continue
        sheet.lines[position] = replace(
            line,
            value=line.value - income,
            amount=None if line.amount is None else r2((line.value - income) / line.fx_rate),
            accrued=line.accrued and ZERO,
            interest=None,
            judgements=(*line.judgements, found.id),
            trace=(*line.trace, UNLIKELY(number=found.id, amount=income, clause=rule.clause)),
        )
