"""Invented reports in the layouts of three brokers and of an invented fourth, for a fund with broker accounts."""

import datetime as dt
import io
from dataclasses import dataclass, field, replace
from decimal import Decimal
from html import escape

import xlwt

from funds.models import Account, BondEvent, Operation
from funds.statements.checks import checks
from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company
from tests.funds.statements import bank

AGREEMENT = "77K015"
SHARE, BOND = "RU000A0TEST8", "RU000A1TEST6"
NAMES = {SHARE: ("Ромашка ао", "ROMA", "1-01-00001-A"), BOND: ("Лютик 01", "LUT01", "4B02-01-00002-R")}


def october(day):
    return dt.date(2021, 10, day)


def broker_fund(code="F", agreement=AGREEMENT, currencies=("RUB",), securities=True):
    """With 100,000 on the account `B-RUB`. The bond pays a coupon of 20 on 12 October."""
    fund = bank.numbered_fund(code)
    for currency in currencies:
        broker_account(fund, f"B-{currency}", currency, agreement)
    company.operation(fund, "opening_cash", account="B-RUB", amount=Decimal(100_000))
    if securities:
        company.security("S", isin=SHARE)
        bond = company.security("B", "bond", isin=BOND, face_value=Decimal(1000))
        save(None, BondEvent(security=bond, date=october(12), kind="coupon", amount=Decimal(20)))
    return fund


def broker_account(fund, code, currency="RUB", agreement=AGREEMENT, broker="BROKER"):
    keeper = company.counterparty(broker, "broker")
    fields = {"kind": "broker", "counterparty": keeper, "currency": currency, "agreement_number": agreement}
    return save(None, Account(fund=fund, code=code, **fields))


@dataclass(frozen=True)
class Deal:
    number: str
    day: int
    settles: int
    isin: str
    #: Below zero for a sale.
    quantity: int
    price: float
    commission: float = 0
    accrued: float = 0
    #: By default, once its day has come.
    settled: bool | None = None
    comment: str = ""

    @property
    def clean(self):
        return round(abs(self.quantity) * self.price * (10 if self.isin == BOND else 1), 2)

    @property
    def amount(self):
        return round(self.clean + self.accrued, 2)

    @property
    def side(self):
        return "Покупка" if self.quantity > 0 else "Продажа"


DEALS = (
    Deal("101", 4, 6, SHARE, 100, 250.5, 12.53),
    Deal("102", 5, 6, BOND, 30, 99.25, 14.89, accrued=563.4),
    Deal("103", 7, 11, SHARE, -40, 260, 5.2),
    Deal("104", 14, 18, SHARE, 10, 255, 1.28),
)
MOVES = ((8, 5000, "transfer"), (12, 600, "coupon"), (13, -150, "fee"))


@dataclass
class Story:
    """What happened on the account. A report shows the part of it from `first` to `last`."""

    first: int = 1
    last: int = 15
    all_deals: tuple = DEALS
    all_moves: tuple = MOVES
    agreement: str = AGREEMENT
    #: Added to what the closing balances would be.
    errors: dict = field(default_factory=dict)

    def is_settled(self, deal):
        return deal.settles <= self.last if deal.settled is None else deal.settled

    @property
    def period(self):
        return f"{october(self.first):%d.%m.%Y}", f"{october(self.last):%d.%m.%Y}"

    @property
    def deals(self):
        shown = (deal for deal in self.all_deals if deal.day <= self.last)
        return [deal for deal in shown if deal.settles >= self.first or not self.is_settled(deal)]

    def _moves(self):
        settled = [deal for deal in self.all_deals if self.is_settled(deal)]
        rows = [(deal.settles, deal.amount * (-1 if deal.quantity > 0 else 1), "trade") for deal in settled]
        rows += [(deal.settles, -deal.commission, "commission") for deal in settled if deal.commission]
        return sorted(row for row in (*rows, *self.all_moves) if row[0] <= self.last)

    @property
    def moves(self):
        return [row for row in self._moves() if row[0] >= self.first]

    @property
    def cash(self):
        return round(100_000 + sum(row[1] for row in self._moves()) + self.errors.get("cash", 0), 2)

    @property
    def holdings(self):
        settled = [deal for deal in self.all_deals if self.is_settled(deal)]
        held = {isin: sum(deal.quantity for deal in settled if deal.isin == isin) for isin in NAMES}
        return {isin: left for isin in held if (left := held[isin] + self.errors.get(isin, 0))}


def changed(number, **fields):
    return tuple(replace(deal, **fields) if deal.number == number else deal for deal in DEALS)


def workbook(**sheets):
    """A row is a list of cells, or a dict of them by position."""
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name.replace("_", " "))
        for number, row in enumerate(rows):
            for at, cell in row.items() if isinstance(row, dict) else enumerate(row):
                sheet.write(number, at, cell, *[dated] * isinstance(cell, dt.date))
    book.save(content := io.BytesIO())
    return content.getvalue()


def vtb_rows(story):
    def called(isin):
        return f"{NAMES[isin][0]}, {NAMES[isin][2]}, {isin}"

    def trades(title, deals):
        header = [
            *(named, "Дата и время заключения сделки", "Вид сделки", "Количество \n(шт)", "Цена\n(% для облигаций)"),
            *("Валюта расчетов", "Сумма сделки в валюте расчетов\n (с учетом НКД для облигаций)"),
            *("НКД\nпо сделке в валюте расчетов", "Комиссия Банка за расчет по сделке"),
            *("Комиссия Банка за заключение сделки", "Плановая дата поставки", "Плановая дата оплаты", "№ сделки"),
            "Комментарий",
        ]
        rows = [
            [
                *(called(deal.isin), october(deal.day), deal.side, abs(deal.quantity), deal.price, "RUR", deal.amount),
                *(deal.accrued, min(deal.commission, 1), round(max(deal.commission - 1, 0), 2)),
                *(october(deal.settles), october(deal.settles), deal.number, deal.comment),
            ]
            for deal in deals
        ]
        return [[], [title], header, *rows] if rows else []

    named, of = "Наименование ценной бумаги, \n№ гос. Регистрации, ISIN", "в отчетном периоде сделки с ценными бумагами"
    words = {
        "trade": ("Сальдо расчётов по сделкам с ценными бумагами", ""),
        "commission": ("Вознаграждение Брокера", "Комиссия банка за заключение сделок"),
        "transfer": ("Зачисление денежных средств", ""),
        "coupon": ("Купонный доход", f"По обл. ООО Лютик {NAMES[BOND][2]}, за полгода"),
        "fee": ("Вознаграждение Брокера", "За хранение"),
    }
    settled = [deal for deal in story.deals if story.is_settled(deal)]
    return [
        {2: "Отчет за период с {} по {} о сделках".format(*story.period)},
        [],
        ["№ и дата Соглашения", story.agreement],
        [],
        ["Отчет об остатках денежных средств"],
        {1: "Входящий остаток денежных средств", 3: "Исходящий остаток денежных средств"},
        {0: "Валюта", 5: "Плановый"},
        ["", "Основной рынок", "Итого", "Основной рынок", "Итого"],
        ["RUR", 1, 1, story.cash, story.cash],
        ["(в рублях РФ по Курсу)", 1, 1, story.cash, story.cash],
        [],
        ["Движение денежных средств"],
        ["Дата", "Сумма", "Валюта", "Тип операции", "Комментарий"],
        ["Основной рынок"],
        *([october(day), amount, "RUR", *words.get(what, (what, ""))] for day, amount, what in story.moves),
        [],
        ["Отчет об остатках ценных бумаг"],
        [named, "Входящий остаток (шт)", "Исходящий остаток (шт)"],
        *([called(isin), 0, held] for isin, held in story.holdings.items()),
        ["ИТОГО:", "", 1],
        *trades(f"Заключенные {of}", [deal for deal in story.deals if deal.day >= story.first]),
        *trades(f"Завершенные {of} (обязательства прекращены)", settled),
        *trades(f"Незавершенные {of} (обязательства не исполнены)", [one for one in story.deals if one not in settled]),
    ]


def vtb(story, *more_rows):
    return workbook(Отчет=[*vtb_rows(story), *more_rows])


def sber(story, *more_tables):
    def table(title, *rows):
        def cell(value):
            text, span = value if isinstance(value, tuple) else (value, 1)
            shown = f"{text:,.2f}".replace(",", "&nbsp;") if isinstance(text, float) else escape(str(text))
            return f'<td colspan="{span}">{shown}</td>'

        return (
            f"<p><br>{title}</br></p><table>{''.join(f'<tr>{str().join(map(cell, row))}</tr>' for row in rows)}</table>"
        )

    def day(number):
        return f"{october(number):%d.%m.%Y}"

    words = {
        "trade": "Сделка от 01.10.2021",
        "commission": "Комиссия Брокера от 01.10.2021",
        "transfer": "Зачисление д/с",
        "coupon": f"Зачисление д/с (купон 3 по {NAMES[BOND][0]})",
        "fee": "Оплата депозитарных услуг",
    }
    tables = [
        table(
            "Портфель Ценных Бумаг</br><br>Торговый код: 1",
            [("Основной рынок", 2), "Начало периода", ("Конец периода", 2)],
            ["Наименование", "ISIN ценной бумаги", "Количество, шт", "Количество, шт", "Номинал¹"],
            range(1, 6),
            [("Площадка: Фондовый рынок", 5)],
            *([NAMES[isin][0], isin, 0, held, 1] for isin, held in story.holdings.items()),
        ),
        table(
            "Денежные средства",
            ["Торговая площадка", "Валюта", "Начало периода", "Конец периода"],
            ["Основной рынок", "RUB", 1.0, float(story.cash)],
        ),
        table(
            "Движение денежных средств за период",
            ["Дата", "Описание операции", "Валюта", "Сумма зачисления", "Сумма списания"],
            *(
                [day(at), words[what], "RUB", float(max(amount, 0)), float(max(-amount, 0))]
                for at, amount, what in story.moves
            ),
        ),
        table(
            "Сделки купли/продажи ценных бумаг",
            [
                *("Дата заключения", "Дата расчетов", "Наименование ЦБ", "Код ЦБ", "Валюта", "Вид", "Количество, шт."),
                *("Цена²", "Сумма", "НКД⁴", "Комиссия Брокера", "Комиссия Биржи", "Номер сделки", "Комментарий"),
                "Статус сделки⁵",
            ],
            *(
                [
                    *(day(deal.day), day(deal.settles), *NAMES[deal.isin][:2], "RUB", deal.side, abs(deal.quantity)),
                    *map(float, (deal.price, deal.clean, deal.accrued, deal.commission, 0)),
                    *(deal.number, deal.comment, "И" if story.is_settled(deal) else "О"),
                ]
                for deal in story.deals
            ),
            [("Итого, RUB", 8), 1.0],
        ),
        table(
            "Справочник Ценных Бумаг",
            ["Наименование", "Код", "ISIN ценной бумаги", "Вид, Категория, Тип, иная информация"],
            *([*NAMES[isin][:2], isin, kind] for isin, kind in ((SHARE, "Акция"), (BOND, "Облигация"))),
        ),
        *(table(*one) for one in more_tables),
    ]
    heading = "<h3>Отчет брокера<br>за период с {} по {}</h3>".format(*story.period)
    return (
        f"<html><body>{heading}<p>Договор {story.agreement} от 01.02.2020</p>{''.join(tables)}</body></html>".encode()
    )


def alfa(story):
    def trades(title, deals):
        header = [
            *("№ сделки", "Дата\nзаключен.", "Дата\nрасчетов", "ISIN/рег.код", "Актив", "Куплено\n(продано),\nшт."),
            *("Цена", "Сумма\nсделки⁷", "В т.ч. \nНКД ⁹", "Вал.⁸", "Комиссия\nбанка,\nруб.", "Ставка\nРЕПО, %"),
            *("Коммент.", "№ пары\nРЕПО/SWAP"),
        ]
        rows = [
            [
                *(deal.number, f"{october(deal.day):%d.%m.%Y}\n 10:09:09", f"{october(deal.settles):%d.%m.%Y}"),
                *(deal.isin, NAMES[deal.isin][0], deal.quantity, deal.price, deal.amount, deal.accrued or "", "RUB"),
                *(deal.commission, "", deal.comment),
            ]
            for deal in deals
        ]
        return [*heading, [title], [], *([header, *rows] if rows else [["За указанный период сделок нет"]])]

    heading = [["Отчетный период", "{} - {}".format(*story.period)], ["Ген. соглашение", f"№ {story.agreement}"], []]
    words = {
        "trade": ("Расчеты по сделке 1", ""),
        "commission": ("Комиссия по сделке 1", ""),
        "transfer": ("Перевод", "из банка"),
        "coupon": ("Перевод", f"погашение купона {BOND}"),
        "fee": ("Комиссия", "депозитария"),
    }
    held = (row for isin, left in story.holdings.items() for row in (["", NAMES[isin][0], 0, left], ["", isin]))
    return workbook(
        Динамика_позиций=[
            *(*heading, ["Динамика позиций за период"], [], {2: "Позиция"}),
            {2: "На начало периода", 3: "На конец периода"},
            ["Инструмент", "Актив ¹", "кол-во, \nшт.", "кол-во, \nшт."],
            ["Валюта", "RUB", 0, story.cash],
            [],
            *held,
            ["", "Стоимость всех позиций, руб.", 0, 1],
        ],
        Завершенные_сделки=trades("Завершенные сделки", [deal for deal in story.deals if story.is_settled(deal)]),
        Незавершенные_сделки=trades("Незавершенные сделки", [one for one in story.deals if not story.is_settled(one)]),
        Движение_ДС=[
            *(*heading, ["Движение денежных средств за период"]),
            *(["Фондовый рынок", "На начало периода", "Денежная позиция"], {2: "RUB", 3: "USD"}, {2: 1, 3: 0}, []),
            {0: "Дата", 5: "Наименование операции", 6: "Комментарий"},
            {7: "RUB", 8: "USD"},
            *({4: october(day), 5: words[what][0], 6: words[what][1], 7: amount} for day, amount, what in story.moves),
            {6: "Итого:", 7: 1},
        ],
    )


def fourth(story):
    """A broker that no built-in layout knows."""
    words = {
        "trade": "Оплата по сделке",
        "commission": "Сбор по сделке",
        "transfer": "Ввод средств",
        "coupon": "Выплата НКД эмитентом",
        "fee": "Плата за хранение",
    }
    rows = [
        ["Отчёт брокера «Василёк» с {} по {}".format(*story.period)],
        [f"Договор {story.agreement}"],
        [],
        [f"1. Сделки за {story.period[1]}"],
        ["Номер", "Дата", "Дата оплаты", "Направление", "ISIN", "Штук", "Цена", "Стоимость", "", "Сбор, руб."],
        ["", "", "", "", "", "", "", "без НКД", "НКД", ""],
        *(
            [
                *(deal.number, october(deal.day), october(deal.settles), "К" if deal.quantity > 0 else "П", deal.isin),
                *(abs(deal.quantity), deal.price, deal.clean, deal.accrued, deal.commission),
            ]
            for deal in story.deals
        ),
        [],
        ["Раздел 2. Движение денег"],
        ["Дата", "Операция", "Сумма"],
        *([october(day), words[what], amount] for day, amount, what in story.moves),
        [],
        ["3. Остатки бумаг"],
        ["ISIN", "На начало", "На конец"],
        *([isin, 0, held] for isin, held in story.holdings.items()),
        [],
        ["4. Остатки денег"],
        ["Валюта", "На начало", "На конец"],
        ["руб.", 1, story.cash],
    ]
    cells = ([f"{one:%d.%m.%Y}" if isinstance(one, dt.date) else one for one in row] for row in rows)
    lines = (
        ";".join(str(one).replace(".", ",") if isinstance(one, float) else str(one) for one in row) for row in cells
    )
    return "\r\n".join(lines).encode("cp1251")


def load(*reports, user=None):
    return import_files(user, [Document(f"report{turn}", content) for turn, content in enumerate(reports)])


def said(upload):
    return (" ".join(upload.report["notes"]) + bank.notes(upload)).replace("\xa0", " ")


def booked():
    """The operations from brokers' trades, by number."""
    rows = Operation.current().filter(reference__startswith="BROKER-")
    return {
        row.reference.removeprefix("BROKER-"): (row.kind, row.date.day, row.quantity, float(row.amount or 0))
        + ((row.settle_date.day,) if row.settle_date else ())
        for row in rows
    }


def differences(fund, day=31):
    found = checks([fund.pk], october(day))
    assert found
    return {str(check.subject): float(check.difference) for check in found if not check.agrees}
