"""Each worked case through the commands, from its tables to its JSON."""

import json
from contextlib import suppress
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from tests.shared import CASES, shared

OWN = sorted(str(found.parent.relative_to(CASES)) for found in CASES.rglob("expected.json"))


def run(*words):
    out = StringIO()
    with suppress(SystemExit):
        call_command(*map(str, words), "--json", stdout=out)
    return json.loads(out.getvalue())


def check_nav(wanted, found):
    if wanted.get("or_blocked") and found["status"] == "blocked":
        return
    assert found["status"] == wanted["status"], found["problems"]
    if "problems" in wanted:
        assert {row["key"] for row in found["problems"]} == set(wanted["problems"])
    within, values = Decimal(wanted.get("within", 0)), {row["key"]: row["value"] for row in found["lines"]}
    for key, value in wanted.get("values", {}).items():
        assert abs(Decimal(values.get(key, 0)) - Decimal(value)) <= within, key
    assert wanted.get("warns", "") in json.dumps(found["warnings"], ensure_ascii=False)
    for total in {"nav", "unit_price", "average_nav"} & wanted.keys():
        assert abs(Decimal(found[total]) - Decimal(wanted[total])) <= within, total
    if "lines" in wanted:
        worth = {row["key"]: (Decimal(row["value"]), row["side"]) for row in found["lines"] if Decimal(row["value"])}
        assert worth == {
            key: (Decimal(row["value"]), row["side"]) for key, row in wanted["lines"].items() if Decimal(row["value"])
        }


def check_reconciliation(wanted, found):
    found["differences"] = {row.pop("key"): row for row in found["differences"]}
    for name in ("agreed", "material", "nav_difference", "differences"):
        assert found[name] == wanted[name]


@pytest.mark.django_db
@pytest.mark.parametrize("name", [*OWN, "real-market", "real-rates"])
def test_a_book_gives_its_expected_results(name):
    book = CASES / name if name in OWN else shared(f"cases/{name}")
    public = (
        []
        if name in OWN
        else [shared(f"public-data/{file}") for file in (book / "public-files.txt").read_text().split()]
    )
    call_command("import_files", *map(str, [book / "tables", *public]), stdout=StringIO())
    for wanted in json.loads((book / "expected.json").read_text("utf-8")):
        if wanted["command"] == "nav":
            check_nav(wanted, run("nav", wanted["fund"], wanted["date"]))
        else:
            check_reconciliation(wanted, run("reconcile", wanted["fund"], wanted["date"], book / wanted["statement"]))
