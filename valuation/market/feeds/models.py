"""The feeds' settings, and the log of what was fetched."""

import re

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator, URLValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Day
from navsite.people.access import Guarded
from navsite.people.roles import ADMINISTRATOR
from navsite.text import N_, Labelled, day


class Publisher(Labelled):
    EXCHANGE = "moex", N_("Moscow Exchange")
    BANK = "cbr", N_("Bank of Russia")


class DataSource(Labelled):
    """In the order of fetching: what cannot be had tomorrow comes first."""

    CLOSING = "closing", N_("Closing bid and offer")
    HISTORY = "history", N_("Trading results")
    CURVE = "curve", N_("Zero curve")
    INDICES = "indices", N_("Exchange indices")
    FX_RATES = "fx_rates", N_("Exchange rates")
    KEY_RATE = "key_rate", N_("Key rate")
    SCHEDULES = "schedules", N_("Bond schedules")
    DIVIDENDS = "dividends", N_("Dividends")

    @property
    def publisher(self) -> Publisher:
        return Publisher.BANK if self in (DataSource.FX_RATES, DataSource.KEY_RATE) else Publisher.EXCHANGE


class Feed(Edited):
    """A publisher with no row here is off."""

    key, writers, feeds_nav = ("publisher",), ADMINISTRATOR, False

    publisher = ChoiceOf(Publisher, _("Publisher"))
    enabled = models.BooleanField(_("Turned on"), default=False)
    address = models.CharField(
        _("Address of the service"), max_length=200, validators=[URLValidator(["https", "http"])]
    )
    indices = models.TextField(
        _("Indices to fetch"),
        blank=True,
        help_text=_("The exchange's codes, with spaces between."),
        validators=[RegexValidator(r"^[A-Z0-9_\s]*\Z", _("Use Latin letters and digits, as in MOEX."))],
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Data feed"), _("Data feeds")
        constraints = one_per("publisher")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_publisher_display()

    def clean(self) -> None:
        port = re.search(r":([0-9]+)(/|$)", self.address)
        if port and int(port[1]) > 65535:
            raise ValidationError({"address": URLValidator.message})
        if re.search("[?#@]", self.address):
            raise ValidationError({"address": _("Give the address without a password or parameters.")})


def enabled_feeds() -> dict[Publisher, Feed]:
    return {feed.publisher: feed for feed in Feed.objects.filter(enabled=True)}


class FetchState(Labelled):
    LOADED = "loaded", N_("Loaded")
    UNCHANGED = "unchanged", N_("Nothing new")
    AWAITED = "awaiting", N_("Not published yet")
    FAILED = "failed", N_("Failed")
    NOT_GIVEN = "not_given", N_("Not given by the source")


class Fetch(Guarded):
    """One attempt at one source's day, period or security. It is loaded whole or not at all."""

    at = models.DateTimeField(_("When"))
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("User"))
    source = ChoiceOf(DataSource, _("Source"))
    subject = models.CharField(_("Security or index"), max_length=64, blank=True)
    first = Day(_("From date"))
    last = Day(_("Date"), db_index=True)
    state = ChoiceOf(FetchState, _("Status"))
    error = models.TextField(_("Error"), blank=True)
    #: Each raw reply's `name`, `size` and `digest` in the archive, its `url` and `status`, and whether it was `used`.
    replies = models.JSONField(default=list)
    upload = models.ForeignKey("imports.Upload", models.PROTECT, "+", null=True, verbose_name=_("Import"))

    class Meta:
        verbose_name, verbose_name_plural = _("Request to a source"), _("Requests to sources")
        ordering = ["-id"]

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.get_source_display(), self.subject, day(self.last))))
