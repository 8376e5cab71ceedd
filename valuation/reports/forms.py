"""The forms of a stored NAV, as files. They are in Russian whoever asks."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from django.utils import translation

from funds.ledger.kinds import FundKind
from funds.models import Fund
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


def form_of(fund: Fund) -> Form:
    return PENSION if fund.kind == FundKind.PENSION else STATEMENT


def written(source: Source, fill: Callable[[Source], Report], extension: str) -> File:
    write, media_type = FORMATS[extension]
    with translation.override("ru"):
        report = fill(source)
        content = write(report)
    name = "-".join(report.attributes[part] for part in ("form", "fund", "date"))
    revision = f"-r{source.revision}" if source.revision > 1 else ""
    return File(f"{name}{revision}{'' if source.approval else '-draft'}.{extension}", content, media_type)


def report_file(nav: Nav, form: Form, extension: str) -> File:
    """Refuses a blocked NAV."""
    return written(source_of(nav, with_previous=form.shows_previous), form.fill, extension)
