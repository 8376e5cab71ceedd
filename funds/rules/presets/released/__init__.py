"""The presets as each release stored them, so that a fund still on one that has been corrected can be told."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

from funds.rules import presets
from funds.rules.differences import differences
from funds.rules.schema import Ruleset, from_json


class Released(NamedTuple):
    release: str
    name: str
    #: Read by today's schema, as a fund's stored copy is.
    rules: Ruleset


@cache
def released() -> tuple[Released, ...]:
    folders = sorted((entry for entry in files(__name__).iterdir() if entry.name[0].isdigit()), key=str)
    return tuple(
        Released(folder.name, file.name.removesuffix(".json"), from_json(file.read_text("utf-8")))
        for folder in folders
        for file in sorted(folder.iterdir(), key=str)
    )


def corrected_since(rules: Ruleset) -> Released | None:
    """The released preset that these rules are an unchanged copy of, if today's preset of that name differs."""
    copied = next((preset for preset in released() if preset.rules == rules), None)
    return copied if copied and _differs(copied.release, copied.name) else None


@cache
def _differs(release: str, name: str) -> bool:
    [then] = (preset.rules for preset in released() if (preset.release, preset.name) == (release, name))
    return bool(differences(then, presets.load(name)))
