"""Shortcuts to the journal's form."""

from collections.abc import Iterable

from django.urls import reverse

from funds.ledger.operations import OperationKind
from funds.models import Fund, Operation
from navsite.people.models import User
from navsite.screens.heading import Link


def entry_links(user: User, fund: Fund, kinds: Iterable[OperationKind]) -> list[Link]:
    """One for each kind, if the user may enter operations."""
    if user.role not in Operation.writers:
        return []
    return [Link(f"+ {kind.label}", f"{reverse('operations:create')}?fund={fund.pk}&kind={kind}") for kind in kinds]
