"""Checking and loading an upload in the background."""

from navsite.imports import services
from navsite.imports.models import Upload, UploadState
from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.text import N_


def _abandon(job: Job) -> None:
    at_work = (UploadState.CHECKING, UploadState.LOADING)
    Upload.objects.filter(pk=job.arguments["upload"], state__in=at_work).update(state=UploadState.CANCELLED)


@job("check_upload", N_("Checking the files"), on_cancel=_abandon)
def check_upload(job: Job, progress: Progress, upload: int) -> str:
    return services.process(upload, UploadState.CHECKING, progress).get_absolute_url()


@job("load_upload", N_("Loading the files"), on_cancel=_abandon)
def load_upload(job: Job, progress: Progress, upload: int) -> str:
    return services.process(upload, UploadState.LOADING, progress).get_absolute_url()
