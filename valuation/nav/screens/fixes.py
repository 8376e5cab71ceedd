"""Links from a NAV's problems to the forms that supply what it lacks, and that lead back to it."""

from functools import cache
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from msgspec.structs import replace

from funds.models import Contract, Fund, Security
from navsite.facts.base import Observed
from navsite.people.models import User
from navsite.reasons import Reason
from navsite.screens.heading import Link
from navsite.screens.registry import resources
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning
from navsite.text import day, show
from valuation.engine.contracts.values.remarks import REMAINDER
from valuation.engine.results import Problem
from valuation.nav.models import Nav
from valuation.nav.naming import namer
from valuation.nav.presenting import title

#: A reason's figures that are also fields of the form that it leads to.
_NAMED = ("source", "venue", "currency", "recipient", "year")


def with_fixes(user: User, nav: Nav, problems: tuple[Problem, ...]) -> list[tuple[str, Problem, list[Link]]]:
    """Each problem with its line's name and its links."""
    forms, named_in = _Forms(user, nav, problems), namer(problem.reason for problem in problems)
    return [
        (title(problem), replace(problem, reason=named_in(problem.reason)), forms.fixing(problem))
        for problem in problems
    ]


def _code(problem: Problem) -> str:
    return [*problem.key.split(":"), ""][1]


def _mentioned(problem: Problem, reason: Reason) -> list[str]:
    """Codes and names, the likeliest first."""
    return [*(value for value in reason.figures.values() if isinstance(value, str)), _code(problem)]


class _Forms:
    def __init__(self, user: User, nav: Nav, problems: tuple[Problem, ...]) -> None:
        self.nav, self.back = nav, nav.get_absolute_url()
        writable = (found for found in resources().values() if user.role in found.writers)
        self.writable = {getattr(found.model, "table", "") or found.name: found for found in writable}
        self.words = {word for one in problems for reason in one.reason.flattened() for word in _mentioned(one, reason)}
        self.records = cache(self._records)

    def _records(self, model: Any) -> dict[str, Any]:
        """Those that the problems mention, by code and by name."""
        rows = model.objects.filter(fund=self.nav.fund_id) if model.fund_path == "fund" else model.objects.all()
        names = [name for name in ("name", "code") if hasattr(model, name)]
        return {getattr(row, name): row for name in names for row in rows.filter(**{f"{name}__any": self.words})}

    def fixing(self, problem: Problem) -> list[Link]:
        links: dict[str, Link] = {}
        overall, *tried = problem.reason.flattened()
        for reason in (*tried, overall):  # in the order of the rules' methods
            if (table := reason.phrase.fix) and table in self.writable and table not in links:
                resource = self.writable[table]
                links[table] = self._editing(resource, problem, reason) or self._adding(resource, problem, reason)
        return list(links.values())

    def _editing(self, resource: Resource, problem: Problem, reason: Reason) -> Link | None:
        """What a fund, security, party, account or contract lacks belongs on its own card, not on a new one."""
        if "code" not in resource.key or issubclass(resource.model, Observed):
            return None
        known = self.records(resource.model)
        mentioned = (known[word] for word in _mentioned(problem, reason) if word in known)
        if (row := self.nav.fund if resource.model is Fund else next(mentioned, None)) is None:
            return None
        label = _("{kind}: editing").format(kind=resource.model._meta.verbose_name)
        return Link(label, returning(reverse(f"{resource.name}:edit", args=[row.pk]), self.back))

    def _adding(self, resource: Resource, problem: Problem, reason: Reason) -> Link:
        start: dict[str, Any] = {"fund": self.nav.fund_id, "date": day(self.nav.date), "subject": _code(problem)}
        for name, model in (("security", Security), ("contract", Contract)):
            if name in resource.fields and (row := self.records(model).get(_code(problem))):
                start[name] = row.pk
        start |= {name: reason.figures[name] for name in _NAMED if reason.figures.get(name)}
        if kind := reason.figures.get("wanted"):  # of judgement or operation
            start |= {"kind": kind, "starts_on": start["date"]}
        label = f"+ {resource.model._meta.verbose_name}"
        if reason.code == REMAINDER.code:
            label = _("Write the remainder off")
            start |= {
                "amount": show(reason.figures["amount"], "money"),
                "for_date": show(reason.figures["for_date"], "date"),
            }
            start.pop("security" if problem.key.startswith("contract:") else "contract", None)
        form = f"{reverse(f'{resource.name}:create')}?{urlencode(start)}"
        return Link(label, returning(form, self.back))
