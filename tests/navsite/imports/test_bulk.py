"""Operations that go in by columns meet the same checks, and leave the same rows, as those that go one by one."""

import itertools

import pytest
from django.core.exceptions import ValidationError

from funds.importing import Operations
from funds.models import Account, Operation
from navsite.facts.services import save
from navsite.imports.catalogue import importers
from navsite.tables import reading
from tests import company
from tests.navsite.imports.loading import counts, errors, load

pytestmark = pytest.mark.django_db

HEADER = "fund,id,date,kind,account,security,quantity,amount,settle_date\n"
BUYS = [f"F,{number},2021-10-0{number},buy,RUB,S,{number}0,{number}.50,2021-10-08\n" for number in range(1, 6)]


@pytest.fixture(autouse=True)
def fund(monkeypatch):
    monkeypatch.setattr(reading, "CHUNK_ROWS", 3)
    company.security("S")
    return company.fund()


def test_one_row_of_a_sort_is_checked_and_all_are_stored_as_they_would_be_singly(monkeypatch):
    company.fund("G")
    user, reason, cleaned = company.person("accountant"), 'a\ttab,\n"a line" \\N \x01', []
    monkeypatch.setattr(Operation, "clean", lambda row: cleaned.append(row))
    bulk = load(user, reason, operations=HEADER + "".join(BUYS))
    assert len(cleaned) == 1
    monkeypatch.setattr(Operations, "likeness", lambda self, chunk: None)
    single = load(user, reason, operations=HEADER + "".join(BUYS).replace("F,", "G,"))

    own = ("id", "fund", "account", "upload", "added_at")
    same = [field.name for field in Operation._meta.fields if field.name not in own]
    stored = [list(Operation.objects.filter(upload=upload).values(*same)) for upload in (bulk, single)]
    assert stored[0] == stored[1]
    assert (stored[0][0]["reason"], stored[0][0]["added_by"], counts(bulk)) == (reason, user.pk, (5, 0, 0, 0))
    assert str(bulk.report).replace(": F;", ": G;") == str(single.report)


@pytest.mark.parametrize(
    ("row", "place", "cause"),
    [
        ("F,9,2021-10-09,buy,RUB,S,1,1,2021-10-08", "settle_date", "Settlement is before"),
        ("F,9,2021-10-01,buy,RUB,S,,1,2021-10-08", "quantity", "needs it"),
        ("F,9,2021-10-01,buy,RUB,S,0,1,2021-10-08", "quantity", "greater than zero"),
        (f"F,{'9' * 101},2021-10-01,buy,RUB,S,1,1,2021-10-08", "id", "at most 100"),
        ("F,1,2021-10-01,buy,RUB,S,7,1.50,2021-10-08", "quantity", "other content at"),
        ("F,9,2021-10-09,sell,RUB,S,141,1,", "quantity", "41 too many"),
    ],
)
def test_a_bad_row_among_good_ones_is_named(row, place, cause):
    [error] = errors(operations=HEADER + "".join([*BUYS[:3], f"{row}\n", BUYS[3]]))
    assert "row 5" in error
    assert place in error
    assert cause in error
    assert not Operation.objects.filter(kind="buy").exists()


def test_a_repeat_in_a_later_chunk_is_skipped_and_a_second_load_adds_only_what_is_new():
    assert counts(load(operations=HEADER + "".join([*BUYS[:4], BUYS[0]]))) == (4, 0, 0, 1)
    assert counts(load(operations=HEADER + "".join(BUYS))) == (1, 0, 4, 0)


def test_rows_of_one_likeness_get_one_verdict(fund):
    """Fails if `Operation.clean` starts to judge figures or dates in a way that the likeness does not tell apart."""
    rub = Account.objects.get(fund=fund)
    save(None, Account(fund=fund, code="B", kind="bank", counterparty=rub.counterparty, currency="RUB"))
    accounts = {"": None} | {row.code: row for row in Account.objects.all()}
    days = ["1990-01-01", "2021-10-02", "2150-01-01"]
    cells = {
        "id": ["1"],
        "kind": list(Operation._meta.get_field("kind").vocabulary),
        "account": ["", "RUB"],
        "to_account": ["", "B"],
        "date": days,
        "settle_date": ["", *days[1:]],
        "quantity": ["", "0.5", "1000000000"],
        "amount": ["", "0", "1000000000"],
    }
    columns = dict(zip(cells, map(list, zip(*itertools.product(*cells.values()), strict=True)), strict=True))
    importer = importers()["operations"]
    chunk, verdicts = reading.Chunk(importer.layout, list(range(len(columns["id"]))), columns), {}
    for likeness, (_, row) in zip(importer.likeness(chunk), chunk.records(), strict=True):
        row |= {"id": None} | {name: accounts[row[name] or ""] for name in ("account", "to_account")}
        try:
            Operation(fund=fund, **row).clean()
            verdict = ()
        except ValidationError as error:
            verdict = tuple(error.error_dict)
        assert verdicts.setdefault(likeness, verdict) == verdict, row
    assert () in verdicts.values()


def test_a_date_before_formation_is_refused_among_rows_that_are_otherwise_alike(fund):
    rows = (f"{fund.code},{number},{day},income,RUB,5" for number, day in enumerate(["2001-10-01", "2021-10-01"]))
    (found,) = errors(operations="\n".join(["fund,id,date,kind,account,amount", *rows]))
    assert "row 2" in found
    assert "over a year before" in found
