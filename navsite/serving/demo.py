"""A database is the demo or real books, for good."""

from django.db import transaction

from navsite.database import catalogue, schema
from navsite.serving.models import DemoMark
from navsite.text import Refusal


def is_demo() -> bool:
    return DemoMark.objects.exists()


def claim_for_demo() -> None:
    """Call before loading or serving the demo. Only an empty database can become one."""
    with schema.schema_lock(), transaction.atomic():
        if is_demo():
            return
        if catalogue.holds_books():
            raise Refusal(
                "This database holds real books, and the demo never joins them. "
                "Unset NAVSITE_HOME and DATABASE_URL, or point them at an empty place."
            )
        DemoMark.objects.create()


def refuse_demo() -> None:
    if is_demo():
        raise Refusal(
            "This database holds the demo, whose data is invented. Run navsite demo, "
            "or point NAVSITE_HOME or DATABASE_URL at the place for real books."
        )
