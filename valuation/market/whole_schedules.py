"""The exchange's schedule of a bond replaces the stored one whole."""

from collections.abc import Sequence

from funds.ledger.securities import BondEventKind
from funds.models import BondEvent, Security
from navsite.facts.services import attribute, save
from navsite.imports.catalogue import Importer, importer
from navsite.imports.load import EXAMPLES, Entry, Load, Part
from navsite.imports.models import Upload
from navsite.text import Message, Refusal


def _entered_by_hand(rows: Sequence[BondEvent]) -> set[int]:
    created = dict(
        BondEvent.history.filter(id__in=[row.pk for row in rows], history_type="+").values_list("id", "history_date")
    )
    imported = set(Upload.objects.filter(loaded_at__in=set(created.values())).values_list("loaded_at", flat=True))
    return {pk for pk, moment in created.items() if moment not in imported}


@importer(BondEvent)
class BondEvents(Importer):
    def replace(self, load: Load, part: Part, entries: Sequence[Entry]) -> None:
        """What a person entered, or gives in this import, is theirs to remove."""
        security = Security.objects.get(code=part.whole_of)
        if part.about["indexed"] and not security.indexed:
            security.indexed = True
            save(load.user, security, load.reason(part))
            part.changed += 1
            part.notes.append(Message("The face of {security} is indexed. Its card is marked so.", security=security))
        stored = BondEvent.objects.filter(security=security, kind__in=part.about["kinds"])
        if not (strays := [row for row in stored if (row.date, row.kind) not in part.about["events"]]):
            return
        theirs = _entered_by_hand(strays) | {entry.row.pk for entry in entries}
        # The exchange may not list the coupon that is paid with an early redemption.
        for row in (row for row in strays if row.pk in theirs and (row.date, "redemption") not in part.about["events"]):
            figures = {"security": security.code, "day": row.date}
            if row.kind == BondEventKind.OFFER:
                note = Message(
                    "The exchange's schedule of {security} lacks the offer of {day:date} that was entered by hand. "
                    "It stays. Delete it if it is cancelled.",
                    **figures,
                )
                part.notes.append(note)
            else:
                cause = Refusal(
                    "{security} has a payment on {day:date} that the exchange's schedule lacks. "
                    "Correct or delete it, or it would be counted twice.",
                    **figures,
                )
                load.refuse(part, None, cause)
        if not load.problems:
            self._remove(load, part, [row for row in strays if row.pk not in theirs])

    def finish(self, load: Load, parts: Sequence[Part]) -> None:
        """A schedule carries no date, so only its having been loaded before shows that it may be an old one."""
        changed = {part.whole_of: part for part in parts if part.whole_of and (part.added or part.changed)}
        for part in changed.values():
            same = Upload.objects.filter(files__contains=[{"digest": part.document.digest}]).exclude(loaded_at=None)
            stored = BondEvent.history.filter(security__code=part.whole_of, history_date__lt=load.at)
            if stored.exists() and same.exclude(pk=load.upload.pk).exists():
                note = Message(
                    "This file was loaded before, and the schedule of {security} has changed since. It brings the "
                    "earlier schedule back. If that is out of date, load the latest one.",
                    security=part.whole_of,
                )
                part.notes.append(note)

    def _remove(self, load: Load, part: Part, rows: Sequence[BondEvent]) -> None:
        gone = (str(Message("In the schedule")), str(Message("listed")), str(Message("removed")))
        for row in rows[:EXAMPLES]:
            part.examples.append((0, f"{part.whole_of}: {row}", [gone]))
        for row in rows:
            attribute(row, load.user, load.reason(part))
            row._history_date = load.at  # type: ignore[attr-defined]
            row.delete()
        if rows:
            part.changed += len(rows)
            note = Message("Payments and offers that the new schedule lacks are removed: {count}.", count=len(rows))
            part.notes.append(note)
            BondEvent.check_together(rows)
