"""Rulesets as YAML text. JSON, being YAML, is read too."""

from typing import Any

import yaml

from funds.rules import yaml_text
from funds.rules.checking import checked
from funds.rules.schema import Ruleset
from funds.rules.shapes import CLAUSE, Data


def from_yaml(text: str) -> Ruleset:
    return checked(yaml_text.read(text))


def to_data(ruleset: Ruleset) -> Data:
    return ruleset.model_dump(mode="json")


def uncited(data: Any) -> Any:
    """A copy without the clauses."""
    if isinstance(data, dict):
        return {key: uncited(value) for key, value in data.items() if not key.endswith(CLAUSE)}
    return [uncited(item) for item in data] if isinstance(data, list) else data


def to_yaml(ruleset: Ruleset) -> str:
    """With every default written out, so the file means the same to any release."""
    return yaml.safe_dump(to_data(ruleset), allow_unicode=True, sort_keys=False, width=120)
