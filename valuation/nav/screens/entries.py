"""Shortcuts to the journal's form."""

from collections.abc import Iterable

from django.urls import reverse

from funds.ledger.operations import OperationKind
from funds.models import Fund, Operation
from navsite.screens.heading import Link
from navsite.screens.registry import Request
from navsite.screens.way_back import returning


def entry_links(request: Request, fund: Fund, kinds: Iterable[OperationKind]) -> list[Link]:
    """One for each kind, if the user may enter operations. They lead back to this page."""
    if request.user.role not in Operation.writers:
        return []
    form, back = f"{reverse('operations:create')}?fund={fund.pk}", request.get_full_path()
    return [Link(f"+ {kind.label}", returning(f"{form}&kind={kind}", back)) for kind in kinds]
