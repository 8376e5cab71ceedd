"""The presets. Each is the concatenation of the commented YAML sections that `index.yaml` lists for it."""

from functools import cache
from importlib.resources import files

import yaml

from funds.rules.documents import from_yaml
from funds.rules.schema import Ruleset


@cache
def _index() -> dict[str, list[str]]:
    return yaml.safe_load(files(__name__).joinpath("index.yaml").read_text("utf-8"))


def names() -> list[str]:
    return list(_index())


def text(name: str) -> str:
    return "\n".join(files(__name__).joinpath(f"{section}.yaml").read_text("utf-8") for section in _index()[name])


@cache
def load(name: str) -> Ruleset:
    return from_yaml(text(name))
