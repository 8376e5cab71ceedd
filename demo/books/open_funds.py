"""The unit funds that hold securities."""

from demo.books.base import BANK, BROKER, DOLLARS, MILLION, Books, Shelf, Terms
from demo.securities import BILL_FACE, FACE

BONDS, MIXED, FUND_OF_FUNDS, RESERVE = "OBLIG", "SMESH", "FONDY", "REZERV"


def _fees(manager: float) -> dict[str, float]:
    return {"manager": manager, "depositary": 0.15, "registrar": 0.05}


def add_bond_fund(shelf: Shelf) -> None:
    name = "ОПИФ «Тридевятый — Облигации»"
    books, when = (
        Books(shelf, BONDS, Terms(2418.37, _fees(1.2)), name=name, kind="open", ruleset="open-bond"),
        shelf.when,
    )
    books.account(BANK, "LUKOBANK", 96_418_250.17)
    books.account(BROKER, "BROKER", 41_207_733.9)
    books.account(DOLLARS, "LUKOBANK", 84_310.55)
    books.hold({"GOS-901": 120_000, "GOS-902": 165_000, "GOS-903": 90_000, "BERN-01": 45_000, "GORN-01": 88_000})
    books.hold({"GORN-01D": 12_000, "MEDG-02": 76_000, "SKAT-03": 64_000, "BLUD-01": 52_000, "KOVR-04": 38_000})
    books.hold({"PECH-01": 21_000, "SAPG-05": 26_000, "KORT-01": 3_000, "ZAMR-USD": 420, "MEDG-01": 15_000})
    for analogue in ("KOVR-04", "MOLD-01", "KISL-02"):
        books.add("analogues", security="PECH-01", analogue=analogue)
    books.book("opening_holding", books.opened, 20 * BILL_FACE * 0.921, security="KTZH-V17", quantity=20)
    books.book("buy", when.back(2), 25_000 * FACE, account=BROKER, security="SKAT-04", quantity=25_000)
    books.trade("sell", "GOS-901", 10_000, when.back(3))
    books.trade("buy", "GOS-903", 15_000, when.last)
    books.placed("ДЕП-14", "deposit", "KITEZHBANK", 40 * MILLION, (20, 41), rate=13.1, early_rate=0.01)
    books.placed("РЕПО-7", "repo", "BUYANBANK", 15 * MILLION, (4, 10), rate=14.2, security="GOS-902", quantity=18_000)
    books.cash("transfer", when.last, 12 * MILLION, to_account=BROKER, settle_date=when.ahead(3))
    dollars = 50_000 * shelf.papers["ZAMR-USD"].market.dollar[when.last] * 0.998
    books.cash("exchange", when.last, dollars, to_account=DOLLARS, to_amount=50_000, settle_date=when.ahead(3))


def add_mixed_fund(shelf: Shelf) -> None:
    """Its latest NAV is blocked: it has just bought unlisted shares, and their appraisal is not entered."""
    name = "ОПИФ «Тридевятый — Смешанные инвестиции»"
    books, when = Books(shelf, MIXED, Terms(1583.06, _fees(2.5)), name=name, kind="open", ruleset="current"), shelf.when
    books.account(BANK, "LUKOBANK", 31_560_912.44)
    books.account(BROKER, "BROKER", 18_044_170.02)
    books.hold({"GORN": 190_000, "MEDG": 36_000, "SKAT": 15_500, "BLUD": 160_000, "MOLD": 28_000})
    books.hold({"GOS-902": 70_000, "SKAT-03": 35_000, "MOLD-01": 24_000, "BERN-01": 18_000})
    declared = {"declared_on": when.ago(30), "currency": "RUB"}
    shelf.tables.add("dividends", security="BLUD", record_date=when.back(3), amount=1.85, **declared)
    books.trade("buy", "GORN", 12_000, when.back(4))
    books.trade("sell", "SKAT", 1_500, when.back(2))
    loan = {"end": when.ahead(25), "rate": 3.5}
    books.contract(
        "ЗЦБ-2", "securities_lent", "BROKER", 9 * MILLION, when.back(9), security="MEDG", quantity=6_000, **loan
    )
    books.contract(
        "ЗЦБ-3", "securities_borrowed", "BROKER", 1_200_000, when.back(4), security="KOVR", quantity=20_000, **loan
    )
    books.trade("sell", "KOVR", 20_000, when.back(3))
    books.contract(
        "НСО-1", "minimum_balance", None, 10 * MILLION, when.back(12), account=BANK, rate=11, end=when.ahead(18)
    )
    books.cash("buy", when.last, 7_500_000, security="KLAD", quantity=6_000)


def add_fund_of_funds(shelf: Shelf) -> None:
    name, terms = "ОПИФ «Тридевятый — Фонд фондов»", Terms(1127.94, _fees(0.9))
    books, when = Books(shelf, FUND_OF_FUNDS, terms, name=name, kind="open", ruleset="fund-of-funds"), shelf.when
    books.account(BANK, "KITEZHBANK", 14_873_401.26)
    books.account(BROKER, "BROKER", 6_120_554.8)
    books.hold({"ZHAR-AK": 410_000, "ZHAR-ZL": 900_000, "ZHAR-OB": 24_000, "ATLN": 4_300})
    books.trade("buy", "ZHAR-AK", 15_000, when.back(3))
    books.contract("ДКП-31", "receivable", "AVOS", 480_000, when.ago(90), end=when.ago(75), purpose="trade")


def add_reserve_fund(shelf: Shelf) -> None:
    name, terms = "ИПИФ «Тридевятый — Резервный»", Terms(13_406.52, {"manager": 0.6, "others": 0.15})
    books = Books(shelf, RESERVE, terms, monthly=True, name=name, kind="interval", ruleset="money-market")
    when = shelf.when
    books.account(BANK, "LUKOBANK", 132_905_118.63)
    books.account("Старый", "DURAKBANK", 214_600)
    books.placed("ДЕП-21", "deposit", "LUKOBANK", 150 * MILLION, (140, 40), rate=13.9, early_rate=0.01)
    books.placed("ДЕП-22", "deposit", "KITEZHBANK", 90 * MILLION, (150, 400), rate=16.8, early_rate=0.01)
    books.placed("ДЕП-23", "deposit", "BUYANBANK", 60 * MILLION, (160, 570), rate=8.5, early_rate=7)
    books.placed(
        "ОРЕПО-4", "reverse_repo", "KITEZHBANK", 80 * MILLION, (3, 4), rate=13.4, security="GOS-902", quantity=92_000
    )
    books.hold({"GOS-901": 110_000, "BERN-01": 30_000, "GORN-01": 55_000})
    books.hold({"MOLD": 4_000, "MEDG-DR": 1_500, "KISL-P": 30_000, "TYKV": 12_000})
    conversion = {"kind": "conversion", "old_quantity": 2, "new_quantity": 1, "new_security": "KISL"}
    shelf.tables.add("corporate_actions", security="KISL-P", date=when.back(1), **conversion)
    books.hold({"BLUD-01": 20_000})
    books.cash("coupon", when.last, 20_000 * shelf.papers["BLUD-01"].coupon, security="BLUD-01")
