"""The closed fund that lets buildings."""

import datetime as dt

from demo.books.base import BANK, MILLION, Books, Shelf, Terms
from navsite.dates import DAY, add_months

RENTAL = "RENTA"
#: A neighbour's share of the electricity bill, which the latest bank statement pays.
UTILITIES, UTILITIES_DUE = "КОМ-12", 186_420.5


def add_rental_fund(shelf: Shelf) -> None:
    name, terms = "ЗПИФ недвижимости «Тридевятый — Рентный»", Terms(118_250, {"manager": 1.5, "depositary": 0.1})
    books = Books(shelf, RENTAL, terms, monthly=True, name=name, kind="closed", ruleset="closed-real-estate")
    books.account(BANK, "KITEZHBANK", 58_731_045.38)
    books.placed("ДЕП-5", "deposit", "LUKOBANK", 45 * MILLION, (130, 50), rate=13.6, early_rate=0.01)
    books.add("fixed_fees", recipient="auditor", date=books.first.replace(day=1), amount=45_000, period="month")
    books.add("fee_caps", kind="fees", date=books.opened, rate=3)
    _add_property(books)
    _add_leases(books)
    _add_debts(books)
    _add_holders_income(books)


def _add_property(books: Books) -> None:
    owned = (
        ("БЦ-1", "Бизнес-центр «Хрустальный терем», 8 420 м²", "Калинов мост, 3", 912 * MILLION, 40),
        ("СКЛАД-2", "Складской комплекс «Закрома», 14 100 м²", "Муромская дорожка, 12", 547 * MILLION, 55),
        ("МАГ-3", "Торговое помещение, 610 м²", "Пряничная улица, 7", 96 * MILLION, 163),
    )
    for number, (code, description, street, value, age) in enumerate(owned, 1):
        about = {"description": description, "address": f"г. Китеж, {street}", "asset_kind": "real_estate"}
        bought = books.when.ago(700 + 90 * number)
        books.contract(
            code, "property", None, value * 4 // 5, bought, cadastral_number=f"00:00:0000000:{number}", **about
        )
        books.appraise(code, value, age)
        books.appraise(code, value * 0.99, age + 120 if age < 100 else age + 170, "VERSTA")


def _add_leases(books: Books) -> None:
    when, start = books.when, add_months(books.opened.replace(day=1), 1)
    end = add_months(start, 36) - DAY
    for code, tenant, rent, unpaid_from, terms in (
        ("АР-101", "GUSI", 6_150_000, None, {"due_day": 10, "indexation": 5}),
        ("АР-102", "CHERNOMOR", 7_900_000, None, {"due_day": 1, "in_advance": "yes"}),
        ("АР-103", "KOLOBOK", 980_000, None, {"due_day": 10}),
        ("АР-104", "NESMEYANA", 420_000, when.ago(75), {"due_day": 10}),
    ):
        books.contract(code, "tenancy", tenant, rent, start, end=end, **terms)
        for month in range(0 if "in_advance" in terms else 1, 6):
            paid = when.working_day_from(add_months(start, month))
            if paid and paid < (unpaid_from or dt.date.max):
                books.cash("receive", paid, rent, contract=code)
    books.cash("receive", start + 14 * DAY, 3 * MILLION, contract="АР-102")  # ahead of the rent
    for code, amount in (("АР-101", 6_150_000), ("АР-104", 210_000)):
        books.cash("security_deposit_received", start, amount, contract=code)
    land = {"rate": 14, "period_months": 1, "due_day": 10, "description": "Земельный участок под парковку"}
    books.contract("ЗЕМ-1", "lease", "ZEMKOM", 310_000, start, end=add_months(start, 120) - DAY, **land)
    for month in range(1, 6):
        if paid := when.working_day_from(add_months(start, month)):
            books.cash("pay", paid, 310_000, contract="ЗЕМ-1")


def _add_debts(books: Books) -> None:
    when = books.when
    books.placed("ЗАЙМ-1", "loan", "TEREMOK", 70 * MILLION, (210, 520), rate=18)
    books.add(
        "collateral", contract="ЗАЙМ-1", kind="commercial", name="Здание гостиницы", value=80 * MILLION, discount=25
    )
    books.contract("ДКП-8", "receivable", "AVOS", 2_400_000, when.ago(260), end=when.ago(230), purpose="trade")
    books.add("collateral", contract="ДКП-8", kind="residential", name="Квартира", value=1_500_000)
    books.contract("НДС-1", "receivable", None, 3_184_000, when.ago(35), end=when.ahead(55), purpose="tax")
    books.contract("НИ-1", "payable", None, 4_870_000, when.ago(15), end=when.ahead(40), purpose="tax")
    books.contract("ПОДР-4", "payable", "TEREMOK", 18 * MILLION, when.ago(200), end=when.ahead(380), purpose="other")
    books.contract(UTILITIES, "receivable", "VODA", UTILITIES_DUE, when.back(4), end=when.ahead(3), purpose="rent")
    in_kind = {"end": when.ahead(20), "in_kind": "yes", "security": "GOS-901", "quantity": 2_000, "purpose": "other"}
    books.contract("МЕНА-1", "receivable", "GUSI", 2 * MILLION, when.back(6), **in_kind)
    books.cash("expense", when.back(8), 642_300)


def _add_holders_income(books: Books) -> None:
    books.book("holder_income", books.when.last, 12 * MILLION)
    books.book("holder_income_tax", books.when.last, 1_092_000)
