"""A few seeds of the simulation. `python3 run.py simulate` runs thousands."""

import re
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import pytest
from msgspec.structs import replace

from funds.ledger.contracts import ContractKind
from funds.ledger.operations import OperationKind
from funds.ledger.securities import SecurityKind
from funds.rules import presets
from simulation import properties
from simulation.__main__ import main
from simulation.lives import drawing
from simulation.lives.drawing import draw
from simulation.properties import Run, failures
from simulation.reporting import explained
from simulation.running import Books
from tests.simulation.drawn import drawn
from valuation.engine.value import value


@pytest.mark.parametrize("seed", range(18))
def test_every_property_holds_of_a_life(seed):
    run = Run.of(drawn()[seed])
    found = failures(run)
    assert not found, "\n".join(explained(run, found))
    assert len(run.navs) == len(run.life.navs) > 10


def test_every_kind_and_preset_is_drawn():
    kinds = defaultdict(set)
    for life in drawn():
        for table in ("operations", "contracts", "securities"):
            kinds[table] |= {row["kind"] for row in life.tables[table]}
    assert kinds["operations"] == set(OperationKind)
    assert kinds["contracts"] == set(ContractKind)
    assert kinds["securities"] == set(SecurityKind)
    assert {life.book.preset for life in drawn()} == set(presets.names())


def test_every_habit_is_drawn():
    source = "".join(path.read_text("utf-8") for path in Path(drawing.__file__).parent.rglob("*.py"))
    written = set(re.findall(r'(?:chance\([\d.]+, |habits\.add\()"([^"]+)"', source))
    assert written == {habit for life in drawn() for habits in life.habits.values() for habit in habits}


def test_a_seed_gives_the_same_life_and_a_story_is_the_same_alone():
    whole = drawn()[1]
    assert draw(1).navs == whole.navs
    assert draw(1, only=["BOND"]).told["BOND"]["bond_events"] == whole.told["BOND"]["bond_events"]


def causes(run):
    return {row.cause for row in failures(run)}


def test_a_kopeck_too_much_fails():
    life = draw(2, only=["TRANSFER"], days=30)
    life.tables["operations"][0]["amount"] += Decimal("0.01")
    assert causes(Run.of(life)) == {"wrong value"}


def test_a_debtor_who_does_not_pay_and_a_missing_rate_fail():
    life = draw(1, only=["SCHEDULED-LOAN"])
    life.tables["operations"][:] = [row for row in life.tables["operations"] if row["kind"] != "receive"]
    assert "written down" in causes(Run.of(life))
    life.tables["fx_rates"].clear()
    assert "blocked" in causes(Run.of(life))


def test_an_engine_that_minds_the_order_fails(monkeypatch):
    run = Run.of(draw(2, only=["TRANSFER"], days=30))
    monkeypatch.setattr(properties, "value", lambda given: value(replace(given, operations=given.operations[1:])))
    assert "order matters" in causes(run)


def test_a_fold_that_loses_something_fails(monkeypatch):
    folded = Books.folded
    monkeypatch.setattr(Books, "folded", lambda books, given: replace(folded(books, given), brought_forward=None))
    assert causes(Run.of(draw(1, only=["TRANSFER"]))) == {"folding matters"}


def test_the_command_sums_up_and_explains(capsys, monkeypatch, tmp_path):
    assert main(["--seeds", "2", "--only", "TRANSFER", "--days", "30"]) == 0
    assert "lives: 2;" in capsys.readouterr().out

    def slip(run):
        yield properties.Failure(run.life.first, "wrong value", "transit:TRANSFER-1", "1, and truly 2")

    monkeypatch.setattr(properties, "PROPERTIES", [slip])
    assert main(["--seeds", "2", "--only", "TRANSFER", "--days", "30"]) == 1
    assert re.search(r"2 lives +wrong value transit TRANSFER +seeds 0 1", capsys.readouterr().out)
    assert main(["--seed", "0", "--only", "TRANSFER", "--days", "30", "--write", str(tmp_path)]) == 1
    assert "operations: id=TRANSFER-1" in capsys.readouterr().out
    assert "TRANSFER-1" in (tmp_path / "operations.csv").read_text("utf-8")
