import pytest

from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests.company import counterparty, fund
from tests.faults import assert_all_or_nothing

pytestmark = pytest.mark.django_db

TABLES = {
    "counterparties": "code,name,kind\nBANK,Банк с новым именем,bank\nISSUER,Эмитент,company",
    "securities": "code,name,kind,issuer,currency\nALPHA,Альфа,share,ISSUER,RUB",
    "quotes": "date,security,venue,close\n2021-09-30,ALPHA,MOEX,101.5",
    "operations": "fund,id,date,kind,account,security,quantity,amount\nF,B1,2021-09-30,buy,RUB,ALPHA,10,1000",
}


def test_an_import_cut_short_at_any_statement_leaves_the_old_books_or_the_new():
    fund("F")
    documents = [(f"{name}.csv", text.encode()) for name, text in TABLES.items()]
    assert assert_all_or_nothing(lambda: import_files(None, [Document(*parts) for parts in documents])) > 20


def test_an_action_made_of_two_transactions_is_caught():
    with pytest.raises(AssertionError, match="the whole action is"):
        assert_all_or_nothing(lambda: (counterparty("ONE"), counterparty("TWO")))
