"""The last day's statements from a bank, the custodian and the registrar."""

from decimal import Decimal

from demo.books.base import BANK
from demo.books.open_funds import BONDS
from demo.books.real_estate import RENTAL, UTILITIES, UTILITIES_DUE
from demo.parties import PARTIES, inn_of
from demo.tables import Tables
from demo.timeline import Timeline
from funds import journal
from funds.ledger.balances import balances
from funds.models import Account, Fund
from navsite.imports.services import import_files
from navsite.money import total
from navsite.people.models import User
from navsite.tables.sheets import Document
from valuation.nav.models import Nav

#: The first is booked by itself. The second names no contract and fits no debt, so it waits for an accountant.
RECEIPTS = (
    ("VODA", Decimal(str(UTILITIES_DUE)), f"Оплата электроэнергии по договору {UTILITIES}"),
    ("NESMEYANA", Decimal(150_000), "Частичная оплата задолженности по аренде согласно гарантийному письму"),
)


def load_bank_statement(accountant: User, when: Timeline) -> None:
    account, day = Account.objects.get(fund__code=RENTAL, code=BANK), f"{when.last:%d.%m.%Y}"
    opening = balances(journal.entries(account.fund_id), when.last).cash[BANK]
    received = total(amount for _party, amount, _purpose in RECEIPTS)
    lines = ["1CClientBankExchange", "Кодировка=Windows", f"РасчСчет={account.number}"]
    lines += ["СекцияРасчСчет", f"ДатаНачала={day}", f"ДатаКонца={day}", f"РасчСчет={account.number}"]
    lines += [f"НачальныйОстаток={opening:.2f}", f"ВсегоПоступило={received:.2f}", "ВсегоСписано=0.00"]
    lines += [f"КонечныйОстаток={opening + received:.2f}", "КонецРасчСчет"]
    for number, (party, amount, purpose) in enumerate(RECEIPTS, 417):
        lines += ["СекцияДокумент=Платежное поручение", f"Номер={number}", f"Дата={day}", f"Сумма={amount:.2f}"]
        lines += [f"ДатаПоступило={day}", f"ПолучательСчет={account.number}", f"ПлательщикСчет=40702810{number:012}"]
        lines += [f"Плательщик={PARTIES[party]['name']}", f"ПлательщикИНН={inn_of(party)}"]
        lines += [f"НазначениеПлатежа={purpose}", "КонецДокумента"]
    text = "\r\n".join([*lines, "КонецФайла", ""])
    import_files(accountant, [Document("kl_to_1c.txt", text.encode("cp1251"))], "Выписка банка")


def load_custody_and_register(accountant: User, when: Timeline) -> None:
    """They agree with the books."""
    tables, day = Tables(), when.back(1)
    nav = Nav.standing().get(fund=Fund.objects.get(code=BONDS), date=day)
    for line in nav.result.lines:
        if line.key.startswith("security:"):
            tables.add("custody_balances", fund=BONDS, date=day, security=line.security, quantity=line.quantity)
    tables.add("register_balances", fund=BONDS, date=day, units=nav.units)
    tables.load(accountant, "Выписка по счёту депо и справка регистратора")
