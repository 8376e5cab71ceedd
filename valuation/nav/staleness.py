"""Which drafts may be out of date, without gathering their inputs."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Count, Q, Value
from django.db.models.functions import Greatest

from navsite.facts.models import Change
from valuation.engine import ENGINE_VERSION
from valuation.nav.models import Nav


def stale(navs: Iterable[Nav]) -> set[int]:
    """The ids of the unsealed ones that a change has reached, as `changes_behind` counts, in one query."""
    if not (drafts := [nav for nav in navs if not nav.sealed]):
        return set()
    oldest = min(draft.date for draft in drafts)
    changes = Change.objects.filter(Q(fund_id=None) | Q(fund_id__in={draft.fund_id for draft in drafts}))
    counts: dict[int | None, list[tuple[dt.date, int]]] = defaultdict(list)
    for fund_id, since, count in changes.values_list("fund_id", Greatest("since", Value(oldest))).annotate(Count("id")):
        counts[fund_id].append((since, count))

    def behind(draft: Nav) -> int:
        return sum(count for since, count in (*counts[None], *counts[draft.fund_id]) if since <= draft.date)

    return {
        draft.pk for draft in drafts if (draft.changes_seen, draft.engine_version) != (behind(draft), ENGINE_VERSION)
    }
