"""What a line is about, and which rows of each table bear on that."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from funds import models as books
from navsite.facts.base import Fact
from valuation.engine.inputs import Inputs
from valuation.engine.results import Line, Section
from valuation.market import models as market
from valuation.risk import models as risk

_WORD, _DATE = re.compile(r"[^\s,;]+"), re.compile(r"\d{4}-\d\d-\d\d")


class Source(NamedTuple):
    model: type[Fact]
    #: A row bears on a line if any of these fields holds one of the named subjects. Empty: every row does.
    about: Mapping[str, str] = {}
    #: Only for a line with a reason whose code starts so.
    read_by: tuple[str, ...] = ("",)
    #: Only the days that the line's reasons name.
    cited_days: bool = False
    #: It has a row for every day, so days before those that were read cannot matter.
    daily: bool = False

    @property
    def table(self) -> str:
        """Its field of `Inputs`."""
        return self.model.table or "judgements"


_SECURITY, _CONTRACT, _PARTY = {"security": "securities"}, {"contract": "contracts"}, {"counterparty": "parties"}
_CREDIT, _FEES = ("credit.",), ("fees.",)
_PRICED = ("quote.", "market.", "source.", "price.", "analogues.", "related.", "moved.", "derivative.", "credit.impl")

#: In the order shown: what moves from day to day first, then terms and directories.
SOURCES = (
    Source(risk.Judgement, {"id": "judgements"} | _SECURITY | _CONTRACT | _PARTY | {"account": "accounts"}),
    Source(market.Quote, _SECURITY, _PRICED, daily=True),
    Source(market.Price, _SECURITY, _PRICED, daily=True),
    Source(market.Unpriced, _SECURITY, _PRICED),
    Source(market.BondDay, _SECURITY, daily=True),
    Source(risk.Appraisal, {"subject": "appraised"}),
    Source(risk.Analogue, _SECURITY),
    Source(market.IndexedFace, _SECURITY, daily=True),
    Source(market.GCurve, {}, ("curve.g", "spread.", "repo.", "credit.", "moved."), cited_days=True),
    Source(market.CurvePoint, {"currency": "currencies"}, ("curve.points",), cited_days=True),
    Source(market.IndexValue, {"code": "words"}, daily=True),
    Source(market.FxRate, {"currency": "currencies"}, cited_days=True),
    Source(market.KeyRate, {}, ("bank_rate.", "deposit.", "placement.")),
    Source(market.BankRate, {"currency": "currencies"}, ("bank_rate.",)),
    Source(market.RepoRate, _SECURITY, ("repo.",), daily=True),
    Source(market.CountryPremium, {"country": "words"}, ("bank_rate.",)),
    Source(market.Rating, {"subject": "rated"}),
    Source(market.DefaultRate, {"rating": "words"}, _CREDIT),
    Source(market.Haircut, _SECURITY, _CREDIT, daily=True),
    Source(risk.CreditEvent, _PARTY),
    Source(risk.FinancialStatement, _PARTY),
    Source(risk.Collateral, _CONTRACT),
    Source(books.BondEvent, _SECURITY),
    Source(books.Dividend, _SECURITY),
    Source(books.CorporateAction, _SECURITY | {"new_security": "securities"}),
    Source(books.ContractFlow, _CONTRACT),
    Source(books.ContractChange, _CONTRACT),
    Source(books.RentForecast, _CONTRACT),
    *(Source(model, {}, _FEES) for model in (books.FeeRate, books.FixedFee, books.PerformanceFee, books.FeeCap)),
    Source(books.OpeningFee, {}, _FEES),
    Source(books.Security, {"code": "securities"}),
    Source(books.Contract, {"code": "contracts"}),
    Source(books.Account, {"code": "accounts"}),
    Source(books.Counterparty, {"code": "parties"}),
)


def subjects_of(line: Line, inputs: Inputs) -> dict[str, set[Any]]:
    """The sets that `Source.about` names, with `days` and the reasons' `codes`."""
    reasons = [reason for top in line.trace for reason in top.flattened()]
    figures = [value for reason in reasons for row in (reason.figures.values(), *reason.rows) for value in row]
    words = {word for value in figures for word in _WORD.findall(str(value))}
    pledges = [row for row in inputs.collateral if row.contract == line.contract]
    securities = _securities(line, inputs, words | set(map(str, figures))) | {
        row.security for row in pledges if row.security
    }
    parties = {line.counterparty, *(row.provider for row in pledges)}
    parties |= {code for row in inputs.securities if row.code == line.security for code in (row.issuer, row.guarantor)}
    found: dict[str, set[Any]] = {
        "securities": securities,
        "contracts": {line.contract},
        "accounts": {line.account},
        "parties": parties,
        "appraised": {line.contract, *securities},
        "rated": {line.security, *parties},
        "currencies": {line.currency, *(reason.figures.get("currency") for reason in reasons)},
        "judgements": set(line.judgements),
        "words": words,
        "days": {dt.date.fromisoformat(word) for word in words if _DATE.fullmatch(word)} | {inputs.date},
        "codes": {reason.code for reason in reasons} | {line.method, "fees." if line.section is Section.FEES else ""},
    }
    return {name: values - {None} for name, values in found.items()}


def _securities(line: Line, inputs: Inputs, words: set[str]) -> set[Any]:
    """Its own, and those that its reasons name: analogues, a main issue, an issuer's other bonds."""
    return {line.security, *(row.code for row in inputs.securities if {row.code, row.name} & words)}


def sources_of(subjects: Mapping[str, set[Any]]) -> list[Source]:
    return [
        source
        for source in SOURCES
        if any(code.startswith(source.read_by) for code in subjects["codes"])
        and (not source.about or any(subjects[name] for name in source.about.values()))
    ]
