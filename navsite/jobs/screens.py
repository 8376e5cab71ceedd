"""A job's progress page, which survives a reload and leads to the result."""

import re
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from navsite.api.rows import PREFIX
from navsite.jobs.cancelling import cancel
from navsite.jobs.models import Job, JobState
from navsite.people.roles import EVERYONE
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning, way_back

_RECORD = re.compile(r"/[\w-]+/\d+/")


@register
class Jobs(Resource):
    model, name, menu, order = Job, "jobs", Menu.DATA, 90
    readers = EVERYONE
    columns = (Column("title", _("Job"), value=str), "fund", "user", "state", "created_at", "finished_at")
    shown = (
        "fund",
        "user",
        "state",
        "done",
        "total",
        "error",
        "attempts",
        "postponed_until",
        "created_at",
        "finished_at",
    )
    filters = ("state",)
    detail_template = "jobs/job.html"
    empty_hint = _("Calculations and imports that you start appear here.")
    actions = (
        Action(
            "cancel",
            _("Cancel the job"),
            EVERYONE,
            cancel,
            when=lambda user, job: not (job.finished or job.cancelled_by_id),
            explanation=_("The job stops after its current step. What it has already finished is kept."),
        ),
    )

    def api_fields(self, row: Job) -> dict[str, Any]:
        """`result` is the API's address of what the job made, where that is a record."""
        return {"kind": row.kind, "result": PREFIX + row.result_url[1:] if _RECORD.fullmatch(row.result_url) else None}

    def detail_response(self, request: Request, row: Job) -> HttpResponse:
        if row.state is JobState.DONE and row.result_url:
            url = _destination(row.result_url, way_back(request))
            return HttpResponse(headers={"HX-Redirect": url}) if "HX-Request" in request.headers else redirect(url)
        return super().detail_response(request, row)

    def detail_context(self, request: Request, row: Job) -> dict[str, Any]:
        return {"back": way_back(request)}


def _destination(result: str, back: str) -> str:
    """A record that the job made is shown on the way back; a mere overview is not."""
    return returning(result, back) if _RECORD.fullmatch(result) else back or result
