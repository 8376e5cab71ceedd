"""Sound files of each kind that is read, all invented, and the books that they load into."""

import datetime as dt
from decimal import Decimal

from tests import company
from tests.funds.statements import bank
from tests.funds.statements.brokers import reports
from tests.navsite.tables.saving import Percent, as_csv, as_ods, as_xls, as_xlsx, with_shared_texts
from tests.valuation.market.feeds.server import curve
from tests.valuation.market.publishers.replies import BOND_ISIN
from tests.valuation.market.publishers.test_properties import DAY, REPLIES, TEXTS

BOUGHT = dt.date(2021, 10, 1)
TABLES = {
    "counterparties": [["Контрагенты"], ["Код", "name", "kind", "inn"], ["НОВЫЙ", "ООО «Ёлка»", "company", 7700000016]],
    "contracts": [
        ["fund", "code", "kind", "counterparty", "currency", "amount", "start", "end", "rate"],
        ["F", "D1", "deposit", "BANK", "RUB", 1234.5, BOUGHT, dt.date(2022, 1, 10), Percent(0.07)],
    ],
    "operations": [
        ["fund", "id", "date", "kind", "account", "security", "quantity", "amount"],
        *(["F", f"N{number}", BOUGHT, "buy", "RUB", "AAA", number, 1000.25] for number in (1, 2)),
        ["Итого", "", "", "", "", "", 3, 2000.5],
    ],
    "quotes": [["date", "security", "venue", "trades", "low", "high"], [BOUGHT, "AAA", "MOEX", 4, 1.25, 2]],
}
#: What a sealed NAV holds besides cash.
HELD = [
    ["fund", "code", "kind", "counterparty", "currency", "amount", "start", "end", "purpose"],
    ["F", "OWED", "payable", "ISSUER", "RUB", 500, company.DAY, dt.date(2021, 10, 20), "trade"],
]


def books():
    company.security("AAA")
    company.security("BOND", "bond", isin=BOND_ISIN, face_value=Decimal(1000), issue_date=dt.date(2026, 1, 1))
    return reports.broker_fund()


def _plain(rows):
    return [[7 if isinstance(cell, Percent) else cell for cell in cells] for cells in rows]


def _delimited():
    styles = [(",", "utf-8"), (";", "cp1251"), ("\t", "utf-16"), (";", "utf-8-sig")]
    return [as_csv(_plain(rows), *style) for rows, style in zip(TABLES.values(), styles, strict=True)]


def _exchange():
    history = {"BOARDID": "TQBR", "TRADEDATE": DAY, "SECID": "AAA", "NUMTRADES": 12, "VALUE": 10100, "LOW": 100}
    row = " ".join(f'{name}="{value}"' for name, value in history.items())
    return [
        *REPLIES,
        curve(DAY),
        f'<document><data id="history"><rows><row {row}/></rows></data></document>'.encode(),
        as_csv([["history"], [], list(history), list(history.values())], ";", "cp1251"),
    ]


def _rates():
    terms = ["до 30 дней", "от 31 до 90 дней", "от 91 до 180 дней", "от 181 дня до 1 года", "от 1 года до 3 лет"]
    top = [["Средневзвешенные процентные ставки по вкладам в рублях"], ["", "Нефинансовых организаций"]]
    return [*TEXTS, with_shared_texts([*top, ["", *terms, "свыше 3 лет"], ["Май 2025", 1, 2, 3, 4, 5, 6.5]])]


def _statement():
    return bank.balance("1005.50", "1000", "7.50", "2"), bank.payment("7.50", inn=bank.TENANT_INN), bank.payment("-2")


#: What an import takes.
IMPORTED = {
    "delimited": _delimited,
    "xlsx": lambda: [as_xlsx(TABLES), with_shared_texts(TABLES["operations"])],
    "ods": lambda: [as_ods(TABLES)],
    "xls": lambda: [as_xls(TABLES)],
    "1c": lambda: [bank.statement(*_statement(), encoding=encoding) for encoding in ("cp1251", "utf-8")],
    "brokers": lambda: [write(reports.Story()) for write in (reports.vtb, reports.sber, reports.alfa)],
    "exchange": _exchange,
    "rates": _rates,
}
