"""Whom to tell about a fund."""

from django.db.models import Q, QuerySet

from funds.models import Fund
from navsite.people.models import User
from navsite.people.roles import Roles


def staff_of(fund: Fund, roles: Roles) -> QuerySet[User]:
    assigned = Q(all_funds=True) | Q(funds__in=[fund.pk, fund.parent_id or fund.pk])
    return User.objects.filter(assigned, role__in=roles, is_active=True).distinct()
