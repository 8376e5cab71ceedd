"""The forms that have been sent."""

from django.db import models


class SentForm(models.Model):
    #: Of the user, the address, the page's token and all that was entered.
    fingerprint = models.CharField(max_length=64, primary_key=True)
    expires_at = models.DateTimeField(db_index=True)
    #: Where its user was led. Blank if they were not led anywhere, or if the server stopped before it knew.
    led_to = models.TextField(blank=True)
