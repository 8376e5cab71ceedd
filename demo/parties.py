"""Counterparties and their credit. Each tax number is of region 00, which does not exist."""

from stdnum.ru import inn

from demo.tables import Tables, listed
from demo.timeline import Timeline
from navsite.dates import DAY

PARTIES = {row["code"]: row for row in listed("counterparties")}
MANAGER, DEPOSITARY = "UK", "SPECDEP"
AGENCIES = ("ACRA", "EXPERT_RA")
GRADES = ("AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-", "BB+", "BB", "BB-", "B+", "B", "B-", "CCC")


def _serial(code: str) -> int:
    return list(PARTIES).index(code) + 1


def inn_of(code: str) -> str:
    digits = f"0000{_serial(code):05}"
    return digits + str(inn.calc_company_check_digit(digits))


def ogrn_of(code: str) -> str:
    digits = f"1150000{_serial(code):05}"
    return f"{digits}{int(digits) % 11 % 10}"


def bik_of(code: str) -> str:
    return f"040000{_serial(code):03}"


def add_parties(tables: Tables, when: Timeline) -> None:
    for code, row in PARTIES.items():
        cells = {column: cell for column, cell in row.items() if column not in AGENCIES}
        if "country" not in row:
            cells |= {"inn": inn_of(code), "ogrn": ogrn_of(code), "kpp": "000001001"}
            cells["address"] = f"г. Китеж, Сказочный проспект, {_serial(code)}"
        if row["kind"] == "bank":
            cells |= {"bik": bik_of(code), "bank_number": 9900 + _serial(code)}
        tables.add("counterparties", **cells)
    for code, name, years in (("ARSHIN", "ООО «Оценочное бюро «Свой аршин»", 14), ("VERSTA", "ООО «Семь вёрст»", 8)):
        tables.add("appraisers", code=code, name=name, practising_since=when.month(-12 * years))


def add_credit(tables: Tables, when: Timeline) -> None:
    for code, row in PARTIES.items():
        for agency in (agency for agency in AGENCIES if agency in row):
            rated_on = when.ago(200 + 5 * _serial(code))
            tables.add("ratings", subject=code, agency=agency, date=rated_on, rating=row[agency], outlook="stable")
    tables.add("ratings", subject="SAPOGI", agency="ACRA", date=when.back(1), rating="BB(RU)", outlook="negative")
    _add_default_rates(tables, when)
    for code, day, kind, source in (
        ("AVOS", when.ago(140), "bankruptcy_signs", "Сообщение кредитора о намерении обратиться в суд"),
        ("TYKVA", when.ago(190), "bankruptcy", "Решение арбитражного суда"),
        ("DURAKBANK", when.ago(120), "licence_revoked", "Сообщение об отзыве лицензии"),
    ):
        tables.add("credit_events", counterparty=code, date=day, kind=kind, source=f"{source} (вымышлено)")
    year_end = when.ago(220).replace(month=1, day=1) - DAY
    for code in ("KOLOBOK", "GUSI", "NESMEYANA", "TEREMOK"):
        revenue = int(PARTIES[code]["revenue"])
        figures = {"net_assets": revenue // 4, "revenue": revenue, "prior_revenue": revenue * 9 // 10}
        dates = {"period_end": year_end, "months": 12, "published_on": year_end + 89 * DAY}
        tables.add("financial_statements", counterparty=code, **dates, **figures)


def _add_default_rates(tables: Tables, when: Timeline) -> None:
    """A plain geometric scale, which is no agency's study."""
    published = when.month(-14)
    for notch, grade in enumerate(GRADES):
        rate = round(0.05 * 1.48**notch, 2)
        tables.add("default_rates", agency="ACRA", date=published, rating=f"{grade}(RU)", pd=rate)
        tables.add("default_rates", agency="EXPERT_RA", date=published, rating=f"ru{grade}", pd=rate)
    for group, rate in (("Baa2", 0.2), ("Ba2", 1), ("B2", 3), ("SG", 4), ("Ca-C", 30)):
        tables.add("default_rates", agency="MOODYS", date=published, rating=group, pd=rate)
