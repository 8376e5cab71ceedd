"""A seal is the SHA-256 of a manifest, which holds the digests of a NAV's parts and the fund's previous seal."""

import datetime as dt
from collections.abc import Callable

from django.utils import timezone

from navsite.facts.models import changes_behind
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.records import Record
from navsite.text import N_, Labelled
from valuation.engine.results import Totals
from valuation.nav import packing
from valuation.nav.models import Nav, NavLine, NavState, Watch

FORMAT = 1


class SealedPart(Labelled):
    """What a seal covers besides its manifest. The values are the file names in a package."""

    INPUTS = "inputs.json", N_("the inputs")
    RESULT = "result.json", N_("the result with its reasons")
    CARRIED = "carried.json", N_("what it hands to the next NAV")
    LINES = "lines.json", N_("the lines")
    RULESET = "ruleset.json", N_("the ruleset version")


#: Fixed for this format: a column added to the index later stays outside the seal.
LINE_COLUMNS = (
    *("key", "side", "section", "value", "method", "level"),
    *("quantity", "price", "security", "counterparty", "stage"),
)


class Manifest(Record, kw_only=True):
    format: int
    fund: str
    date: dt.date
    revision: int
    scheduled: bool
    totals: Totals
    #: The SHA-256 of each part, uncompressed.
    parts: dict[str, str]
    ruleset_from: dt.date
    engine_version: int
    calculated_at: dt.datetime
    calculated_by: int | None
    approved_at: dt.datetime
    approved_by: int
    #: The approver's name at the time.
    approver: str
    #: For a correction: its reason, and the fingerprint of its finding.
    correction: tuple[str, str] | None
    #: Its place in the fund's chain, from 1.
    number: int
    previous_seal: str


def parts_of(nav: Nav) -> dict[str, bytes]:
    """Raises one of `packing.DAMAGED` if what is stored cannot be unpacked."""
    lines = sorted(NavLine.objects.filter(nav=nav).values_list(*LINE_COLUMNS), key=lambda row: row[0])
    return {
        SealedPart.INPUTS: packing.decompress(nav.packed_inputs),
        SealedPart.RESULT: packing.decompress(nav.packed_result),
        SealedPart.CARRIED: packing.decompress(nav.packed_carried),
        SealedPart.LINES: packing.encode(lines),
        SealedPart.RULESET: nav.ruleset.document.encode(),
    }


def manifest_of(nav: Nav, parts: dict[str, bytes], approver: str, previous_seal: str) -> Manifest:
    """What the row and its parts now say."""
    return Manifest(
        format=FORMAT,
        fund=nav.fund.code,
        date=nav.date,
        revision=nav.revision,
        scheduled=nav.scheduled,
        totals=Totals.of(nav),
        parts={str(name): packing.digest(content) for name, content in parts.items()},
        ruleset_from=nav.ruleset.effective_from,
        engine_version=nav.engine_version,
        calculated_at=nav.calculated_at,
        calculated_by=nav.calculated_by_id,
        approved_at=nav.approved_at,  # type: ignore[arg-type]
        approved_by=nav.approved_by_id,  # type: ignore[arg-type]
        approver=approver,
        correction=(nav.correction.reason, nav.correction.fingerprint) if nav.correction else None,
        number=nav.seal_number or 0,
        previous_seal=previous_seal,
    )


def change_counts(fund_id: int) -> Callable[[dt.date], dict[str, int]]:
    """For any date, a `Watch`'s counts. Take them before reading the facts, so that no change goes unseen."""
    behind = changes_behind(fund_id)
    undated = behind(dt.date.min)
    return lambda date: {"dated_changes": behind(date) - undated, "undated_changes": undated}


def seal(user: User, nav: Nav, counts: dict[str, int]) -> None:
    """Make a stored draft the next link of its fund's chain. The caller holds the fund's lock, in a transaction."""
    chain = Nav.objects.filter(fund=nav.fund_id, seal_number__isnull=False).order_by("-seal_number")
    number, previous = chain.values_list("seal_number", "seal").first() or (0, "")
    nav.state, nav.approved_at, nav.approved_by = NavState.APPROVED, timezone.now(), user
    nav.seal_number = number + 1
    parts = parts_of(nav)
    manifest = packing.encode(manifest_of(nav, parts, str(user), previous))
    nav.packed_inputs = packing.compress_for_keeping(parts[SealedPart.INPUTS])
    nav.packed_result = packing.compress_for_keeping(parts[SealedPart.RESULT])
    nav.packed_carried = packing.compress_for_keeping(parts[SealedPart.CARRIED])
    nav.manifest, nav.seal = manifest.decode(), packing.digest(manifest)
    sealing = ["state", "approved_at", "approved_by", "seal_number", "manifest", "seal"]
    nav.save(update_fields=[*sealing, "packed_inputs", "packed_result", "packed_carried"])
    Watch.objects.create(nav=nav, engine_version=nav.engine_version, **counts)
    # The log's copy of the seal is what shows that the end of a chain has been cut off.
    audit.record(user, Event.APPROVED, nav, nav.seal)
