"""Where approved NAVs stand with the depositary."""

from collections.abc import Iterable

from reconciliation.models import Agreement, Comparison, Signature, Standing
from reconciliation.models.messages import Party

__all__ = ["Agreement", "agreements", "update_standing"]


def agreements(nav_ids: Iterable[int]) -> dict[int, Agreement]:
    ids = list(nav_ids)
    return dict.fromkeys(ids, Agreement.WITH_DEPOSITARY) | dict(
        Standing.objects.filter(nav__in=ids).values_list("nav", "state")
    )


def update_standing(nav_id: int) -> None:
    """The latest comparison decides: disputed if it differs, signed once the depositary signs an act on it."""
    latest = Comparison.objects.filter(nav=nav_id).last()
    signed = Signature.objects.filter(act__comparison=latest, party=Party.DEPOSITARY, act__withdrawal=None)
    if latest and not latest.outcome.agreed:
        state = Agreement.DISPUTED
    else:
        state = Agreement.SIGNED if latest and signed.exists() else Agreement.WITH_DEPOSITARY
    Standing.objects.update_or_create(nav_id=nav_id, defaults={"state": state})
