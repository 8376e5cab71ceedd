"""A real-estate fund and a pension fund, with their own staff of every role and their own depositary."""

import csv
import io
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import Account, Contract, Counterparty, Fund, Security
from funds.rules import presets
from navsite.api import tokens
from navsite.imports import archive
from navsite.imports.services import import_files, upload_files
from navsite.people.roles import Role
from navsite.tables.headers import header_key
from navsite.tables.sheets import Document
from reconciliation import acts, correspondence, signing, statements
from reconciliation.comparing import StatementRow
from reconciliation.models import MessageKind, Reconciliation
from tests.access.planting import FAR, FRIDAY, INSIDE, MONDAY, OURS, TUESDAY, attachment, finish, load, put, text
from tests.company import DAY, PASSWORD, operation, person
from tests.funds.statements import bank
from valuation.desk import control_list, judgements, verifying
from valuation.desk.monitoring import monitor
from valuation.desk.tasks import close_with_note, open_tasks
from valuation.nav import corrections
from valuation.nav.approval import approve
from valuation.nav.calculation import calculate
from valuation.nav.recalculation import notice
from valuation.risk.models import Appraisal, ControlEntry, Judgement
from valuation.risk.models.decided import Minutes
from valuation.rulesets import drafting, procedure
from valuation.rulesets.jobs import start_what_if


class Side:
    def __init__(self, mark, inside):
        """`mark` goes in what its depositary may know, `inside` in the rest. Directories are open to all staff."""
        self.mark, self.inside, self.listed_as = mark, inside, OURS if mark == OURS else INSIDE
        self.account_number = f"4070181000000000000{int(mark == OURS)}"
        depositary = Counterparty.objects.get(code=f"DEPO-{self.listed_as}")
        guest = {"depositary": depositary, "funds": None}  # “All funds” must still mean only those that it serves.
        self.users = {
            role: person(role, name=text(self.listed_as), **guest if role is Role.DEPOSITARY else {"funds": ()})
            for role in Role
        }
        self.accountant, self.chief, self.risk, self.committee, self.depositary = list(self.users.values())[:5]
        self.bond, self.spare = Security.objects.get(code="BOND"), Security.objects.get(code="SPARE")

    def close_a_day(self):
        """All that stands behind its approved NAVs."""
        mark = self.mark
        self._add_funds()
        self._decide(self._judgement(mark, "provision", contract=self._contract("DEBT"), value=Decimal(10)))
        self._decide(self._judgement(mark, "expert_price", fund=self.pension, security=self.bond, value=Decimal(95)))
        self._put_under_control()
        for fund, day in ((self.fund, DAY), (self.pension, DAY), (self.pension, FRIDAY)):
            draft = calculate(self.accountant, fund, day)
            assert draft.result.complete, [problem.reason.text for problem in draft.result.problems]
            approve(self.chief, draft)
        corrections.correct(self.chief, self._error_found(mark, "FIRST"))
        self._reconcile()
        amendment = drafting.start(self.accountant, self.fund, presets.load("current"), text(mark))
        procedure.submit(self.accountant, amendment, FAR, text(mark))
        procedure.approve(self.chief, amendment, TUESDAY, text(mark))
        layout = {"target": "operations", "headers": [text(mark)], "columns": {header_key(text(mark)): "id"}}
        put("imports.SavedLayout", mark, depositary=self.depositary.depositary, **layout)
        for user in self.users.values():
            tokens.issue(user, text(mark))
            put("jobs.Job", mark, kind="nav.calculate", fund=self.fund, user=user, state="failed", error=text(mark))

    def go_on_working(self):
        """What no approved NAV rests on: a new tenant, later judgements, drafts, and an error not yet decided."""
        mark, fund = self.inside, {"fund": self.fund.code}
        self._let(mark, "LATER", f"LATER-{INSIDE}", FRIDAY)
        load(self.accountant, mark, appraisals=fund | self._report(mark, "2021-09-02"))
        self._judgement(mark, "provision", contract=self._contract("DEBT"), value=Decimal(20))
        self._decide(self._judgement(mark, "provision", contract=self._contract("LATER"), value=Decimal(30)))
        judgements.submit(self.risk, self._judgement(mark, "market_inactive", fund=self.pension, security=self.bond))
        self._error_found(mark, "SECOND")
        calculate(self.accountant, self.pension, MONDAY)
        draft = drafting.start(self.accountant, self.pension, source=text(mark))
        finish(start_what_if(self.accountant, draft, DAY, DAY))
        self._watch(mark)
        self._keep_the_rest(mark)
        for user in (self.accountant, self.chief, self.users[Role.AUDITOR]):
            put("nav.SealCheck", mark, user=user, faults=[])

    def _contract(self, what):
        return Contract.objects.get(fund=self.fund, code__endswith=what)

    def _add_funds(self):
        mark = self.mark
        estate, pension = text(mark, "RE"), text(mark, "PR")
        common = {"name": text(mark), "formed_on": DAY, "depositary": self.depositary.depositary.code}
        account = {"code": "RUB", "kind": "bank", "counterparty": "BANK", "currency": "RUB"}
        cash = {"id": text(mark), "date": DAY, "kind": "opening_cash", "account": "RUB", "amount": 10**7}
        terms = {"fund": estate, "currency": "RUB", "start": DAY, "amount": 1000}
        debtor = {"counterparty": f"TENANT-{self.listed_as}", "end": "2021-12-30", "purpose": "trade"}
        load(
            None,
            mark,
            funds=[
                common | {"code": estate, "kind": "closed", "ruleset": "closed-real-estate"},
                common | {"code": pension, "kind": "pension", "ruleset": "pension-reserves"},
            ],
            accounts=[account | {"fund": estate, "number": self.account_number}, account | {"fund": pension}],
            contracts=[
                terms
                | {
                    "code": text(mark, "HOUSE"),
                    "kind": "property",
                    "description": text(mark),
                    "asset_kind": "real_estate",
                },
                terms | debtor | {"code": text(mark, "DEBT"), "kind": "receivable"},
            ],
            operations=[
                *(cash | {"fund": code} for code in (estate, pension)),
                {"fund": estate, "id": "2", "date": DAY, "kind": "opening_units", "quantity": 1000},
                {"fund": pension, "id": "2", "date": DAY, "kind": "opening_holding", "security": "BOND", "quantity": 9},
            ],
            fee_rates={"fund": estate, "recipient": "manager", "date": DAY, "rate": 1},
            appraisals={"fund": estate} | self._report(mark, "2021-09-01"),
        )
        self.fund, self.pension = Fund.objects.get(code=estate), Fund.objects.get(code=pension)
        for user in self.users.values():
            user.funds.set([] if user.all_funds else [self.fund, self.pension])
        kept = archive.keep_upload(attachment(mark))
        Appraisal.objects.filter(fund=self.fund).update(file_name=kept["name"], file_digest=kept["digest"])
        self._let(mark, "LET", f"TENANT-{self.listed_as}", DAY)

    def _report(self, mark, day):
        dates = {"valued_on": day, "received_on": day}
        return dates | {
            "subject": text(self.mark, "HOUSE"),
            "value": 5000,
            "appraiser": "APPRAISER",
            "number": text(mark),
        }

    def _let(self, mark, what, tenant, start):
        terms = {"kind": "tenancy", "currency": "RUB", "start": start, "end": FAR, "amount": 300, "due_day": 10}
        load(
            self.accountant,
            mark,
            contracts=terms | {"fund": self.fund.code, "code": text(mark, what), "counterparty": tenant},
        )

    def _judgement(self, mark, kind, **subject):
        words = dict.fromkeys(["grounds", "reasoning", "sources"], text(mark))
        draft = judgements.save_draft(self.risk, Judgement(kind=kind, starts_on=DAY, **words, **subject))
        judgements.attach(self.risk, draft, attachment(mark))
        return draft

    def _decide(self, draft):
        judgements.approve(self.committee, judgements.submit(self.risk, draft), draft.grounds, Minutes("1", DAY))

    def _put_under_control(self):
        said = text(self.mark)
        entry = ControlEntry(
            fund=self.pension, security=self.bond, criterion="subordinated", listed_on=DAY, grounds=said
        )
        entry = control_list.put_on(self.committee, control_list.propose(self.risk, entry), said, Minutes("1", DAY))
        made = control_list.calculate(
            self.risk, entry, DAY, [Decimal(95)], price=Decimal(95), method=said, sources=said
        )
        control_list.approve_calculation(self.committee, made, said, Minutes("1", DAY))

    def _error_found(self, mark, what):
        operation(self.fund, "expense", DAY, account="RUB", amount=Decimal(50_000), reference=text(mark, what))
        return corrections.propose(self.accountant, notice(self.accountant, self.fund), text(mark))

    def _reconcile(self):
        said, nav = text(self.mark), Reconciliation.objects.get(fund=self.fund, state="approved")
        rows = [StatementRow(line.key, line.side, line.value) for line in nav.result.lines]
        theirs = [*rows, StatementRow(said, rows[0].side, Decimal(100_000))]
        statements.hand_in(self.depositary, nav, theirs, file=archive.keep_upload(attachment(self.mark)))
        correspondence.write(self.depositary, nav, MessageKind.REQUEST, said, attachment(self.mark))
        act = acts.draw_up(self.accountant, nav, "deviation", said, said)
        correspondence.write(self.accountant, act, MessageKind.SIGNATURE_FILE, said, attachment(self.mark))
        signing.sign(self.depositary, act, PASSWORD)

    def _watch(self, mark):
        for fund in (self.fund, self.pension):
            monitor(fund, MONDAY)
        close_with_note(self.risk, open_tasks().filter(fund=self.fund).first(), text(mark))
        drawn = verifying.draw(self.risk, self.pension, MONDAY)
        verifying.check(self.risk, drawn.prices.get(), Decimal(95), text(mark))

    def _keep_the_rest(self, mark):
        """Rows that no NAV here needs, and imports in each state that shows what they hold."""
        ours, far, later = {"fund": self.fund}, {"date": FAR}, {"contract": self._contract("LATER")}
        account = {"account": Account.objects.get(fund=self.fund)}
        for label, values in {
            "funds.ContractFlow": later | far,
            "funds.ContractChange": later | far,
            "funds.RentForecast": later | far,
            "funds.FixedFee": far,
            "funds.PerformanceFee": {"period_end": FAR},
            "funds.FeeCap": far,
            "funds.OpeningFee": far,
            "funds.EarlierNav": far,
            "funds.FundEvent": far,
            "statements.CustodyBalance": {"security": self.spare, "section": text(mark)},
            "statements.RegisterBalance": {},
            "statements.BrokerTrade": account | {"name": text(mark), "obstacle": text(mark)},
            "statements.BrokerHolding": account,
            "risk.Analogue": {"security": self.spare, "analogue": self.bond},
            "risk.Collateral": later | {"name": text(mark)},
            "nav.StepMark": {},
        }.items():
            put(label, mark, **ours, **values)
        own = {"own": self.account_number}
        sections = bank.balance("1", **own), bank.payment("7", text(mark), **own)
        statement = bank.statement(*sections, accounts=[self.account_number])
        import_files(self.accountant, [Document(f"{text(mark)}.txt", statement)], text(mark))
        for kind in ("bank", text(mark)):
            self.preview(self.accountant, mark, fund=self.fund.code, kind=kind)

    def preview(self, user, mark, **cells):
        """The import of an account, checked but not confirmed."""
        row, content = {"code": text(mark), "counterparty": "BANK", "currency": "RUB"} | cells, io.StringIO()
        csv.writer(content).writerows([row, row.values()])
        file = SimpleUploadedFile("accounts.csv", content.getvalue().encode())
        return finish(upload_files(user, [file], text(mark)))
