"""A sealed NAV as a ZIP file that any installation can check and replay, with no database."""

import io
import zipfile
import zlib
from decimal import Decimal
from typing import IO, NamedTuple

import msgspec

from navsite.text import Message, Refusal
from valuation.nav import packing, seals
from valuation.nav.models import Nav
from valuation.nav.replay import Findings, altered_parts, replay_findings
from valuation.nav.seals import Manifest, SealedPart

MANIFEST, SEAL = "manifest.json", "seal.sha256"
#: Of all the parts together, unpacked.
LARGEST_MB = 400


def file_name(nav: Nav) -> str:
    return f"nav-{nav.fund.code}-{nav.date}-r{nav.revision}.zip"


def pack(nav: Nav) -> bytes:
    if not nav.sealed:
        raise Refusal("{nav} is not approved, so it has no package.", nav=nav)
    files = {MANIFEST: nav.manifest.encode(), SEAL: f"{nav.seal}  {MANIFEST}\n".encode(), **seals.parts_of(nav)}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():  # A bare `ZipInfo` has a fixed time, so the same NAV gives the same file.
            archive.writestr(zipfile.ZipInfo(str(name)), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


class Replayed(NamedTuple):
    manifest: Manifest
    seal: str
    faults: list[Message]


class CheckedPackage(NamedTuple):
    manifest: Manifest
    seal: str
    #: As in `Findings`.
    faults: list[Message]
    corrections: list[Message]


def replay_package(file: IO[bytes]) -> Replayed:
    """`check_package` without the corrections."""
    checked = check_package(file)
    return Replayed(checked.manifest, checked.seal, checked.faults)


def check_package(file: IO[bytes]) -> CheckedPackage:
    """Inputs that do not match the seal are not run."""
    files = _unpack(file)
    try:
        manifest = msgspec.json.decode(files[MANIFEST], type=Manifest)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Refusal("The package's manifest cannot be read.") from error
    if not all(figure is None or _plausible(figure) for figure in msgspec.structs.astuple(manifest.totals)):
        raise Refusal("The package's manifest cannot be read.")
    if manifest.format > seals.FORMAT:
        raise Refusal("The package comes from a later release. Upgrade to replay it.")
    seal, faults = packing.digest(files[MANIFEST]), list(altered_parts(manifest, files))
    if files[SEAL].split()[:1] != [seal.encode()]:
        faults.insert(0, Message("The seal does not match its manifest."))
    return CheckedPackage(manifest, seal, *(Findings(faults, []) if faults else replay_findings(manifest, files)))


def _plausible(figure: Decimal) -> bool:
    return figure.is_finite() and abs(figure.adjusted()) < 25


def _unpack(file: IO[bytes]) -> dict[str, bytes]:
    names = [MANIFEST, SEAL, *map(str, SealedPart)]
    try:
        with zipfile.ZipFile(file) as archive:
            if missing := [name for name in names if name not in archive.namelist()]:
                raise Refusal("This is not a NAV's package: it has no {name}.", name=missing[0])
            entries = [archive.getinfo(name) for name in names]
            if sum(entry.file_size for entry in entries) > LARGEST_MB * 2**20:
                raise Refusal("The package unpacks to more than {size} MB.", size=LARGEST_MB)
            if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
                raise zipfile.BadZipFile
            return {entry.filename: archive.open(entry).read(entry.file_size + 1) for entry in entries}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise Refusal("This is not a ZIP file, or it is damaged.") from error
