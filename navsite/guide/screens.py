"""The help link leads to the page of the user's own role."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from navsite.guide.pages import OF_ROLE, SLUGS, rendered
from navsite.people.roles import EVERYONE
from navsite.screens.registry import Request, page


@page("help/", "help", EVERYONE)
def own_page(request: Request) -> HttpResponse:
    return redirect("guide", OF_ROLE[request.user.role])


@page("help/<slug:slug>/", "guide", EVERYONE)
def guide(request: Request, slug: str) -> HttpResponse:
    if slug not in SLUGS:
        raise Http404
    return render(request, "guide/page.html", {"shown": rendered(slug), "pages": list(map(rendered, SLUGS))})
