"""The folded part of a fund's journal, kept so that it need not be read for every NAV."""

from django.db import models

from funds.models import Fund


class Checkpoint(models.Model):
    """Only a cache: it is checked against the facts on each use, and any row may be deleted."""

    fund = models.ForeignKey(Fund, models.CASCADE, "+", db_index=False, db_constraint=False)
    #: The digest of the horizon, the rules, the calendar and what was to be kept whole.
    asked = models.CharField(max_length=64)
    #: The ids of the securities in the old operations, and a checksum of the facts that it was made from.
    securities = models.JSONField()
    checksum = models.TextField()
    packed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fund", "asked"], name="nav_checkpoint_key")]
