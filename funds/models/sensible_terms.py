"""Bounds that no real contract passes. Terms beyond them are slips of typing, and would give figures of no meaning."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

#: Over the whole term. Indexation of 10% a year for 99 years gives about 12,500.
MOST_RENT_GROWTH = 100_000
#: A lease with no end is judged up to this many years from now.
OPEN_TERM_YEARS = 10


def absurdities(start: dt.date | None, end: dt.date | None, indexation: Decimal | None) -> Iterator[tuple[str, Any]]:
    """Each with the field to blame."""
    last_year = end.year if end else timezone.localdate().year + OPEN_TERM_YEARS
    years = last_year - start.year if start else 0
    if indexation and indexation > 0 and (1 + indexation / 100) ** years > MOST_RENT_GROWTH:
        why = _("With this indexation the rent would grow more than 100,000 times. Check it, and the end of the term.")
        yield "indexation", why
