"""Pages that belong to no app: where each role lands, the search box and the language switch."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.i18n import set_language

from navsite.people.roles import EVERYONE
from navsite.screens.filters import matching
from navsite.screens.menu import menu
from navsite.screens.registry import Request, page, pages, resources

FOUND_OF_EACH = 15

page("language/", "language", None)(set_language)


@page("", "home", EVERYONE)
def home(request: Request) -> HttpResponse:
    own = next((found.name for found in pages() if request.user.role in found.home_of), None)
    return redirect(own or menu(request.user.role)[0][1][0].url)


@page("search/", "search", EVERYONE)
def search(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    groups = [
        (resource, list(matching(resource, resource.listed(request.user), text)[:FOUND_OF_EACH]))
        for resource in resources().values()
        if text and resource.searched_globally and request.user.role in resource.readers
    ]
    found = [row for _resource, rows in groups for row in rows]
    if len(found) == 1:
        return redirect(found[0])
    return render(request, "screens/search.html", {"text": text, "groups": [group for group in groups if group[1]]})
