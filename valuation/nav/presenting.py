"""A NAV's lines in words, and the NAV as the JSON that commands and the API give."""

import datetime as dt
from contextlib import suppress
from decimal import Decimal
from typing import Any

import valuation.engine.value  # noqa: F401  Defines the phrases that stored reasons name.
from navsite.money import plain
from navsite.reasons import PHRASES, Reason
from navsite.text import N_, day, translate
from valuation.engine.results import Line, Problem
from valuation.nav.models import Nav
from valuation.nav.storing import TOTALS

#: Keys that end in a date, and those that end in an operation's number.
_DATED = {"coupon": N_("Coupon"), "redemption": N_("Redemption"), "dividend": N_("Dividend")}
_NUMBERED = {"trade": N_("Unsettled trade"), "transit": N_("Cash in transit")}
#: Keys whose ending is no name to show. A problem's reason says what it is about.
_OURS = ("reserve", "fee", "units", "operation")


def method_name(code: str) -> str:
    return translate(PHRASES[code].template)


def title(line: Line | Problem) -> str:
    """What to call a line: `Coupon: OFZ 26226, 14.04.2021`."""
    kind, _colon, rest = line.key.partition(":")
    portfolio = ""
    if kind == "portfolio" and rest.count(":") > 1:
        portfolio, kind, rest = rest.split(":", 2)
    code = "" if kind in _OURS else rest
    name = line.name or (method_name(line.method) if isinstance(line, Line) else code)
    if kind in _NUMBERED:
        name = (
            f"{translate(_NUMBERED[kind])}: {name}, № {rest}" if line.name else f"{translate(_NUMBERED[kind])} № {rest}"
        )
    elif kind in _DATED:
        name = f"{translate(_DATED[kind])}: {name}"
        with suppress(ValueError):  # a problem may concern all its dates
            name += f", {day(dt.date.fromisoformat(rest.rpartition(':')[2]))}"
    return f"{portfolio} · {name}" if portfolio else name


def text(value: Decimal | None) -> str | None:
    return None if value is None else plain(value)


def reason_json(reason: Reason) -> dict[str, Any]:
    found: dict[str, Any] = {
        "code": reason.code,
        "text": reason.text,
        "clause": reason.clause,
        "figures": reason.figures,
    }
    if reason.rows:
        found["table"] = {"headings": reason.headings, "rows": reason.rows}
    if reason.details:
        found["details"] = [reason_json(detail) for detail in reason.details]
    return found


def line_json(line: Line) -> dict[str, Any]:
    figures = {name: text(getattr(line, name)) for name in ("value", "quantity", "price", "accrued", "fx_rate")}
    return {
        "key": line.key,
        "name": title(line),
        "side": line.side.value,
        "section": line.section.value,
        "currency": line.currency,
        **figures,
        "level": line.level,
        "method": line.method,
        "trace": [reason_json(reason) for reason in line.trace],
    }


def problem_json(problem: Problem) -> dict[str, Any]:
    return {"key": problem.key, "message": problem.reason.text, "trace": [reason_json(problem.reason)]}


def nav_json(nav: Nav) -> dict[str, Any]:
    result = nav.result
    return {
        "fund": nav.fund.code,
        "date": nav.date.isoformat(),
        "status": "complete" if result.complete else "blocked",
        "state": nav.state.value,
        "revision": nav.revision,
        **{name: text(getattr(result, name)) for name in TOTALS},
        "lines": [line_json(line) for line in result.lines],
        "problems": [problem_json(problem) for problem in result.problems],
        "warnings": [problem_json(warning) for warning in result.warnings],
        "trace": [reason_json(reason) for reason in result.trace],
    }
