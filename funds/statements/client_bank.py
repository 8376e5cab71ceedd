"""Pure: bank statements in the 1CClientBankExchange format."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from funds.statements.natures import PaymentNature
from navsite.money import ZERO, total
from navsite.tables import limits
from navsite.tables.extracts import Extract
from navsite.tables.grid import too_many_rows
from navsite.tables.problems import Place, refusal_at
from navsite.tables.sheets import Document
from navsite.text import N_, Labelled, Message, Refusal

MARK = "1CClientBankExchange"
_ENDS = {"СекцияРасчСчет": "КонецРасчСчет", "СекцияДокумент": "КонецДокумента"}
_BALANCE = {
    "opening": "НачальныйОстаток",
    "received": "ВсегоПоступило",
    "paid": "ВсегоСписано",
    "closing": "КонечныйОстаток",
}
_DETAILS = ("party", "party_inn", "party_account", "purpose", "nature")
_PURPOSE = "НазначениеПлатежа"
#: A field's name is one word with a capital, or a tax code. “НДС=20%” is a purpose's text.
_FIELD = re.compile(r"[А-ЯЁ][а-яё]\w*|ОКАТО|ОКТМО|КБК|УИН|УИП|[A-Z][A-Za-z]+")
_ORDERS_NAMED = 10
_TURNOVERS = ("received", "paid")

#: By account number, the codes of each fund and account that has it.
Accounts = Mapping[str, Sequence[tuple[str, str]]]
Row = tuple[int, dict[str, Any]]


class PaymentDirection(Labelled):
    IN = "in", N_("Money in")
    OUT = "out", N_("Money out")


def account_number(text: str) -> str:
    return re.sub(r"[\s.-]", "", text)


@dataclass
class Section:
    place: Place
    kind: str
    fields: dict[str, str] = field(default_factory=dict)

    def add(self, line: str, last: str) -> str:
        """Gives the name of the field that the line went to. A purpose may run on over the lines below it."""
        name, mark, value = (" ".join(part.split()) for part in line.partition("="))
        if last.startswith(_PURPOSE) and not (mark and _FIELD.fullmatch(name) and name not in self.fields):
            more = value if name == last else " ".join(line.split())
            self.fields[last] = f"{self.fields[last]} {more}".strip()
            return last
        self.fields.setdefault(name, value)
        return name

    def purpose(self) -> str:
        """Banks give it whole, or in numbered lines, or both; or begin it in one and go on in the others."""
        whole, lines = self.text(_PURPOSE), [self.text(f"{_PURPOSE}{line}") for line in range(1, 7)]
        if "".join(whole.split()) in "".join("".join(lines).split()) and len(whole) < len("".join(lines)):
            return " ".join(filter(None, lines))
        return " ".join([whole, *(line for line in lines if "".join(line.split()) not in "".join(whole.split()))])

    def text(self, *names: str) -> str:
        return next(filter(None, (self.fields.get(name) for name in names)), "")

    @property
    def executed(self) -> bool:
        return bool(self.text("ДатаСписано", "ДатаПоступило"))

    def refusal(self, name: str) -> Refusal:
        cause = Message(
            "The field {name} is missing or cannot be read: “{text}”.", name=name, text=self.text(name)[:40]
        )
        return refusal_at(self.place, cause)

    def day(self, name: str) -> dt.date:
        try:
            return dt.datetime.strptime(self.text(name)[:10], "%d.%m.%Y").date()  # noqa: DTZ007
        except ValueError:
            raise self.refusal(name) from None

    def money(self, name: str) -> Decimal:
        text = self.text(name).replace(" ", "").replace(",", ".")
        if not re.fullmatch(r"-?([0-9]{1,18}(\.[0-9]{0,2}0{0,8})?|\.[0-9]{1,2})", text):
            raise self.refusal(name)
        return Decimal(text).quantize(Decimal("0.01"))

    def account(self, side: str) -> str:
        return account_number(self.text(f"{side}Счет", f"{side}РасчСчет"))


def read(document: Document, accounts: Accounts) -> list[Extract] | None:
    if not document.head.lstrip("\ufeff").startswith(MARK):
        return None
    if document.text().count("СекцияДокумент") > limits.RECORDS:
        raise too_many_rows(limits.RECORDS)
    numbers, sections = _sections(document)
    payments = Extract(document.place, "bank_payments", estimated=_DETAILS)
    stated = [_balance(section) for section in sections if section.kind == "СекцияРасчСчет"]
    numbers = list(dict.fromkeys([*numbers, *(row["account"] for _, row in stated)]))
    documents = [section for section in sections if section.kind == "СекцияДокумент"]
    if not stated and not any(section.executed for section in documents):
        raise Refusal("This is not a statement: it has no balances and no executed payments.")
    listed = [(section, list(_payments(section, numbers, payments))) for section in documents]
    moved = _executed(listed, stated, numbers, payments)
    for _, row in stated:
        _count_reversals(row, moved)
    balances = Extract(document.place, "account_balances", notes=list(_discrepancies(stated, moved)))
    ours = _our_accounts(numbers, accounts, balances)
    for extract, rows in ((payments, moved), (balances, stated)):
        for line, row in rows:
            if row["account"] in ours:
                extract.rows.append((line, row | dict(zip(("fund", "account"), ours[row["account"]], strict=True))))
            else:
                extract.skipped[N_("an account that is not in the books")] += 1
    return [payments, balances]


def _sections(document: Document) -> tuple[list[str], list[Section]]:
    """The accounts in the header, and the sections. The bytes decide the encoding: `Кодировка` often lies."""
    numbers, sections, current, last = [], [], None, ""
    for number, line in enumerate(re.split(r"\r*\n|\r", document.text()), 1):
        name, _, value = (" ".join(part.split()) for part in line.replace("\x1a", "").partition("="))
        if current and name == _ENDS[current.kind]:
            current = None
        elif current and name in (*_ENDS, "КонецФайла"):
            cause = Message("The section that starts here has no line {end}.", end=_ENDS[current.kind])
            raise refusal_at(current.place, cause)
        elif current:
            last = current.add(line.replace("\x1a", ""), last)
        elif name in _ENDS:
            sections.append(current := Section(document.place.at(number), name))
            last = ""
        elif name == "РасчСчет" and value:
            numbers.append(account_number(value))
        elif name == "КонецФайла":
            if document.text().count("КонецФайла") > 1:
                raise Refusal("The file holds several statements joined together. Load each as a file of its own.")
            return numbers, sections
        elif name in _ENDS.values():
            raise refusal_at(document.place.at(number), Message("A section ends here that never started."))
    raise Refusal("The statement is cut short: it has no closing line КонецФайла. Export it from the bank again.")


def _balance(section: Section) -> Row:
    """A section for one day may leave out its last day; any figure but the closing one may be missing."""
    if not section.text("РасчСчет"):
        raise section.refusal("РасчСчет")
    start = section.day("ДатаНачала")
    row: dict[str, Any] = {name: section.money(key) if section.text(key) else None for name, key in _BALANCE.items()}
    if row["closing"] is None:
        raise section.refusal(_BALANCE["closing"])
    row |= {"start": start, "date": section.day("ДатаКонца") if section.text("ДатаКонца") else start}
    return section.place.row or 0, row | {"account": account_number(section.text("РасчСчет"))}


def _sides(section: Section, numbers: list[str]) -> list[tuple[PaymentDirection, str, str]]:
    """For each of the file's accounts that the document moves: the direction, the account, and the date's field."""
    both = [
        (PaymentDirection.OUT, section.account("Плательщик"), "ДатаСписано"),
        (PaymentDirection.IN, section.account("Получатель"), "ДатаПоступило"),
    ]
    dated = [side for side in both if section.text(side[2])]
    ours = [side for side in both if side[1] in numbers]
    if len(ours) == 2:
        return dated or [(direction, account, "Дата") for direction, account, _ in both]
    if ours:
        return [side for side in dated if side in ours] or [(*ours[0][:2], dated[0][2] if dated else "Дата")]
    # Some banks show their own transit account in place of the client's.
    return [(dated[0][0], numbers[0], dated[0][2])] if len(dated) == len(numbers) == 1 else []


def _payments(section: Section, numbers: list[str], extract: Extract) -> Iterator[Row]:
    amount, sides = section.money("Сумма"), _sides(section, numbers)
    if not (amount and sides):
        extract.skipped[N_("a document that moves none of the statement's accounts")] += 1
        return
    for direction, account, date_field in sides:
        other = "Плательщик" if direction is PaymentDirection.IN else "Получатель"
        named = re.fullmatch(r"(?:ИНН ?([0-9]{10,12})\b[\s,/\\]*)?(.*)", section.text(f"{other}1", other))
        assert named
        inn = section.text(f"{other}ИНН") or named[1] or ""
        row = {"account": account, "date": section.day(date_field), "direction": direction, "amount": amount}
        row |= {"number": section.text("Номер").lstrip("0"), "party": named[2][:500], "purpose": section.purpose()}
        if amount < 0:  # the bank takes back an earlier entry
            (back,) = set(PaymentDirection) - {direction}
            row |= {"direction": back, "amount": -amount, "nature": PaymentNature.REVERSAL}
        yield (
            section.place.row or 0,
            row | {"party_inn": inn if inn.strip("0") else "", "party_account": section.account(other)},
        )


def _executed(
    listed: list[tuple[Section, list[Row]]], stated: list[Row], numbers: list[str], extract: Extract
) -> list[Row]:
    """An order with no date of debit or credit is not paid yet, unless only with it do the balances add up."""
    undated = [rows for section, rows in listed if rows and not section.executed]
    dated = _numbered([row for section, rows in listed if section.executed for row in rows], numbers)
    every = _numbered([row for _, rows in listed for row in rows], numbers) if undated else dated

    def add_up(rows: list[Row], account: str) -> bool:
        return not any(_discrepancies([row for row in stated if row[1]["account"] == account], rows))

    accounts = {row["account"] for rows in undated for _, row in rows}
    proven = {account for account in accounts if add_up(every, account) and not add_up(dated, account)}
    for _, row in (rows[0] for rows in undated if rows[0][1]["account"] not in proven):
        extract.skipped[N_("an order that the bank has not executed")] += 1
        if len(extract.notes) < _ORDERS_NAMED:
            note = Message(
                "Order № {number} of {date:date} for {amount:money} has no date of debit or credit, and is not booked.",
                **{name: row[name] for name in ("number", "date", "amount")},
            )
            extract.notes.append(note)
    return [row for row in dated if row[1]["account"] not in proven] + [
        row for row in every if row[1]["account"] in proven
    ]


def _count_reversals(stated: dict[str, Any], moved: list[Row]) -> None:
    """A bank may take a reversal off the turnover that it corrects. Here it is a payment the other way."""
    if not any(row.get("nature") for _, row in moved) and all((stated[name] or 0) >= 0 for name in _TURNOVERS):
        return
    own = (row for _, row in moved if row["account"] == stated["account"])
    rows = [row for row in own if stated["start"] <= row["date"] <= stated["date"]]
    taken_back = total(row["amount"] for row in rows if row.get("nature"))
    for name, side in zip(_TURNOVERS, PaymentDirection, strict=True):
        if stated[name] is not None:
            listed = total(row["amount"] for row in rows if row["direction"] is side)
            if stated[name] + taken_back == listed:
                stated[name] = listed
    if (below := min(stated[name] or ZERO for name in _TURNOVERS)) < 0:
        stated |= {name: stated[name] - below for name in _TURNOVERS if stated[name] is not None}


def _numbered(rows: list[Row], numbers: list[str]) -> list[Row]:
    """Tell equal payments apart by their order. One between the file's own accounts may be listed for each."""
    seen: Counter[tuple[Any, ...]] = Counter()
    kept = []
    for line, row in rows:
        identity = tuple(row[name] for name in ("account", "date", "direction", "amount", "number"))
        if not (seen[identity] and row["number"] and row["party_account"] in numbers):
            seen[identity] += 1
            kept.append((line, row | {"occurrence": seen[identity]}))
    return kept


def _discrepancies(stated: list[Row], moved: list[Row]) -> Iterator[Message]:
    """One note for each account and kind of fault, with the first period that has it."""
    by_day: dict[str, Counter[tuple[dt.date, PaymentDirection]]] = defaultdict(Counter)
    for _, row in moved:
        by_day[row["account"]][row["date"], row["direction"]] += row["amount"]
    faults: dict[tuple[str, str], list[Message]] = defaultdict(list)
    for _, row in stated:
        sums = by_day[row["account"]]
        listed = [
            total(Decimal(sums[day, way]) for day, way in sums if way is side and row["start"] <= day <= row["date"])
            for side in PaymentDirection
        ]
        if fault := turnover_fault(row, *listed):
            faults[row["account"], fault.template].append(fault)
    for (account, _), found in faults.items():
        yield Message("Account {account}. {fault}", account=account, fault=found[0])
        if len(found) > 1:
            yield Message(
                "Account {account}. Other periods with the same fault: {count}.", account=account, count=len(found) - 1
            )


def turnover_fault(stated: Mapping[str, Any], received: Decimal, paid: Decimal) -> Message | None:
    """What is wrong with a period's stated figures, given the sums of its documents."""
    said_in = received if stated["received"] is None else stated["received"]
    said_out = paid if stated["paid"] is None else stated["paid"]
    period = {"start": stated["start"], "end": stated["date"]}
    if (said_in, said_out) != (received, paid):
        return Message(
            "The documents of {start:date}–{end:date} do not add up to the turnovers: received {received:money} "
            "against {said_in:money} stated, paid {paid:money} against {said_out:money}.",
            **period | {"received": received, "paid": paid, "said_in": said_in, "said_out": said_out},
        )
    computed = (stated["opening"] or ZERO) + received - paid
    if stated["opening"] is not None and computed != stated["closing"]:
        return Message(
            "The opening balance and turnovers of {start:date}–{end:date} give {computed:money}, "
            "and the closing balance is {closing:money}.",
            **period | {"computed": computed, "closing": stated["closing"]},
        )
    return None


def _our_accounts(numbers: list[str], accounts: Accounts, extract: Extract) -> dict[str, tuple[str, str]]:
    if not numbers:
        raise Refusal("The statement names no account.")
    for number in numbers:
        if len(accounts.get(number, ())) > 1:
            raise Refusal("Several accounts in the books have the number {number}. Correct their cards.", number=number)
    ours = {number: accounts[number][0] for number in numbers if number in accounts}
    if strange := ", ".join(number[:40] for number in numbers if number not in ours):
        unknown = Refusal("No fund's account has the number {number}. Enter it on the account's card.", number=strange)
        if not ours:
            raise unknown
        extract.notes.append(unknown)
    return ours
