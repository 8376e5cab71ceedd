"""A money-market fund with a share and an overdue claim, and the people who amend its rules."""

import datetime as dt

from funds.rules import drafts
from tests import company
from tests.navsite.imports.loading import load
from tests.valuation.engine.tiny import amended
from tests.valuation.nav.closing import Office
from valuation.rulesets import drafting, procedure
from valuation.rulesets.models import Amendment

SEPTEMBER, OCTOBER, NOVEMBER = company.DAY, dt.date(2021, 10, 29), dt.date(2021, 11, 30)
#: A Monday, and the fifth working day before it.
EFFECTIVE, LAST_TO_PUBLISH = dt.date(2021, 11, 15), dt.date(2021, 11, 8)
SIGNED = dt.date(2021, 11, 2)

PRICES = {"securities.level_1.russian_venue": [{"take": "waprice"}, {"take": "close", "check": "traded"}]}
SCALE = {"contracts.receivables.impairment.steps.0.per_cent": "87.5"}


class Bureau(Office):
    def __init__(self, **fields):
        super().__init__(company.fund(preset="money-market", kind="closed", **fields))
        self.depositary = company.person("depositary")

    def invest(self):
        """100 shares that close at 100 and average 99, and 100,000 that fell due on 31 August."""
        share = company.security("SHARE", name="Акция ПАО «Пример»")
        company.counterparty("DEBTOR", name="ООО «Должник»")
        company.operation(self.fund, "opening_holding", security=share, quantity=100)
        quotes = [f"{day},SHARE,MOEX,50,10000,1000000,100,99" for day in (SEPTEMBER, OCTOBER, NOVEMBER)]
        load(
            quotes="\n".join(["date,security,venue,trades,volume,value,close,waprice", *quotes]),
            contracts="fund,code,kind,counterparty,currency,start,end,amount,purpose\n"
            "F,CLAIM,receivable,DEBTOR,RUB,2021-08-01,2021-08-31,100000,trade",
        )
        return self

    def draft(self, changes=SCALE):
        return drafting.start(self.accountant, self.fund, amended("money-market", changes))

    def submitted(self, changes=SCALE, effective=EFFECTIVE, exception=""):
        row = self.draft(changes)
        procedure.submit(self.accountant, row, effective, "Более достоверный метод", exception)
        return fresh(row)

    def agreed(self, **options):
        row = self.submitted(**options)
        procedure.approve(self.chief, row, SIGNED)
        procedure.agree(self.depositary, row, SIGNED)
        return fresh(row)

    def completed(self, **options):
        row = self.agreed(**options)
        procedure.publish(self.accountant, row, SIGNED)
        return fresh(row)

    def values(self, date):
        return {line.key: line.value for line in self.calculate(date).result.lines}


def fresh(row):
    return Amendment.objects.get(pk=row.pk)


def place(row, path):
    """`a.steps.0.b`, with the row's name for its position."""
    return drafts.place_of(fresh(row).draft, tuple(int(step) if step.isdigit() else step for step in path.split(".")))
