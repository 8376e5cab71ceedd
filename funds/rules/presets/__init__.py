"""The presets. Each is the concatenation of the commented YAML sections that `index.yaml` lists for it."""

from functools import cache
from importlib.resources import files
from typing import Any

from funds.rules import yaml_text
from funds.rules.checking import checked
from funds.rules.documents import from_yaml, to_data, to_yaml, uncited
from funds.rules.schema import Ruleset


def _file(name: str) -> str:
    return files(__name__).joinpath(f"{name}.yaml").read_text("utf-8")


@cache
def _index() -> dict[str, Any]:
    return yaml_text.read(_file("index"))


def names() -> list[str]:
    return list(_index())


def text(name: str) -> str:
    entry = _index()[name]
    return "\n".join(map(_file, entry)) if isinstance(entry, list) else to_yaml(load(name))


@cache
def load(name: str) -> Ruleset:
    entry = _index()[name]
    if isinstance(entry, list):
        return from_yaml(text(name))
    return checked(_merged(uncited(to_data(load(entry["like"]))), yaml_text.read(_file(entry["changes"]))))


def _merged(base: Any, changes: Any) -> Any:
    if isinstance(base, dict) and isinstance(changes, dict):
        return base | {key: _merged(base.get(key), value) for key, value in changes.items()}
    return changes
