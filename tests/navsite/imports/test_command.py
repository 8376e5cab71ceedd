import io
import random

import pytest
from django.core.management import call_command

from funds.models import Counterparty, RulesetVersion
from funds.rules import presets
from navsite.imports import archive
from navsite.imports.models import Upload
from navsite.imports.services import import_files
from navsite.tables import limits
from navsite.tables.problems import BadInput
from navsite.tables.sheets import Document
from tests import company
from tests.navsite.imports.loading import errors, load
from tests.navsite.tables.saving import as_xlsx, mutated
from tests.shared import shared

pytestmark = pytest.mark.django_db

BANK = "code,name,kind\nB,Банк,bank\n"


def run(*paths):
    call_command("import_files", *paths, stdout=(printed := io.StringIO()))
    return printed.getvalue().splitlines()


def test_a_folder_is_loaded_without_the_litter_of_office_programs(tmp_path):
    (tmp_path / "2021").mkdir()
    (tmp_path / "2021" / "Counterparties.CSV").write_text(BANK, "utf-8")
    for name in ("~$book.xlsx", ".DS_Store", "contract.pdf"):
        (tmp_path / name).write_bytes(b"\x00\x01")
    assert run(tmp_path) == [
        "contract.pdf: Not read: this is not a kind of data file.",
        "2021/Counterparties.CSV: Counterparties: added 1, changed 0, unchanged 0, skipped 0",
    ]
    assert archive.document_of(Upload.objects.get().files[0]).text() == BANK


def test_a_ruleset_is_found_beside_its_table_and_kept_with_the_import(tmp_path):
    (tmp_path / "funds.csv").write_text("code,name,kind,ruleset,formed_on\nN,N,open,own.yaml,2021-09-30\n")
    (tmp_path / "own.yaml").write_text(presets.text("money-market"), "utf-8")
    run(tmp_path / "funds.csv")
    assert RulesetVersion.objects.get().rules == presets.load("money-market")
    assert [file["name"] for file in Upload.objects.get().files] == ["funds.csv", "own.yaml"]


def test_a_missing_file_stops_the_others(tmp_path):
    (tmp_path / "counterparties.csv").write_text(BANK, "utf-8")
    with pytest.raises(BadInput, match=r"absent.csv: The file cannot be opened.*\nNothing was loaded"):
        run(tmp_path / "counterparties.csv", tmp_path / "absent.csv")
    assert not Counterparty.objects.exists()


def test_a_limit_met_half_way_names_its_file(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 60)
    assert errors(counterparties=BANK + "B,Банк,bank\n" * 70) == [
        "counterparties.csv: The table has more than 60 rows. Split it into parts."
    ]


def test_a_sheet_of_notes_is_passed_over_but_an_unknown_table_is_not():
    sheets = {"counterparties": [["code", "name", "kind"], ["B", "Банк", "bank"]], "Заметки": [["Проверено", "да"]]}
    assert "sheet “Заметки”: The sheet holds no table" in load(book=as_xlsx(sheets)).report["notes"][0]
    assert "not recognised" in errors(book=as_xlsx(sheets | {"Ещё": [["а", "б", "в"], [1, 2, 3]]}))[0]


@pytest.mark.parametrize(
    "sample",
    [
        "moex/history_SU26238RMFS4_2026-11.json",
        "moex/zcyc_2026-10-30_params_yearyields.json",
        "cbr/XML_daily_2016-12-09.xml",
        b"date,security,venue,trades,low,high\n2021-09-30,SU26238RMFS4,MOEX,4,1.5,2\n",
        b"fund,id,date,kind,account,security,quantity,amount\nF,1,2021-10-01,buy,RUB,SU26238RMFS4,1,5\n",
    ],
    ids=["history", "curve", "rates", "quotes", "operations"],
)
def test_a_damaged_file_is_loaded_or_refused_with_its_name(sample):
    content = sample if isinstance(sample, bytes) else shared(f"public-data/{sample}").read_bytes()
    company.fund("F"), company.security("SU26238RMFS4")
    chance, refusals = random.Random(11), []
    for _ in range(25):
        try:
            import_files(None, [Document("sample", mutated(content, chance))])
        except BadInput as refusal:
            refusals.append(str(refusal))
    assert refusals
    assert all(refusal.startswith("sample") for refusal in refusals)


def test_a_ruleset_that_no_table_names_is_not_passed_over_in_silence(tmp_path):
    (tmp_path / "own.yaml").write_text(presets.text("money-market"), "utf-8")
    with pytest.raises(BadInput, match=r"own.yaml: Not read: no row"):
        run(tmp_path)
    (tmp_path / "counterparties.csv").write_text(BANK, "utf-8")
    assert run(tmp_path)[-1].startswith("own.yaml: Not read: no row")
    (tmp_path / "funds.csv").write_text("code,name,kind,ruleset,formed_on\nN,N,open,own.yaml,2021-09-30\n")
    assert "Not read" not in "".join(run(tmp_path) + run(tmp_path))


def test_a_path_that_the_system_rejects_is_refused():
    with pytest.raises(BadInput, match="cannot be opened"):
        run("x" * 300)
