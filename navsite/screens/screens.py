"""Pages that belong to no app: where each role lands, the search box and the language switch."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.i18n import set_language

from navsite.people.roles import EVERYONE
from navsite.screens.menu import menu
from navsite.screens.registry import Request, page, pages
from navsite.screens.search import records_found, sections_found

page("language/", "language", None)(set_language)


@page("", "home", EVERYONE)
def home(request: Request) -> HttpResponse:
    own = next((found.name for found in pages() if request.user.role in found.home_of), None)
    return redirect(own or menu(request.user.role)[0][1][0].url)


@page("search/", "search", EVERYONE)
def search(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    groups, sections = records_found(request.user, text), sections_found(request.user, text)
    urls = [link.url for link in sections] + [cells[0].url for group in groups for cells in group.table]
    if len(urls) == 1:
        return redirect(urls[0])
    return render(request, "screens/search.html", {"searched": text, "groups": groups, "sections": sections})
