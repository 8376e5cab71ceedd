"""The guide puts menu paths, buttons and tabs in bold, and other words of the screens in guillemets."""

import re
from functools import cache

import pytest
from django.conf import settings
from django.utils import translation

from navsite.guide.pages import FIRST, OF_ROLE, SLUGS, rendered, source
from navsite.people.roles import Role
from navsite.screens.menu import menu
from navsite.screens.registry import resources
from tests.catalogues import marked

#: Everybody reads the first page, but its paths are an accountant's.
READERS = [(FIRST, Role.ACCOUNTANT), *((slug, role) for role, slug in OF_ROLE.items())]


@cache
def on_screens():
    return {translation.gettext(text) for text in marked()}


def unknown(text, role):
    """What the text quotes and this role cannot find."""
    with translation.override("ru"):
        paths = {f"{group.label} → {link.label}" for group, links in menu(role) for link in links}
        offers = [offer for resource in resources().values() for offer in (*resource.actions, *resource.downloads)]
        offered = {str(offer.label) for offer in offers if role in offer.roles}
        known = paths | on_screens() - ({str(offer.label) for offer in offers} - offered)
    quoted = re.findall(r"\*\*(.+?)\*\*|«(.+?)»", " ".join(text.split()))
    return [bold or plain for bold, plain in quoted if (bold or plain) not in known]


@pytest.mark.parametrize(("slug", "role"), READERS)
def test_whatever_a_page_quotes_is_there_for_its_reader(slug, role):
    assert "→" in source(slug)
    assert unknown(source(slug), role) == []


def test_a_wrong_path_an_invented_button_and_another_roles_are_noticed():
    text = "**Учёт → Фонды**, **Риски → Фонды**, **Сторнировать**, **Утвердить СЧА**, **Сделать всё**, «Почти готово»"
    assert unknown(text, Role.ACCOUNTANT) == ["Риски → Фонды", "Утвердить СЧА", "Сделать всё", "Почти готово"]


def test_every_file_is_a_page_and_links_only_to_pages():
    assert {path.stem for path in (settings.ASSETS / "docs" / "guide").iterdir()} == set(SLUGS)
    links = {link for slug in SLUGS for link in re.findall(r'href="(.*?)"', rendered(slug).html)}
    assert links
    assert links <= {rendered(slug).url for slug in SLUGS}


@pytest.mark.parametrize("role", Role)
def test_help_opens_the_page_of_ones_own_role(as_role, role):
    client = as_role(role)
    page = client.get("/help/", follow=True)
    with translation.override("ru"):
        assert page.context["shown"].title == role.label
    assert 'href="/help/"' in page.text
    assert client.get("/help/architecture/").status_code == 404
