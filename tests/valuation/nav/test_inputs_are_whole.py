"""The joints between the engine and what is stored: nothing that it reads or says may be left unconnected."""

import subprocess
import sys
from importlib import import_module
from pkgutil import walk_packages

import pytest
from django.apps import apps

import valuation.engine
from navsite.facts.records import lookups
from navsite.reasons import PHRASES, Phrase
from tests.shared import ROOT
from tests.valuation.engine.tiny import TABLES

MODELS = {model.table: model for model in apps.get_models() if getattr(model, "table", "")}


@pytest.mark.parametrize("table", sorted(TABLES.keys() & MODELS.keys()))
def test_every_field_that_the_engine_reads_is_stored(table):
    assert set(TABLES[table].__struct_fields__) == set(lookups(MODELS[table], TABLES[table]))


def test_every_reason_can_be_worded_without_running_the_engine():
    modules = [import_module(found.name) for found in walk_packages(valuation.engine.__path__, "valuation.engine.")]
    defined = {value.code for module in modules for value in vars(module).values() if isinstance(value, Phrase)}
    program = "import valuation.engine.value, navsite.reasons as r; print(*r.PHRASES)"
    known = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert defined - set(known.split()) == set()


def test_every_problem_points_to_a_table_that_exists():
    assert {phrase.fix for phrase in PHRASES.values()} - {"", *MODELS, "judgements", "special_control"} == set()
