import datetime as dt
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from funds import journal
from funds.models import Counterparty, Fund, Operation, RulesetVersion, Security
from funds.rules import presets
from navsite.facts.models import Change
from navsite.facts.services import save
from navsite.imports.models import Upload
from navsite.text import Forbidden
from tests import company
from tests.navsite.imports.loading import counts, errors, load

pytestmark = pytest.mark.django_db

BANK = "code,name,kind\nB,Банк,bank\n"
FUNDS = "code,name,kind,ruleset,formed_on\n"
OPERATIONS = "fund,id,date,kind,account,security,quantity,amount\n"


def test_files_load_in_the_order_of_their_references_whatever_order_they_come_in():
    upload = load(
        operations=OPERATIONS + "N,1,2021-09-30,opening_cash,rub,,,10.5\n",
        accounts="fund,code,kind,counterparty,currency\nn,RUB,bank,B,rur\n",
        funds=FUNDS + "N,Фонд,open,Open-Bond,2021-09-30\n",
        counterparties=BANK,
    )
    operation = Operation.objects.get()
    assert (operation.amount, operation.account.currency, operation.upload) == (Decimal("10.5"), "RUB", upload)
    version = RulesetVersion.objects.get()
    assert (version.preset, version.effective_from) == ("open-bond", dt.date(2021, 9, 30))


def test_loading_again_leaves_no_trace():
    files = {"counterparties": BANK, "funds": FUNDS + "N,Фонд,open,open-bond,2021-09-30\n"}
    load(**files)
    before = Change.objects.count(), Counterparty.history.count(), Upload.objects.count()
    assert counts(load(**files)) == (0, 0, 2, 0)
    assert (Change.objects.count(), Counterparty.history.count(), Upload.objects.count()) == before


def test_every_error_is_listed_once_and_nothing_is_kept():
    assert errors(
        counterparties="code,name,kind,inn\nA,А,bank,\nB,Б,bank,7707083894\nC,,bank,\n",
        securities="code,name,kind,issuer,currency\nS,С,share,B,RUB\nT,Т,share,C,RUB\nU,У,share,X,roubles\n",
    ) == [
        "counterparties.csv, row 3, column “inn”: An INN has 10 or 12 digits, and its check digits must agree.",
        "counterparties.csv, row 4, column “name”: The cell is empty, and a value is required.",
        "securities.csv, row 4, column “issuer”: There is no “X” in “Counterparties”.",
        "securities.csv, row 4, column “currency”: Give a three-letter code, such as RUB or USD.",
    ]
    assert not Counterparty.objects.exists()
    assert not Upload.objects.exists()


def test_a_change_has_its_author_and_reason_and_keeps_absent_columns():
    load(counterparties="code,name,kind,inn\nB,Банк,bank,7707083893\n")
    user = company.person("accountant")
    upload = load(user, "Renamed", counterparties="code,name,kind\nb,Новый банк,bank\n")
    bank = Counterparty.objects.get()
    assert (bank.code, bank.name, bank.inn, bank.version) == ("B", "Новый банк", "7707083893", 2)
    latest = bank.history.first()
    assert (latest.history_user, latest.history_type) == (user, "~")
    assert latest.history_change_reason == f"Renamed (Import {upload.pk}, file counterparties.csv)"
    assert upload.report["parts"][0]["examples"] == [[2, "Code: B", [["Name", "Банк", "Новый банк"]]]]


def test_an_old_file_does_not_undo_a_persons_edit_but_a_new_one_applies():
    load(counterparties=BANK)
    bank = Counterparty.objects.get()
    bank.name = "Исправлено"
    save(company.person("accountant"), bank, "Typo")
    assert counts(load(counterparties=BANK)) == (0, 0, 0, 1)
    assert counts(load(counterparties=BANK.replace("Банк", "Другой"))) == (0, 1, 0, 0)


def test_a_repeated_row_is_skipped_and_a_contradicting_one_refused():
    assert errors(counterparties=BANK + "B,Иной,bank\n") == [
        "counterparties.csv, row 3, column “name”: The same record has other content at: counterparties.csv, row 2."
    ]
    assert counts(load(counterparties=BANK + "B,Банк,bank\n")) == (1, 0, 0, 1)


def test_a_clash_in_the_database_names_its_row():
    rows = "".join(f"{code},С,share,B,RUB,RU0009029540\n" for code in "ST")
    (error,) = errors(counterparties=BANK, securities="code,name,kind,issuer,currency,isin\nR,С,share,B,RUB,\n" + rows)
    assert error == "securities.csv, row 4: Another security has this ISIN."
    assert not Security.objects.exists()


class TestFunds:
    def test_rules_from_a_file_given_with_the_table(self):
        table = FUNDS + "N,Фонд,open,own.yaml,2021-09-30\n"
        assert "“own.yaml” was not given" in errors(funds=table)[0]
        load(funds=table, own_yaml=presets.text("money-market"))
        version = RulesetVersion.objects.get()
        assert (version.rules, version.preset) == (presets.load("money-market"), "")
        assert counts(load(funds=table, own_yaml=presets.text("money-market"))) == (0, 0, 1, 0)

    def test_an_import_cannot_swap_a_funds_rules(self):
        company.fund("F")
        assert "already has other rules" in errors(funds=FUNDS + "F,Фонд F,open,money-market,2021-09-30\n")[0]

    def test_a_portfolio_may_come_before_its_fund_and_both_go_to_their_author(self):
        user = company.person("accountant", funds=[])
        rows = "P1,Портфель,pension,pension-reserves,2021-09-30,P\nP,НПФ,pension,pension-reserves,2021-09-30,\n"
        load(user, funds=FUNDS.replace("\n", ",parent\n") + rows)
        assert Fund.objects.get(code="P1").parent.code == "P"
        assert user.funds.count() == 2


class TestJournal:
    INCOME = OPERATIONS + "F,7,2021-10-01,income,RUB,,,5\n"

    @pytest.fixture(autouse=True)
    def _books(self):
        self.fund = company.fund("F")
        company.security("S", isin="RU0009029540")

    def test_the_same_id_with_other_content_is_an_error(self):
        load(operations=self.INCOME)
        assert counts(load(operations=self.INCOME.replace(",5", ",5.00"))) == (0, 0, 1, 0)
        (error,) = errors(operations=self.INCOME.replace(",5", ",6"))
        assert error.startswith("operations.csv, row 2, column “amount”")
        assert "already recorded with other content: 5" in error

    def test_an_id_that_a_program_saved_as_a_decimal_is_the_same_id(self):
        load(operations=self.INCOME)
        assert counts(load(operations=self.INCOME.replace(",7,", ",7.0,"))) == (0, 0, 1, 0)

    def test_dropping_a_column_is_other_content_too(self):
        header = "fund,id,date,kind,account,security,quantity,amount"
        load(operations=f"{header},settle_date\nF,1,2021-10-01,buy,RUB,S,1,5,2021-10-05\n")
        assert "already recorded" in errors(operations=f"{header}\nF,1,2021-10-01,buy,RUB,S,1,5\n")[0]

    def test_a_reversed_operation_is_not_loaded_again(self):
        load(operations=self.INCOME)
        journal.reverse(None, Operation.objects.get(reference="7"), "Mistake")
        assert counts(load(operations=self.INCOME)) == (0, 0, 1, 0)

    def test_overselling_is_blamed_on_the_sale(self):
        rows = "F,2,2021-10-04,sell,RUB,S,11,5\nF,1,2021-10-01,buy,RUB,RU0009029540,10,5\n"
        (error,) = errors(operations=OPERATIONS + rows)
        assert error.startswith("operations.csv, row 2, column “quantity”: F would sell more S")

    def test_another_funds_account_is_not_found(self):
        load(accounts="fund,code,kind,counterparty,currency\nF,USD,bank,BANK,USD\n")
        company.fund("G")
        assert "The fund G has no “USD”" in errors(operations=OPERATIONS + "G,1,2021-10-01,income,USD,,,5\n")[0]

    def test_users_load_only_their_own_funds_and_their_roles_tables(self):
        stranger = company.person("accountant", funds=[company.fund("G")])
        assert "no fund “F” among those assigned" in errors(stranger, operations=self.INCOME)[0]
        assert "not assigned" in errors(stranger, funds=FUNDS + "F,Моё,open,open-bond,2021-09-30\n")[0]
        assert "may not load the table" in errors(company.person("risk_manager"), operations=self.INCOME)[0]
        with pytest.raises(Forbidden):
            load(company.person("auditor"), operations=self.INCOME)

    def test_queries_do_not_grow_with_rows(self):
        def queries(numbers):
            rows = "".join(f"F,{number},2021-10-01,buy,RUB,S,1,5\n" for number in numbers)
            with CaptureQueriesContext(connection) as made:
                load(operations=OPERATIONS + rows)
            return len(made)

        assert queries(range(3)) == queries(range(100, 400))


def test_a_wholly_blank_column_leaves_stored_values_and_a_dash_clears_them():
    load(counterparties="code,name,kind,bik,okved\nB,Банк,bank,044525000,64.19\n")
    load(counterparties="code,name,kind,bik,okved\nB,Банк,bank,,-\n")
    assert Counterparty.objects.values_list("bik", "okved").get() == ("044525000", "")


def test_a_preset_is_named_by_its_title_too():
    load(funds=FUNDS + "F,Фонд,open,Открытый фонд облигаций (2020),2021-09-30\n")
    assert RulesetVersion.objects.get().preset == "open-bond"


def test_a_russian_file_is_answered_without_code_names():
    assert "(bank)" in errors(counterparties="code,name,kind\nB,Банк,shop\n")[0]
    assert "(bank)" not in errors(counterparties="Код,Наименование,Вид\nB,Банк,Магазин\n")[0]
