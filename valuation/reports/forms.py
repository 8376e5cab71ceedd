"""The forms of a stored NAV, as files. They are in Russian whoever asks."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from django.utils import translation

from funds.ledger.kinds import FundKind
from navsite.printing import PDF
from navsite.screens.files import XLSX, File
from valuation.engine.results import Side
from valuation.nav.models import Nav
from valuation.reports import pension, statement
from valuation.reports.document import Report
from valuation.reports.filling import Source
from valuation.reports.items import Figures
from valuation.reports.sources import source_of
from valuation.reports.writing import pdf, xlsx, xml


class Form(NamedTuple):
    name: str
    fill: Callable[[Source], Report]
    subtotals: Callable[[Figures], list[tuple[str, str, Side, Decimal]]]
    shows_previous: bool


STATEMENT = Form(statement.FORM, statement.statement, statement.subtotals, shows_previous=True)
PENSION = Form(pension.FORM, pension.pension, pension.subtotals, shows_previous=False)
FORMS = {form.name: form for form in (STATEMENT, PENSION)}
#: By a file's extension: its writer and media type.
FORMATS: dict[str, tuple[Callable[[Report], bytes], str]] = {
    "xlsx": (xlsx.write, XLSX),
    "pdf": (pdf.write, PDF),
    "xml": (xml.write, "application/xml"),
}


def form_of(nav: Nav) -> Form:
    return PENSION if nav.fund.kind == FundKind.PENSION else STATEMENT


def written(source: Source, form: Form, extension: str) -> File:
    write, media_type = FORMATS[extension]
    with translation.override("ru"):
        report = form.fill(source)
        content = write(report)
    inputs = source.figures.inputs
    revision = f"-r{source.revision}" if source.revision > 1 else ""
    name = f"{form.name}-{inputs.fund.code}-{inputs.date}{revision}{'' if source.approval else '-draft'}.{extension}"
    return File(name, content, media_type)


def report_file(nav: Nav, form: Form, extension: str) -> File:
    """Refuses a blocked NAV."""
    return written(source_of(nav, with_previous=form.shows_previous), form, extension)
