"""The risk desk and the investment committee: what they have decided, and what waits for them."""

import datetime as dt
from decimal import Decimal
from typing import Any

from demo.books.pension import IN_TRUST, OWN
from demo.people import Staff
from demo.timeline import Timeline
from funds.models import Contract, Counterparty, Fund, Security
from navsite.people.roles import Role
from valuation.desk import control_list, judgements, verifying
from valuation.desk.monitoring import monitor
from valuation.desk.tasks import close_with_note, open_tasks
from valuation.desk.watch.alerts import TaskKind
from valuation.risk.models import ControlEntry, Judgement
from valuation.risk.models.decided import Minutes

#: For each judgement: its grounds, and its reasoning.
WORDS = {
    "held_to_maturity": (
        "Выпуск приобретён под долгосрочные пенсионные обязательства.",
        "Фонд намерен и может удерживать облигации до погашения: выплаты по ним совпадают по срокам с обязательствами.",
    ),
    "expert_price": (
        "Акции не обращаются на бирже, сделок с ними за последний месяц не было.",
        "Цена определена по мультипликаторам сопоставимых компаний со скидкой за низкую ликвидность.",
    ),
    "provision": (
        "Оплата просрочена, кредиторы заявили о намерении обратиться в суд.",
        "По оценке юристов, удастся взыскать не более 40% долга. На остальную часть создаётся резерв.",
    ),
    "review": (
        "Очередная оценка кредитного риска.",
        "Отчётность и открытые источники изучены. Известные признаки подтверждаются, новых не выявлено.",
    ),
    "dismiss_sign": (
        "Арендатор просрочил арендную плату и прислал гарантийное письмо.",
        "Задержка вызвана сменой обслуживающего банка. Первый платёж по графику из письма уже поступил.",
    ),
}
SOURCES = "Отчётность и письма контрагента, раскрытие эмитента (все сведения вымышлены)."
NOTES = {
    TaskKind.NOTICE: "Уже учтено в стоимости актива. Требование передано юристам.",
    TaskKind.CHECK: "Проверка проведена, новых сведений нет.",
    TaskKind.CRITERION: "Рынок выпуска активен, цена надёжна: особый контроль не требуется.",
}


def _security(code: str) -> Security:
    return Security.objects.get(code=code)


def _submit(staff: Staff, kind: str, starts_on: dt.date, **subject: Any) -> Judgement:
    grounds, reasoning = WORDS[kind]
    draft = Judgement(kind=kind, starts_on=starts_on, grounds=grounds, reasoning=reasoning, sources=SOURCES, **subject)
    return judgements.submit(staff[Role.RISK_MANAGER], judgements.save_draft(staff[Role.RISK_MANAGER], draft))


def _propose_control(staff: Staff, code: str, listed_on: dt.date) -> ControlEntry:
    grounds = "Облигации субординированные, активного рынка по ним нет."
    entry = ControlEntry(fund=Fund.objects.get(code=IN_TRUST), security=_security(code), criterion="subordinated")
    entry.listed_on, entry.grounds = listed_on, grounds
    return control_list.propose(staff[Role.RISK_MANAGER], entry)


def decide_the_past(staff: Staff, when: Timeline) -> None:
    """What the pension fund's NAVs rest on from their first day."""
    committee, first = staff[Role.COMMITTEE], when.first_of_pension
    minutes = Minutes("14", first)
    own, in_trust = Fund.objects.get(code=OWN), Fund.objects.get(code=IN_TRUST)
    entry = control_list.put_on(committee, _propose_control(staff, "KTZH-SUB", first), minutes=minutes)
    contents = {
        "price": Decimal("97.4"),
        "method": "Дисконтирование выплат с премией за субординацию.",
        "sources": SOURCES,
    }
    estimates = [Decimal("96.8"), Decimal("98.1")]
    calculation = control_list.calculate(staff[Role.RISK_MANAGER], entry, first, estimates, **contents)
    control_list.approve_calculation(committee, calculation, minutes=minutes)
    month_ends = {when.calendar.last_working_day_of_month(day) for day in (first, when.last)}
    opinion = {"fund": in_trust, "security": _security("KLAD"), "value": Decimal(1240)}
    for judgement in (
        *(_submit(staff, "expert_price", day, **opinion) for day in sorted({first, *month_ends}) if day <= when.last),
        _submit(staff, "held_to_maturity", first, fund=own, security=_security("GOS-903")),
        _submit(staff, "provision", first, contract=Contract.objects.get(fund=own, code="ДКП-2"), value=Decimal(60)),
    ):
        judgements.approve(committee, judgement, minutes=minutes)


def review(staff: Staff, when: Timeline) -> None:
    """The planned review, and those of the debtors whose trouble is not news."""
    for party in (None, *Counterparty.objects.filter(code__in=("AVOS", "KORYTO"))):
        judgements.approve(staff[Role.CHIEF_ACCOUNTANT], _submit(staff, "review", when.last, counterparty=party))


def watch(staff: Staff, when: Timeline) -> None:
    """Monitor the last day, clear the routine tasks, and leave a few matters undecided."""
    manager = staff[Role.RISK_MANAGER]
    _propose_control(staff, "BUYN-SUB", when.last)
    for fund in Fund.objects.all():
        monitor(fund, when.last)
    while task := open_tasks().filter(kind__in=NOTES).first():
        close_with_note(manager, task, NOTES[task.kind])
    written_down = open_tasks().filter(kind=TaskKind.WRITE_DOWN).order_by("found_on", "pk")
    while task := written_down.exclude(key=written_down.reverse()[0].key).first():
        close_with_note(manager, task, "Причина списания проверена и подтверждается.")
    _submit(staff, "held_to_maturity", when.last, fund=Fund.objects.get(code=OWN), security=_security("MEDG-02"))
    _submit(staff, "dismiss_sign", when.last, counterparty=Counterparty.objects.get(code="NESMEYANA"), sign="overdue")
    verification = verifying.draw(manager, Fund.objects.get(code=IN_TRUST), when.back(1))
    for row in verification.prices.filter(level=1):
        verifying.check(manager, row, row.price, "Отчёт брокера")
