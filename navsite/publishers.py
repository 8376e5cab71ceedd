"""What people call the venues and price sources. Files and rulesets use the codes; any other code is its own name."""

from collections.abc import Mapping

#: Code, English name, Russian name. Either name is taken wherever the code is.
_NAMED = (
    ("MOEX", "MOEX", "Мосбиржа"),
    ("SPB", "SPB Exchange", "СПБ Биржа"),
    ("NSD", "NSD", "НРД"),
    ("UNIT_VALUE", "Unit value", "Стоимость пая"),
)
_ALSO = {"Московская биржа": "MOEX", "ММВБ": "MOEX", "Расчётная стоимость пая": "UNIT_VALUE"}


def _plain(text: str) -> str:
    return " ".join(text.upper().replace("Ё", "Е").split())


_ENGLISH = {code: name for code, name, _russian in _NAMED}
_RUSSIAN = {code: name for code, _english, name in _NAMED}
_CODES = {_plain(name): code for code, *names in _NAMED for name in names}
_CODES |= {_plain(name): code for name, code in _ALSO.items()}


def names(language: str | None) -> Mapping[str, str]:
    return _RUSSIAN if language == "ru" else _ENGLISH


def code_of(text: str) -> str:
    return _CODES.get(_plain(text), _plain(text))
