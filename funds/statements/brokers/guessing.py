"""Pure: first guesses at a broker's unknown layout, for a person to correct."""

import re
from collections.abc import Mapping
from typing import TypeVar

from funds.statements.brokers.blocks import Block
from funds.statements.brokers.instruments import CURRENCIES, currency_code
from funds.statements.brokers.layout import REPEATABLE, ReportColumn, SectionKind, TradeSide, columns_of
from funds.statements.natures import PaymentNature
from navsite.tables.labels import JOINT

C = ReportColumn
T = TypeVar("T")
_SECTIONS = {
    "репо|займ": None,
    "(не ?заверш|не ?исполн).*сделк|сделк.*(не ?заверш|не ?исполн)": SectionKind.UNSETTLED,
    "сделк.*(фьючерс|срочн|производн)|срочн.*сделк": SectionKind.DERIVATIVES,
    "сделк": SectionKind.TRADES,
    "(движени|операци).*(денеж|денег|ДС)": SectionKind.CASH,
    "движени.*бумаг": SectionKind.MOVES,
    "справочник": SectionKind.DIRECTORY,
    "(остат|портфел|позици).*(бумаг|ЦБ)|портфел": SectionKind.HOLDINGS,
    "денеж|денег": SectionKind.BALANCES,
}
#: The first that fits a header, and that the section reads.
_COLUMNS = [
    ("начал|входящ|планов.*остат|заявк", None),
    ("валют.*комисс", C.COMMISSION_CURRENCY),
    ("комисс|сбор|вознагражд", C.COMMISSION),
    ("дата.*(расч|оплат|исполн)", C.SETTLE_DATE),
    ("дата.*постав", C.DELIVERY_DATE),
    ("дата", C.DATE),
    ("номер|№ сделк", C.NUMBER),
    ("наимен.*операц|(тип|вид|описание) операц|^операция|^описание", C.DESCRIPTION),
    ("вид цен|тип (цен|актив)", C.KIND),
    ("^вид|направлен|операц", C.SIDE),
    ("наимен|инструмент|^актив|бумага", C.NAME),
    ("isin", C.ISIN),
    ("тикер|код", C.TICKER),
    ("кол-во|количеств|штук", C.QUANTITY),
    ("^валюта", C.CURRENCY),
    ("цена", C.PRICE),
    ("без НКД", C.CLEAN_AMOUNT),
    ("(^|/ )(в т.ч. )?НКД", C.ACCRUED),
    ("зачисл|приход", C.CREDIT),
    ("списан|расход", C.DEBIT),
    ("сумма|стоимость|объ[её]м", C.AMOUNT),
    ("сумма", C.SIGNED_AMOUNT),
    ("коне?ц|исходящ|остаток", C.CLOSING),
    ("коне?ц|исходящ|остаток", C.QUANTITY),
    ("статус", C.STATUS),
    ("коммент|примечан", C.COMMENT),
]
_SIDES = {"^(покуп|куп|buy|b$)": TradeSide.BUY, "^(прод|sell|s$)": TradeSide.SELL}
_NATURES = {
    "сделк|покупк|продаж": PaymentNature.TRADE,
    "налог|НДФЛ": PaymentNature.OTHER,
    "купон": PaymentNature.COUPON,
    "погашен|амортизац": PaymentNature.REDEMPTION,
    "дивиденд": PaymentNature.DIVIDEND,
    "вариацион": PaymentNature.MARGIN,
    "ввод|вывод|перевод|пополнен": PaymentNature.TRANSFER,
}


def _first(patterns: Mapping[str, T], text: str) -> T | None:
    return next((meaning for words, meaning in patterns.items() if re.search(words, text, re.IGNORECASE)), None)


def section_kind(block: Block) -> SectionKind | None:
    return _first(_SECTIONS, block.title) if block.titles else None


def columns(block: Block, kind: SectionKind) -> dict[int, ReportColumn]:
    """By position."""
    found: dict[int, ReportColumn] = {}
    read = (None, *columns_of(kind))
    for at, label in block.labels.items():
        fitting = (one for words, one in _COLUMNS if one in read and re.search(words, label, re.IGNORECASE))
        in_currency = C.IN_CURRENCY in read and currency_code(label.rpartition(JOINT)[2]) in CURRENCIES
        column = C.IN_CURRENCY if in_currency else next(fitting, None)
        if column and (column in REPEATABLE or column not in found.values()):
            found[at] = column
    return found


def side(word: str) -> TradeSide | None:
    return _first(_SIDES, word)


def nature(words: str) -> PaymentNature:
    """A fee is never guessed: it would be booked beside a trade's own commission."""
    return _first(_NATURES, words) or PaymentNature.OTHER
