"""Text that pure code can produce, worded in the reader's language only when it is shown.

A template is English with named places. A place's format says how to show its figure:

    {name}  as it is        {x:money}  1 234,50        {x:n}  1 234,5        {x:n4}  rounded for show
    {x:exact}  12,500       {x:date}  31.03.2026   {x:SecurityKind}  the label of that `Labelled` value
    {x:publisher}  Мосбиржа, for a venue's or a price source's code        {x:currency}  руб. or USD, after a sum

The format, not the figure's type, decides, so a figure reads the same after a trip through JSON.
"""

import datetime as dt
from collections.abc import Callable, Mapping
from decimal import Decimal
from enum import StrEnum
from string import Formatter
from typing import Any, Self

from navsite import publishers
from navsite.money import round_to

NBSP = "\u00a0"
DASH = "—"
ROUBLES = "руб."


def N_(text: str) -> str:
    """Mark text for the translation catalogues without translating it yet."""
    return text


class _Reader:
    """Who translates. English until the site installs Django's machinery."""

    translate: Callable[[str], str] = str
    language: Callable[[], str | None] = staticmethod(lambda: "en")


def install_translator(translate: Callable[[str], str], language: Callable[[], str | None]) -> None:
    _Reader.translate, _Reader.language = translate, language


def translate(text: str) -> str:
    return _Reader.translate(text) if text else ""


_VOCABULARIES: dict[str, type["Labelled"]] = {}


class Labelled(StrEnum):
    """A closed vocabulary: `BOND = "bond", N_("Bond")`. The value is stored, the label is shown."""

    source_label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.source_label = label
        return member

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if _VOCABULARIES.setdefault(cls.__name__, cls) is not cls:
            raise TypeError(f"Two vocabularies are called {cls.__name__}")

    @property
    def label(self) -> str:
        return translate(self.source_label) or self.value


def number(value: Decimal | int | str, places: int | None = None) -> str:
    """`1 234 567,89` in Russian. With no `places`, all the digits that matter."""
    exact = Decimal(value)
    text = format(exact if places is None else round_to(exact, places), ",f")
    if places is None and "." in text:
        text = text.rstrip("0").rstrip(".")
    text = text.replace(",", NBSP).replace("-", "−")
    return text.replace(".", ",") if _Reader.language() == "ru" else text


def day(value: dt.date | str) -> str:
    return f"{dt.date.fromisoformat(value) if isinstance(value, str) else value:%d.%m.%Y}"


def show(value: Any, style: str) -> str:
    """One figure in one of the formats listed at the top."""
    if value is None or value == "":
        return DASH
    if not style:
        return str(value)
    if style == "date":
        return day(value)
    if style == "publisher":
        return publishers.names(_Reader.language()).get(value, value)
    if style == "currency":
        return ROUBLES if value == "RUB" and _Reader.language() == "ru" else value
    if style == "money":
        return number(value, 2)
    if style == "exact":
        return number(value, min(20, max(0, -int(Decimal(value).as_tuple().exponent))))
    if style == "n":
        return number(value)
    if style[0] == "n" and style[1:].isdigit():
        return number(round_to(Decimal(value), int(style[1:])))
    return _VOCABULARIES[style](value).label


class _Places(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return show(value, format_spec)


def word(template: str, figures: Mapping[str, Any]) -> str:
    return _Places().vformat(translate(template), (), figures).replace(f"{ROUBLES}.", ROUBLES)


class Message:
    """A sentence for a user; `str()` words it."""

    def __init__(self, template: str, /, **figures: Any) -> None:
        self.template, self.figures = template, figures

    def __str__(self) -> str:
        return word(self.template, self.figures)


class Refusal(Message, Exception):
    """The product will not do what was asked. Screens, commands and the API show it as it is."""


class Forbidden(Refusal):
    """A refusal because of who is asking."""
