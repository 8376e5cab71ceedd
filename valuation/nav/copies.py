"""What is kept outside the seals for quick reading, held against the records that it follows from."""

from collections.abc import Iterator
from typing import cast

import msgspec
from django.dispatch import Signal

from funds.models import Fund
from navsite.money import r2
from navsite.records import Record
from navsite.text import Message
from valuation.engine.results import Problem
from valuation.nav import packing
from valuation.nav.models import Nav, Recalculation

#: Sent with a `fund` that is being verified. A higher app answers with the faults in its own copies.
verifying = Signal()
_UNREADABLE = (*packing.DAMAGED, msgspec.DecodeError)


class _Warnings(Record):
    """The only part of a result that need be decoded to check the flags."""

    warnings: tuple[Problem, ...] = ()


def has_sealed_warnings(nav: Nav, result: bytes) -> bool:
    """Pages and acts read the result's warnings from the NAV's flags."""
    try:
        sealed = msgspec.json.decode(result, type=_Warnings).warnings
        shown = tuple(flag for flag in nav.flags if not flag.reason.code.startswith("review."))
    except _UNREADABLE:
        return False
    return shown == sealed and nav.flag_count == len(nav.flags)


def altered_copies(fund: Fund) -> Iterator[Message]:
    for row in Recalculation.objects.filter(fund=fund).select_related("fund").iterator(20):
        if not _follows_its_finding(row):
            yield Message("{recalculation}: its figures are not those that were found.", recalculation=row)
    for _receiver, faults in verifying.send(Fund, fund=fund):
        yield from cast("list[Message]", faults)


def _follows_its_finding(row: Recalculation) -> bool:
    try:
        if packing.digest(packing.decompress(row.packed_finding)) != row.fingerprint:
            return False
        found = row.finding
    except _UNREADABLE:
        return False
    return (row.first_date, row.last_date, row.material, row.owed_to_holders, row.owed_to_fund) == (
        found.dates[0].date,
        found.dates[-1].date,
        found.material,
        r2(found.owed_to_holders),
        r2(found.owed_to_fund),
    )
