"""Calculating a sealed NAV again from its own inputs. Only figures are compared: wording may change."""

from collections.abc import Iterator, Mapping

import msgspec

from navsite.money import ZERO
from navsite.text import Message
from valuation.engine import ENGINE_VERSION
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result, Totals
from valuation.engine.value import value
from valuation.nav import packing
from valuation.nav.deviations import values
from valuation.nav.models import Nav
from valuation.nav.presenting import title
from valuation.nav.seals import Manifest, SealedPart


def altered_parts(manifest: Manifest, parts: Mapping[str, bytes]) -> Iterator[Message]:
    for name in SealedPart:
        if packing.digest(parts[name]) != manifest.parts.get(name):
            yield Message("This is not what was sealed: {what}.", what=Message(name.source_label))


def differing_totals(sealed: Totals, found: Totals) -> Iterator[dict[str, object]]:
    for name in Totals.__struct_fields__:
        if (was := getattr(sealed, name)) != (now := getattr(found, name)):
            yield {"name": Nav._meta.get_field(name).verbose_name, "sealed": was, "found": now}  # type: ignore[union-attr]


def replay(manifest: Manifest, parts: Mapping[str, bytes]) -> list[Message]:
    """What comes out otherwise than it was sealed."""
    try:
        sealed = msgspec.json.decode(parts[SealedPart.RESULT], type=Result)
        inputs = msgspec.json.decode(parts[SealedPart.INPUTS], type=Inputs)
        faults = list(_differences(manifest.totals, sealed, value(inputs)))
    except Exception as error:  # Damaged inputs can fail in any way, and that is a finding, not a crash.
        return [Message("Its inputs cannot be replayed: {cause}", cause=f"{type(error).__name__}: {error}"[:300])]
    if (inputs.fund.code, inputs.date) != (manifest.fund, manifest.date):
        return [Message("This is not what was sealed: {what}.", what=Message("its fund, date or revision"))]
    if faults and manifest.engine_version != ENGINE_VERSION:
        versions = {"then": manifest.engine_version, "now": ENGINE_VERSION}
        faults.append(Message("It was calculated by engine version {then}, and this is version {now}.", **versions))
    return faults


def _differences(totals: Totals, sealed: Result, result: Result) -> Iterator[Message]:
    for problem in result.problems:
        yield Message(
            "The replay is blocked at {key}: {why}", key=title(problem) or problem.key, why=problem.reason.text
        )
    if result.problems:
        return
    for figures in differing_totals(totals, Totals.of(result)):
        yield Message("{name}: sealed as {sealed:n}, but the replay gives {found:n}.", **figures)
    before, after = values(sealed), values(result)
    lines = {line.key: line for line in (*sealed.lines, *result.lines)}
    for key in sorted(before.keys() | after.keys()):
        if (was := before.get(key, ZERO)) != (now := after.get(key, ZERO)):
            yield Message(
                "{name}: sealed as {sealed:n}, but the replay gives {found:n}.",
                name=title(lines[key]),
                sealed=was,
                found=now,
            )
