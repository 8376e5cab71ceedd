"""Invented statements in the 1CClientBankExchange format, for a fund with a numbered account."""

import datetime as dt
from decimal import Decimal

from funds.models import Account, Contract, Operation
from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company

NUMBER, SECOND_NUMBER = "40701810000000000001", "40701810000000000002"
TENANT_INN, OTHER_INN = "7700000016", "7700000023"
DAY = dt.date(2021, 10, 15)


def numbered_fund(code="F", number=NUMBER):
    fund = company.fund(code)
    account = Account.objects.get(fund=fund)
    account.number = number
    save(None, account, "numbered")
    return fund


def contract(fund, code, kind="receivable", amount="1000", inn=TENANT_INN, **fields):
    terms = {"currency": "RUB", "start": company.DAY, "end": DAY, "counterparty": company.counterparty(inn, inn=inn)}
    return save(None, Contract(fund=fund, code=code, kind=kind, amount=Decimal(amount), **terms | fields))


def payment(amount, purpose="Оплата", inn="", day=DAY, number="1", party_account="40702810900000000009", own=NUMBER):
    """Money in, or with a minus out."""
    ours, theirs, dated = (
        ("Плательщик", "Получатель", "ДатаСписано")
        if amount[0] == "-"
        else ("Получатель", "Плательщик", "ДатаПоступило")
    )
    return (
        f"СекцияДокумент=Платежное поручение\nНомер={number}\nДата={day:%d.%m.%Y}\nСумма={amount.lstrip('-')}\n"
        f"{dated}={day:%d.%m.%Y}\n{ours}Счет={own}\n{theirs}Счет={party_account}\n{theirs}=ООО «Ромашка»\n"
        f"{theirs}ИНН={inn}\nНазначениеПлатежа={purpose}\nКонецДокумента\n"
    )


def balance(closing, opening="", received="", paid="", first=DAY, last=DAY, own=NUMBER):
    return (
        f"СекцияРасчСчет\nДатаНачала={first:%d.%m.%Y}\nДатаКонца={last:%d.%m.%Y}\nРасчСчет={own}\n"
        f"НачальныйОстаток={opening}\nВсегоПоступило={received}\nВсегоСписано={paid}\nКонечныйОстаток={closing}\n"
        "КонецРасчСчет\n"
    )


def statement(*sections, accounts=(NUMBER,), encoding="cp1251"):
    header = "1CClientBankExchange\nКодировка=Windows\n" + "".join(f"РасчСчет={number}\n" for number in accounts)
    return (header + "".join(sections) + "КонецФайла\n").replace("\n", "\r\n").encode(encoding)


def load(*sections, user=None, **options):
    return import_files(user, [Document("statement.txt", statement(*sections, **options))])


def notes(upload):
    return " ".join(note for part in upload.report["parts"] for note in part["notes"]).replace("\xa0", " ")


def booked():
    rows = Operation.current().filter(reference__startswith="BANK-").order_by("pk")
    return [(row.kind, str(row.contract or row.security or row.recipient), row.amount) for row in rows]
