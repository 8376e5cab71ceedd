"""The latest working-out of an undecided judgement's effect."""

from django.db import models

from valuation.risk.models import Judgement


class Preview(models.Model):
    judgement = models.OneToOneField(Judgement, models.CASCADE, related_name="+")
    #: The judgement's, when it was worked out.
    version = models.PositiveIntegerField()
    at = models.DateTimeField(auto_now=True)
    #: An `Effect` for each fund concerned.
    effect = models.JSONField()
