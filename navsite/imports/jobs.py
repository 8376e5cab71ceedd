"""Checking and loading an upload in the background."""

from navsite.imports import services
from navsite.imports.models import UploadState
from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.text import N_


@job("check_upload", N_("Checking the files"))
def check_upload(job: Job, progress: Progress, upload: int) -> str:
    return services.process(upload, UploadState.CHECKING).get_absolute_url()


@job("load_upload", N_("Loading the files"))
def load_upload(job: Job, progress: Progress, upload: int) -> str:
    return services.process(upload, UploadState.LOADING).get_absolute_url()
