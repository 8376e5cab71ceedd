"""What is particular about importing risk records."""

from collections import Counter
from collections.abc import Sequence

from funds.models import Contract, Security
from navsite.imports.catalogue import Importer, importer
from navsite.imports.load import Entry
from valuation.risk.models import Appraisal, Collateral


@importer(Appraisal)
class Appraisals(Importer):
    codes_of = {"subject": (Security, Contract)}


@importer(Collateral)
class Pledges(Importer):
    def tell_apart(self, entries: Sequence[Entry]) -> None:
        """Unnamed pledges of one kind on one contract are numbered in the file's order, from the second on."""
        seen: Counter[tuple[object, ...]] = Counter()
        for row in (entry.row for entry in entries if not entry.row.name):
            key = tuple(map(row.serializable_value, Collateral.key))
            seen[key] += 1
            row.name = f"№ {seen[key]}" if seen[key] > 1 else ""
