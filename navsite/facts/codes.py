"""Codes that differ only in case. No new one is taken, but books may hold some from before."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models.functions import Length

from navsite.text import Message, Refusal


def ambiguous(code: str, codes: Iterable[str]) -> Refusal:
    listed = ", ".join(sorted(codes)[:10])
    return Refusal("“{code}” is ambiguous: it fits {codes}. Give the exact code.", code=code[:80], codes=listed)


def twin_of(code: str) -> ValidationError:
    return ValidationError({"code": str(Message("This differs from the code “{code}” only in case.", code=code))})


def check_no_twin(row: Any) -> None:
    """For a new record, in its transaction. Cases are compared here, since a database may not fold Russian letters."""
    folded, scope = row.code.casefold(), {name: getattr(row, name) for name in row.key if name != "code"}
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(%s, 0))", [f"{row._meta.label}:{folded}"])
    alike = type(row).objects.alias(length=Length("code")).filter(length=len(row.code), **scope).order_by()
    for code in alike.exclude(code=row.code).values_list("code", flat=True):
        if code.casefold() == folded:
            raise twin_of(code)
