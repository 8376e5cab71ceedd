"""Calculating a sealed NAV again from its own inputs. Only figures are compared: wording may change."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import msgspec

from navsite.money import ZERO, r2, total
from navsite.text import Message
from valuation.engine import ENGINE_VERSION
from valuation.engine.faults import FAULT
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result, Side, Totals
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


class Findings(NamedTuple):
    #: It is altered, or cannot be shown to be intact.
    faults: list[Message]
    #: It is intact, an older engine sealed it, and today's gives other figures.
    corrections: list[Message]


def replay(manifest: Manifest, parts: Mapping[str, bytes]) -> list[Message]:
    """The faults alone."""
    return replay_findings(manifest, parts).faults


def replay_findings(manifest: Manifest, parts: Mapping[str, bytes]) -> Findings:
    """What comes out otherwise than it was sealed, and whether a later release accounts for it."""
    try:
        sealed = msgspec.json.decode(parts[SealedPart.RESULT], type=Result)
        inputs = msgspec.json.decode(parts[SealedPart.INPUTS], type=Inputs)
        if faults := list(_contradictions(manifest, inputs, sealed)):
            return Findings(faults, [])
        result = value(inputs)
        differences = list(_differences(manifest.totals, sealed, result))
    except Exception as error:  # Damaged inputs can fail in any way, and that is a finding, not a crash.
        cause = f"{type(error).__name__}: {error}"[:300]
        failure = Message("Its inputs cannot be replayed: {cause}", cause=cause)
        return Findings([failure, *_if_sealed_later(manifest)], [])
    if not differences:
        return Findings([], [])
    failed = any(problem.reason.phrase is FAULT for problem in result.problems)  # which is no correction
    if failed or manifest.engine_version >= ENGINE_VERSION:
        return Findings([*differences, *_if_sealed_later(manifest)], [])
    return Findings([], [_corrected_since(manifest, result), *differences])


def _contradictions(manifest: Manifest, inputs: Inputs, sealed: Result) -> Iterator[Message]:
    """What no engine would have sealed. An older one cannot be run here, so naming it must not excuse these."""
    if (inputs.fund.code, inputs.date) != (manifest.fund, manifest.date):
        yield Message("This is not what was sealed: {what}.", what=Message("its fund, date or revision"))
    if manifest.engine_version < 1:
        yield Message("There never was an engine version {version}.", version=manifest.engine_version)
    assets, liabilities = (
        r2(total(line.value for line in sealed.lines if line.side is side)) for side in (Side.ASSET, Side.LIABILITY)
    )
    adds_up = (sealed.assets, sealed.liabilities, sealed.nav) == (assets, liabilities, assets - liabilities)
    if not adds_up or Totals.of(sealed) != manifest.totals:
        yield Message("Its sealed totals do not follow from its sealed lines.")


def _if_sealed_later(manifest: Manifest) -> Iterator[Message]:
    if manifest.engine_version > ENGINE_VERSION:
        yield Message(
            "Engine version {then} sealed it, and this is the older version {now}. Upgrade to replay it.",
            then=manifest.engine_version,
            now=ENGINE_VERSION,
        )


def _corrected_since(manifest: Manifest, result: Result) -> Message:
    figures = {"then": manifest.engine_version, "now": ENGINE_VERSION, "sealed": manifest.totals.nav}
    if result.problems:
        return Message(
            "Corrected since: engine version {then} sealed a NAV of {sealed:money}, and version {now} blocks it.",
            **figures,
        )
    return Message(
        "Corrected since: engine version {then} sealed a NAV of {sealed:money}, and version {now} gives {found:money}.",
        found=result.nav,
        **figures,
    )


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
