"""The company that the installation belongs to."""

from django.db import models
from django.db.models import Value
from django.utils.translation import gettext_lazy as _

from funds.models.parties import KPP, checked_inn, checked_ogrn
from navsite.facts.base import Edited
from navsite.people.roles import ADMINISTRATOR


class Company(Edited):
    """There is at most one. Acts print it, and each NAV keeps it among its inputs for the forms."""

    writers = ADMINISTRATOR

    name = models.CharField(_("Name"), max_length=500)
    inn = models.CharField(_("INN"), max_length=20, blank=True)
    kpp = models.CharField(_("KPP"), max_length=9, blank=True, validators=[KPP])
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
        self.inn = self.inn and checked_inn(self.inn)
        self.ogrn = self.ogrn and checked_ogrn(self.ogrn)
