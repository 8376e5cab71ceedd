"""Reasons keep the codes of securities, counterparties and appraisers. People read them with names."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from msgspec.structs import replace

from funds.models import Counterparty, Security
from navsite.reasons import Reason
from valuation.risk.models import Appraiser

#: Whose code a figure of this name holds, or a table's column with this heading.
_CODES_OF: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys(("security", "other", "old", "debt", "Analogue", "Bond"), (Security,)),
    **dict.fromkeys(("party", "bank"), (Counterparty,)),
    "subject": (Security, Counterparty),
    "appraiser": (Appraiser,),
}


def _cells(reason: Reason, row: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
    return zip((heading for heading, _style in reason.phrase.columns), row, strict=True)


def namer(reasons: Iterable[Reason]) -> Callable[[Reason], Reason]:
    """Looks up, at once, all that these reasons mention; the function then rewords any of them."""
    codes: dict[Any, set[str]] = {}
    for reason in (each for top in reasons for each in top.flattened()):
        for place, value in (*reason.figures.items(), *(cell for row in reason.rows for cell in _cells(reason, row))):
            for model in _CODES_OF.get(place, ()) if isinstance(value, str) else ():
                codes.setdefault(model, set()).add(value)
    names = {
        model: dict(model.objects.filter(code__any=found).values_list("code", "name")) for model, found in codes.items()
    }

    def name(place: str, value: Any) -> Any:
        known = (names.get(model, {}).get(value) for model in _CODES_OF.get(place, ()))
        return next(filter(None, known), value)

    def reworded(reason: Reason) -> Reason:
        return replace(
            reason,
            figures={place: name(place, value) for place, value in reason.figures.items()},
            rows=tuple(tuple(name(*cell) for cell in _cells(reason, row)) for row in reason.rows),
            details=tuple(map(reworded, reason.details)),
        )

    return reworded


def with_names(reasons: Iterable[Reason]) -> list[Reason]:
    listed = list(reasons)
    return list(map(namer(listed), listed))
