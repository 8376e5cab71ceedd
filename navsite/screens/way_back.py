"""`?next=`: the page that sent the user on an errand. It is handed from form to job to preview, and ends the errand."""

from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme, urlencode


def way_back(request: HttpRequest) -> str:
    """Blank unless it is a page of this site."""
    wanted = request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else ""


def returning(url: str, back: str) -> str:
    """The address of an errand that ends at `back`."""
    if not back or url == back:
        return url
    return f"{url}{'&' if '?' in url else '?'}{urlencode({'next': back})}"
