from django.db import models


class DemoMark(models.Model):
    """Its one row says that this database is the demo, whose passwords are public. Backups carry it along."""

    made_at = models.DateTimeField(auto_now_add=True)
