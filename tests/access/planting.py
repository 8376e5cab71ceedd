"""Marked texts, and ways to store rows that hold them."""

import datetime as dt

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import models
from django.utils import timezone

from demo.tables import Tables
from navsite.jobs import running
from navsite.jobs.models import Job
from tests.company import DAY

#: A formula to a spreadsheet, a tag to a page, and the end of an attribute or of a header's parameter.
HOSTILE = '=1+1<b>"'
#: In what is ours; in what is theirs; and in what is the company's or ours, but behind none of our approved NAVs.
OURS, THEIRS, INSIDE = "OURSMARK", "THEIRSMARK", "INSIDEMARK"
FRIDAY, MONDAY, TUESDAY, FAR = dt.date(2021, 10, 1), dt.date(2021, 10, 4), dt.date(2021, 10, 5), dt.date(2022, 9, 30)


def text(mark, what=""):
    return f"{HOSTILE}{mark}{what}"


def attachment(mark):
    return SimpleUploadedFile(f"{text(mark)}.html", f"<html><b>{mark}</b></html>".encode(), "text/html")


def load(user, mark, **tables):
    files = Tables()
    for table, rows in tables.items():
        for row in rows if isinstance(rows, list) else [rows]:
            files.add(table, **row)
    files.load(user, text(mark))


def put(label, mark, **values):
    """A row written directly, with plain values in whatever else it must have."""
    model = apps.get_model(label)
    plain = {models.DateTimeField: timezone.now(), models.DateField: DAY, models.DecimalField | models.IntegerField: 1}
    for field in model._meta.fields:
        if field.name not in values and not (field.null or field.blank or field.has_default()):
            values[field.name] = next((found for kind, found in plain.items() if isinstance(field, kind)), text(mark))
            values[field.name] = field.choices[0][0] if field.choices else values[field.name]
    return model.objects.create(**values)


def finish(job):
    running.run(job.pk)
    return Job.objects.get(pk=job.pk)
