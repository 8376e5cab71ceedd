"""The two parties to a reconciliation, and their turns."""

from funds.models import Fund
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, DEPOSITARY
from navsite.text import Refusal
from reconciliation.models import Party
from valuation.nav.models import Nav, NavState


def people_of(fund: Fund, party: Party) -> list[User]:
    roles = DEPOSITARY if party is Party.DEPOSITARY else ACCOUNTING
    return [user for user in User.objects.filter(role__in=roles, is_active=True) if fund.pk in user.fund_ids]


def lock_nav(nav_id: int) -> NavState:
    """All work on a NAV's reconciliation takes turns on that NAV's row. Returns its state."""
    row = Nav.objects.select_for_update(no_key=True).filter(pk=nav_id).order_by()
    return row.values_list("state", flat=True).get()


def take_turn(nav: Nav) -> None:
    """Lock the NAV until the transaction ends, and refuse unless it is the approved one that stands."""
    state = lock_nav(nav.pk)
    if state is NavState.SUPERSEDED:
        raise Refusal("This NAV has been corrected. Work with its latest revision.")
    if state is not NavState.APPROVED:
        raise Refusal("Only an approved NAV is reconciled.")
