"""Pure: what a report calls an instrument, and which security of the books that is."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from funds.ledger.securities import SecurityKind
from navsite.tables.words import clean

ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")
#: Those that Russian brokers keep. A ticker of three letters is not taken for any other.
CURRENCIES = frozenset("RUB USD EUR CNY HKD GBP CHF JPY KZT BYN TRY AMD AED INR KGS UZS TJS".split())  # noqa: SIM905
_ROUBLES = ("RUR", "SUR", "РУБ", "РУБЛЬ", "РУБЛИ", "₽")
_PAIR = re.compile(r"([A-Z]{3})(?:[/_]?([A-Z]{3})(?:[ _]\w*|TOD|TOM)?|000[A-Z0-9]*)?")
_KINDS = {
    "облигац": SecurityKind.BOND,
    "расписк": SecurityKind.RECEIPT,
    r"\bпа[йи]\b": SecurityKind.FUND_UNIT,
    "акци": SecurityKind.SHARE,
}


def currency_code(text: str) -> str:
    code = unicodedata.normalize("NFKC", clean(text)).upper().rstrip(".")
    return "RUB" if code in _ROUBLES else code


class Instrument(NamedTuple):
    name: str = ""
    isin: str = ""
    #: Or its registration number.
    ticker: str = ""
    security_kind: str = ""

    @classmethod
    def described(cls, name: str, isin: str, ticker: str, kind: str = "") -> "Instrument":
        """An ISIN is taken from wherever it stands. A name that ends in one may have a registration number before."""
        found = ISIN.search(f"{isin} {ticker} {name}")
        code = found[0] if found else ""
        if code and name.endswith(f" {code}"):
            name = name.removesuffix(code).rstrip(" ,;")
            first, _, last = name.rpartition(", ")
            if first and re.search(r"\d{3}", last):
                name, ticker = first, ticker or last
        ticker = next((text for text in (ticker, isin) if text and text != code), "")
        guessed = next((one for words, one in _KINDS.items() if re.search(words, kind, re.IGNORECASE)), "")
        return cls(name[:500], code, ticker[:100], guessed)

    @classmethod
    def of(cls, row: Any) -> "Instrument":
        return cls(*(getattr(row, name) for name in cls._fields))

    @property
    def code(self) -> str:
        return self.isin or self.ticker or self.name

    @property
    def currencies(self) -> tuple[str, str] | None:
        """For a currency or a pair: the one that is dealt in, and the other if it is named."""
        found = None if self.isin else _PAIR.fullmatch(currency_code(self.code))
        pair = (currency_code(found[1]), currency_code(found[2] or "")) if found else None
        return pair if pair and pair[0] in CURRENCIES and pair[1] in ("", *CURRENCIES) else None

    def completed(self, known: Iterable["Instrument"]) -> "Instrument":
        """With what another section of the report says of it."""
        field = "isin" if self.isin else "ticker" if self.ticker else "name"
        same = [other for other in known if getattr(other, field) == getattr(self, field)]
        if len({other.isin for other in same} - {""}) > 1:
            return self
        return Instrument(*(next(filter(None, values), "") for values in zip(self, *same, strict=True)))

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.name and self.name != self.code else self.code


class Finder:
    """By ISIN first. A code or a name never finds a security that has another ISIN, nor one of several."""

    def __init__(self, securities: Iterable[Any]) -> None:
        self._by_isin: dict[str, Any] = {}
        self._by_name: dict[str, list[Any]] = defaultdict(list)
        for row in securities:
            self._by_isin[row.isin] = row
            for name in {text.casefold() for text in (row.code, row.ticker, row.registration_number, row.name) if text}:
                self._by_name[name].append(row)

    def find(self, wanted: Instrument) -> Any:
        if wanted.isin and wanted.isin in self._by_isin:
            return self._by_isin[wanted.isin]
        for name in filter(None, (wanted.isin, wanted.ticker)) if wanted.code != wanted.name else (wanted.name,):
            found = [row for row in self._by_name.get(name.casefold(), ()) if not (wanted.isin and row.isin)]
            if found:
                return found[0] if len(found) == 1 else None
        return None
