"""The company that the installation belongs to."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Value
from django.utils.translation import gettext_lazy as _

from funds.models.parties import checked_inn
from navsite.facts.base import Edited
from navsite.people.roles import ADMINISTRATOR


class Company(Edited):
    """There is at most one. Acts and forms print it."""

    writers, feeds_nav = ADMINISTRATOR, False

    name = models.CharField(_("Name"), max_length=500)
    inn = models.CharField(_("INN"), max_length=20, blank=True)
    ogrn = models.CharField(_("OGRN"), max_length=13, blank=True)
    licence = models.CharField(_("Licence number"), max_length=100, blank=True)

    class Meta:
        verbose_name = verbose_name_plural = _("Our company")
        constraints = [
            models.UniqueConstraint(
                Value(1), name="funds_one_company", violation_error_message=_("The company is already entered.")
            )
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def own(cls) -> "Company":
        """With blank fields until an administrator enters it."""
        return cls.objects.first() or cls()

    def clean(self) -> None:
        from stdnum.ru import ogrn

        self.inn = self.inn and checked_inn(self.inn)
        if self.ogrn and not ogrn.is_valid(self.ogrn):
            raise ValidationError({"ogrn": _("An OGRN has 13 digits, and its check digit must agree.")})
