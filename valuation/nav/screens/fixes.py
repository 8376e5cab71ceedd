"""Links from a NAV's problems to the forms that supply what it lacks, and that lead back to it."""

from django.urls import reverse
from django.utils.http import urlencode
from msgspec.structs import replace

from funds.models import Security
from navsite.people.models import User
from navsite.screens.heading import Link
from navsite.screens.registry import resources
from navsite.text import day
from valuation.engine.results import Problem
from valuation.nav.models import Nav
from valuation.nav.naming import namer
from valuation.nav.presenting import title

#: A reason's figures that are also fields of the form that it leads to.
_NAMED = ("source", "venue", "currency", "recipient")


def with_fixes(user: User, nav: Nav, problems: tuple[Problem, ...]) -> list[tuple[str, Problem, list[Link]]]:
    """Each problem with its line's name and its links."""
    writable = {
        getattr(found.model, "table", ""): found for found in resources().values() if user.role in found.writers
    }
    codes = [problem.key.split(":")[1] for problem in problems if ":" in problem.key]
    security_ids = dict(Security.objects.filter(code__in=codes).values_list("code", "pk"))
    described, named_in = [], namer(problem.reason for problem in problems)
    for problem in problems:
        code = [*problem.key.split(":"), ""][1]
        start = {"fund": nav.fund_id, "date": day(nav.date), "subject": code, "security": security_ids.get(code, "")}
        links: dict[str, Link] = {}
        overall, *tried = problem.reason.flattened()
        for reason in (*tried, overall):  # in the order of the rules' methods
            if (table := reason.phrase.fix) and table in writable and table not in links:
                named = {name: reason.figures[name] for name in _NAMED if reason.figures.get(name)}
                query = urlencode(start | named | {"next": nav.get_absolute_url()})
                form = reverse(f"{writable[table].name}:create")
                links[table] = Link(writable[table].model._meta.verbose_name or "", f"{form}?{query}")
        described.append((title(problem), replace(problem, reason=named_in(problem.reason)), list(links.values())))
    return described
