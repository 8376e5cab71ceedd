"""Rulesets as YAML text."""

import yaml
from pydantic import ValidationError

from funds.rules.schema import Ruleset
from navsite.text import Refusal


def from_yaml(text: str) -> Ruleset:
    try:
        return Ruleset.model_validate(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except (yaml.YAMLError, ValidationError) as error:
        raise Refusal("The ruleset is not valid: {cause}", cause=error) from error


def to_yaml(ruleset: Ruleset) -> str:
    return yaml.safe_dump(ruleset.model_dump(mode="json", by_alias=True), allow_unicode=True, sort_keys=False)
