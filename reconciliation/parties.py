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


def take_turn(nav: Nav) -> None:
    """Lock the NAV until the transaction ends, and refuse unless it is the approved one that stands."""
    state = (
        Nav.objects.select_for_update(no_key=True).filter(pk=nav.pk).order_by().values_list("state", flat=True).get()
    )
    if state is NavState.SUPERSEDED:
        raise Refusal("This NAV has been corrected. Work with its latest revision.")
    if state is not NavState.APPROVED:
        raise Refusal("Only an approved NAV is reconciled.")
