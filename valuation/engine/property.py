"""Property, stakes in companies and the other assets that only an appraiser can value."""

import datetime as dt

from funds.ledger.contracts import Contract, ContractKind
from navsite.reasons import Missing, Phrase
from valuation.engine.appraisals import APPRAISAL, report_for
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.ledger import terms
from valuation.engine.market import fx
from valuation.engine.results import Line, Section, Side

ALWAYS_APPRAISED = Phrase("property.kind", "{kind:AssetKind}: always valued by an appraiser.")


def _name(asset: Contract) -> str:
    return ", ".join(filter(None, (asset.description, asset.code)))


def _line(book: Book, asset: Contract) -> Line:
    report, reasons = report_for(book, asset.code)
    if report is None:
        raise Missing(reasons[0])
    rate = fx.rate(book, asset.currency)
    value, converted = rate.convert(report.value)
    kind = [ALWAYS_APPRAISED(kind=asset.asset_kind)] if asset.asset_kind else []
    return Line(
        key=f"contract:{asset.code}",
        side=Side.ASSET,
        section=Section.PROPERTY,
        value=value,
        method=APPRAISAL.code,
        name=_name(asset),
        level=3,
        currency=asset.currency,
        fx_rate=rate.value,
        amount=None if asset.currency == fx.RUB else report.value,
        price_date=report.valued_on,
        contract=asset.code,
        trace=(*kind, *reasons, *converted),
    )


def value_property(book: Book, sheet: Sheet) -> None:
    """An asset is the fund's from its start until the day before its end, when title passes."""
    for code in sorted(code for code, row in book.contracts.items() if row.kind is ContractKind.PROPERTY):
        asset = terms(book, code).contract
        if asset.start <= book.date < (asset.end or dt.date.max):
            with sheet.valuing(f"contract:{code}", _name(asset)):
                sheet.add(_line(book, asset))
