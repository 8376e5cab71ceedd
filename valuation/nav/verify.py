"""Checking the books: the chain, the uploaded files, and each sealed NAV with its replay."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import msgspec
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Q

from funds.models import Fund
from navsite.chain.checking import breaks
from navsite.chain.heads import head_of_books, read_head
from navsite.chain.models import COMMON
from navsite.imports.inventory import damaged_files, named_files
from navsite.jobs.each_fund import failure_in
from navsite.jobs.kinds import Progress, unwatched
from navsite.people.access import require
from navsite.people.models import AuditEntry, Event, User
from navsite.people.roles import ACCOUNTING, AUDITOR
from navsite.text import N_, Message, day
from valuation.nav import packing, seals
from valuation.nav.copies import altered_copies, has_sealed_warnings
from valuation.nav.locking import fund_lock
from valuation.nav.models import Nav, NavState, SealCheck
from valuation.nav.models.navs import SEALED
from valuation.nav.replay import Findings, altered_parts, differing_totals, replay_findings
from valuation.nav.seals import Manifest, SealedPart

VERIFIERS = ACCOUNTING | AUDITOR
#: Shown for one NAV, totals first: a release may move hundreds of lines on every date.
MOST_CORRECTIONS = 15
_SEALED = Q(state__in=SEALED) | ~Q(seal="")
_PARTICULARS = {
    N_("its fund, date or revision"): ("fund", "date", "revision", "scheduled"),
    N_("the date of its ruleset version"): ("ruleset_from",),
    N_("who calculated it, when, or with what"): ("calculated_by", "calculated_at", "engine_version"),
    N_("who approved it, or when"): ("approved_by", "approved_at"),
    N_("the correction that made it"): ("correction",),
    N_("its place in the chain"): ("number",),
}


class Fault(NamedTuple):
    subject: str
    message: Message

    def __str__(self) -> str:
        return f"{self.subject}: {self.message}"


def verify(user: User | None, progress: Progress = unwatched, heads: Collection[str] = ()) -> SealCheck:
    """Check all that the user may see, and keep the outcome. `heads` of the chain were kept elsewhere."""
    require(user, VERIFIERS)
    heads, funds = [read_head(head) for head in heads], Fund.objects.for_user(user)
    whole = user is None or user.has_every_fund
    faults = [*_book_faults(funds, heads, whole=whole)]
    for fund in funds:
        with _going_on(faults, fund.code, Message("The order of its seals could not be checked")), fund_lock(fund.pk):
            faults += _chain_faults(fund)
    faults += (Fault(f"files/{file.path}", file.why) for file in damaged_files(named_files(None if whole else user)))
    sealed = Nav.objects.filter(_SEALED, fund__in=funds).order_by("fund", "seal_number")
    ids = list(sealed.values_list("pk", "fund__code", "date"))
    suspect = {fault.subject for fault in faults}
    for fund in funds:
        with _going_on(faults, fund.code, Message("Its recalculations and reconciliations could not be checked")):
            faults += (Fault(fund.code, message) for message in altered_copies(fund))
    corrections: list[str] = []
    for done, (pk, code, date) in enumerate(ids):
        progress(done, len(ids))
        with _going_on(faults, code, Message("The NAV for {date} could not be checked", date=day(date))):
            nav = Nav.objects.get(pk=pk)
            name, found = _name(nav), nav_findings(nav)
            faults += (Fault(name, message) for message in found.faults)
            if found.corrections and not suspect & {name, code}:
                corrections.append("\n".join(f"{name}: {message}" for message in _first_of(found.corrections)))
    return SealCheck.objects.create(
        user=user,
        checked=len(ids),
        fault_count=len(faults),
        faults="\n".join(map(str, faults)),
        corrected_count=len(corrections),
        corrections="\n".join(corrections),
        heads_given="\n".join(heads),
        head=head_of_books() if whole and not faults else "",
    )


@contextmanager
def _going_on(faults: list[Fault], fund_code: str, what: Message) -> Iterator[None]:
    """What cannot be checked is a fault of that fund, and the rest is still checked."""
    try:
        yield
    except Exception as error:
        faults.append(Fault(fund_code, failure_in(what, error)))


def _book_faults(funds: Iterable[Fund], heads: Collection[str], *, whole: bool) -> Iterator[Fault]:
    """In the audit log, the journal, acts and imports."""
    names = {COMMON: str(Message("The company's records"))} | {fund.pk: fund.code for fund in funds}
    for chain, message in breaks(None if whole else names.keys() - {COMMON}, heads):
        yield Fault(names.get(chain) or str(Message("Deleted fund № {number}", number=chain)), message)


def _first_of(corrections: list[Message]) -> Iterator[Message]:
    yield from corrections[:MOST_CORRECTIONS]
    if more := len(corrections[MOST_CORRECTIONS:]):
        yield Message("More lines that differ: {count:n}. A replay of its package lists them all.", count=more)


def _name(nav: Nav) -> str:
    return str(Message("{nav}, revision {revision}", nav=nav, revision=nav.revision))


def _manifest(nav: Nav) -> Manifest | None:
    try:
        return msgspec.json.decode(nav.manifest, type=Manifest)
    except msgspec.DecodeError:
        return None


def nav_faults(nav: Nav) -> Iterator[Message]:
    yield from nav_findings(nav).faults


def nav_findings(nav: Nav) -> Findings:
    """Only a NAV with no fault can be corrected since, and only its seal says which engine made it."""
    sealed, faults = _manifest(nav), []
    if sealed is None or packing.digest(nav.manifest.encode()) != nav.seal:
        faults.append(Message("The seal does not match its manifest."))
    if sealed is None:
        return Findings(faults, [])
    try:
        parts = seals.parts_of(nav)
        stored = seals.manifest_of(nav, parts, sealed.approver, sealed.previous_seal)
    except (*packing.DAMAGED, ObjectDoesNotExist):
        return Findings([*faults, Message("What was stored with it is damaged or gone.")], [])
    faults += _alterations(nav, sealed, stored, parts)
    if not faults and not has_sealed_warnings(nav, parts[SealedPart.RESULT]):
        faults.append(Message("This is not what was sealed: {what}.", what=Message("its warnings")))
    replayed = replay_findings(sealed, parts)
    return Findings([*faults, *replayed.faults], [] if faults else replayed.corrections)


def _alterations(nav: Nav, sealed: Manifest, stored: Manifest, parts: dict[str, bytes]) -> Iterator[Message]:
    yield from altered_parts(sealed, parts)
    for figures in differing_totals(sealed.totals, stored.totals):
        yield Message("{name}: sealed as {sealed:n}, but now stored as {found:n}.", **figures)
    for label, names in _PARTICULARS.items():
        if any(getattr(sealed, name) != getattr(stored, name) for name in names):
            yield Message("This is not what was sealed: {what}.", what=Message(label))
    if nav.inputs_digest != sealed.parts.get(SealedPart.INPUTS):
        yield Message("This is not what was sealed: {what}.", what=Message("the digest of its inputs"))


def _chain_faults(fund: Fund) -> Iterator[Fault]:
    large = [name for name in Nav.PACKED if name != "manifest"]
    chain = list(Nav.objects.filter(_SEALED, fund=fund).select_related("fund").defer(*large).order_by("seal_number"))
    approvals = AuditEntry.objects.filter(fund=fund, event=Event.APPROVED, subject_type=Nav._meta.label_lower)
    logged = {entry.subject_id: entry for entry in approvals}
    revisions = {(nav.date, nav.revision) for nav in chain}
    previous, engine = "", 0
    for nav in chain:
        entry, sealed = logged.pop(nav.pk, None), _manifest(nav)
        if sealed and sealed.previous_seal != previous:
            yield Fault(_name(nav), Message("The chain breaks before it: the NAV sealed before is gone or resealed."))
        if entry is None or entry.note != nav.seal:
            yield Fault(_name(nav), Message("The audit log does not hold this seal."))
        replaced = (nav.date, nav.revision + 1) in revisions
        if nav.state is not (NavState.SUPERSEDED if replaced else NavState.APPROVED):
            yield Fault(_name(nav), Message("Its status does not agree with the revisions of its date."))
        if nav.engine_version < engine:
            yield Fault(_name(nav), Message("It names an older engine than a NAV that was sealed before it."))
        previous, engine = nav.seal, max(engine, nav.engine_version)
    for entry in logged.values():
        yield Fault(entry.subject, Message("The audit log shows it approved, but it is gone or no longer sealed."))
