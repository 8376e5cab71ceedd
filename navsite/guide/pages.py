"""The guide's pages: Russian Markdown in `docs/guide/`."""

from functools import cache
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse

from navsite.people.roles import Role

FIRST = "getting-started"
OF_ROLE = {role: role.value.replace("_", "-") for role in Role}
SLUGS = (FIRST, *OF_ROLE.values())


class GuidePage(NamedTuple):
    url: str
    title: str
    html: str


def source(slug: str) -> str:
    return (settings.ASSETS / "docs" / "guide" / f"{slug}.md").read_text("utf-8")


@cache
def rendered(slug: str) -> GuidePage:
    """The first line is the title. A link to another page's file becomes a link to its route."""
    from markdown_it import MarkdownIt

    title, _newline, body = source(slug).partition("\n")
    for other in SLUGS:
        body = body.replace(f"]({other}.md)", f"]({reverse('guide', args=[other])})")
    html = MarkdownIt("commonmark", {"html": False}).enable("table").render(body)
    return GuidePage(reverse("guide", args=[slug]), title.removeprefix("# "), html)
