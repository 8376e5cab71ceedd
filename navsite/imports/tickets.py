"""A signed address that lets one user map the columns of one kept file."""

from typing import Any

from django.core import signing
from django.http import Http404
from django.urls import reverse
from django.utils.http import urlencode

from navsite.imports.archive import Kept
from navsite.people.models import User


def _signer(user: User) -> signing.Signer:
    return signing.Signer(salt=f"layout-mapping:{user.pk}")


def mapping_url(user: User, file: Kept, sheet: str, table: str = "", upload: int | None = None) -> str:
    """With `table`, the file can only be that table. With `upload`, that import is checked again afterwards."""
    ticket = _signer(user).sign_object({"file": file, "sheet": sheet, "table": table, "upload": upload}, compress=True)
    return f"{reverse('layout-mapping')}?{urlencode({'ticket': ticket})}"


def read_ticket(user: User, ticket: str) -> dict[str, Any]:
    try:
        return _signer(user).unsign_object(ticket)
    except signing.BadSignature:
        raise Http404 from None
