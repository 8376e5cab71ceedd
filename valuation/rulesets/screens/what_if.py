"""An amendment's latest trial on past dates."""

from itertools import chain
from typing import Any

from django.utils.translation import gettext_lazy as _

from funds.rules.topics import topic_title
from navsite.api.queries import query
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.registry import Request
from navsite.screens.tabs import tab_page
from navsite.text import Refusal
from valuation.nav.naming import namer
from valuation.nav.presenting import method_name, title
from valuation.rulesets.effects import DateEffect
from valuation.rulesets.models import Amendment, WhatIf


def _worded(found: DateEffect) -> dict[str, Any]:
    sides = ((_("Under the present rules"), found.problems_before), (_("Under the new rules"), found.problems_after))
    traces = [line.trace for effect in found.lines for line in (effect.before, effect.after) if line]
    named = namer(chain(*traces, (problem.reason for _side, listed in sides for problem in listed)))
    lines = [
        {
            "effect": effect,
            "title": title(effect.line),
            "rules": list(map(topic_title, effect.topics)),
            "sides": [(line, method_name(line.method) if line else "") for line in (effect.before, effect.after)],
            "traces": [list(map(named, line.trace)) if line else [] for line in (effect.before, effect.after)],
        }
        for effect in found.lines
    ]
    problems = [(side, title(problem), named(problem.reason)) for side, listed in sides for problem in listed]
    return {"day": found, "lines": lines, "problems": problems}


@tab_page(Amendment, "effect", _("Effect on NAV"), "rulesets/effect.html", STAFF, order=30)
def effect(request: Request, row: Amendment) -> dict[str, Any]:
    trial = WhatIf.objects.filter(amendment=row).first()
    if trial is None:
        return {}
    telling = [found for found in trial.dates if found.lines or found.problems_before or found.problems_after]
    chosen = [found for found in telling if found.date.isoformat() == request.GET.get("date")] or telling[-1:]
    shown = _worded(chosen[0]) if chosen else {}
    return {"trial": trial, "outdated": trial.outdated, "telling": [found.date for found in telling], **shown}


@query(Amendment, "effect", _("Effect on NAV"), STAFF)
def effect_figures(user: User, row: Amendment) -> dict[str, Any]:
    trial = WhatIf.objects.filter(amendment=row).first()
    if trial is None:
        raise Refusal("The amendment has not been tried on past dates yet.")
    return {"first": trial.first, "last": trial.last, "outdated": trial.outdated, "dates": trial.dates}
