"""A judgement and an individual calculation as documents to sign."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from navsite.people.models import User
from navsite.printing import PDF, Block, Facts, Heading, Paragraph, Printed, Signatures, Table, pdf
from navsite.screens.columns import Column, as_text
from navsite.screens.files import File
from navsite.screens.registry import Text
from navsite.text import day, show
from valuation.desk.previews import effects_for
from valuation.risk.models import IndividualCalculation, Judgement
from valuation.risk.models.decided import Decided


def minutes_column(name: str, label: Text) -> Column:
    return Column(name, label, lambda row: str(getattr(row, name) or ""))


DECISION = (
    "state",
    "author",
    "decided_by",
    "decided_at",
    minutes_column("minutes", gettext_lazy("The committee's decision")),
    "decision",
)
PARTICULARS = ("counterparty", "security", "contract", "account", "sign", "grade", "value", "day")
TEXTS = ("grounds", "reasoning", "sources")


def _pairs(row: Any, names: Sequence[str | Column]) -> list[tuple[str, str]]:
    columns = (Column.of(type(row), name) for name in names)
    return [(str(column.label), text) for column in columns if (text := as_text(column.read(row)))]


def _texts(row: Any, names: Sequence[str]) -> list[Block]:
    return [block for label, text in _pairs(row, names) for block in (Heading(label, 2), Paragraph(text))]


def _signed(row: Decided, title: str, subtitle: str, blocks: list[Block], *concurring: str) -> File:
    signing = [f"{_('Author')}: {row.author}", f"{_('Decided by')}: {row.decided_by or ''}", *concurring]
    blocks = [*blocks, Heading(_("Decision"), 2), Facts(_pairs(row, DECISION)), Signatures(signing)]
    document = Printed(title, blocks, subtitle, str(row), language=get_language() or "ru")
    return File(f"{row}.pdf", pdf(document), PDF)


def judgement_document(user: User, row: Judgement) -> File:
    pairs = [
        (_("Fund"), str(row.fund or _("All funds"))),
        *_pairs(row, (*PARTICULARS, "starts_on", "ends_on", "supersedes")),
    ]
    if successor := row.successor:
        pairs.append((_("Superseded by"), f"{successor}, {day(successor.starts_on)}"))
    blocks: list[Block] = [Facts(pairs), *_texts(row, TEXTS)]
    if effects := effects_for(user, row).effects:
        headings = [_("Fund"), _("Date"), _("NAV without it, RUB"), _("Change, RUB"), f"{_('Share of the NAV')}, %"]
        rows = [
            [each.fund, day(each.date), show(each.nav, "money"), show(each.change, "money"), show(each.per_cent, "n")]
            for each in effects
        ]
        blocks += [Heading(_("Effect on the NAV"), 2), Table(headings, rows, "tsnnn")]
        blocks += [Paragraph(f"{each.fund}. {remark}", small=True) for each in effects for remark in each.remarks]
    if files := [[file.name, file.digest] for file in row.attachments.all()]:
        blocks += [Heading(_("Attachments"), 2), Table([_("File name"), _("SHA-256")], files, "ts")]
    return _signed(row, _("Professional judgement No. {number}").format(number=row.pk), row.kind.label, blocks)


def calculation_document(user: User, row: IndividualCalculation) -> File:
    security = row.entry.security
    pairs = [
        *_pairs(security, ("kind", "name", "isin" if security.isin else "code")),
        *_pairs(row, ("calculated_on", "price")),
    ]
    if row.span is not None:
        pairs.append((_("Prices by several models"), "; ".join(map(as_text, row.prices))))
        pairs.append((_("Their range, % of the mean"), show(row.span, "n2")))
    blocks = [Facts(pairs), *_texts(row, ("method", "sources"))]
    return _signed(
        row, str(row), str(row.fund), blocks, _("Agreed: the executive director"), _("Agreed: the risk manager")
    )
