"""The demo company is crawled once, as each role. Chromium is then shown the pages that the crawl kept."""

import datetime as dt
from urllib.parse import urlencode, urlsplit

import pytest
from django.contrib.staticfiles import finders
from django.db import transaction
from django.urls import reverse

from demo.company import build
from demo.timeline import SHORTEST_HISTORY
from navsite.people.roles import Role
from navsite.screens.registry import pages, resources
from tests.walks.crawling import Crawl, Reading
from valuation.nav.models import NavLine

#: Routes whose pages differ much with the record's state or kind.
SAMPLES = {"navs:detail": 7, "reconciliations:detail": 3, "risk-tasks:detail": 4, "funds:detail": 3}
TODAY = dt.date(2025, 1, 12)
SITE, WIDTH = "http://127.0.0.1", 1366
#: With every sum of millions made twelve digits long: by how much the page, or a sheet on it, is too narrow.
OVERFLOW = r"""() => {
  for (const cell of document.querySelectorAll("td.num, .figures dd")) {
    cell.innerHTML = cell.innerHTML.replace(/\d+(&nbsp;\d{3}){2,},\d\d/, "999&nbsp;999&nbsp;999&nbsp;999,99");
  }
  const boxes = [document.documentElement, ...document.querySelectorAll(".sheet")];
  return Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth));
}"""

# On every test, or pytest-django would run them apart and the demo would be loaded twice.
pytestmark = pytest.mark.django_db


def _a_line_of_each_method():
    lines = NavLine.objects.order_by("method", "-nav__date", "pk").distinct("method")
    return [f"{reverse('nav-line', args=[line.nav_id])}?{urlencode({'key': line.key})}" for line in lines]


def _differs_by_role(route):
    resource = resources().get(route.removesuffix(":detail"))
    return route == "home" or any(page.name == route and page.home_of for page in pages()) or _has_own_page(resource)


def _has_own_page(resource):
    return resource is not None and resource.detail_template != "screens/detail.html"


def crawled(staff):
    done = Crawl(SAMPLES)
    done.walk(staff[Role.CHIEF_ACCOUNTANT])
    done.samples = {}
    done.walk(staff[Role.DEPOSITARY], afresh=lambda route: True)
    done.walk(staff[Role.AUDITOR], ["/", *_a_line_of_each_method()], _differs_by_role)
    for role in (Role.ACCOUNTANT, Role.RISK_MANAGER, Role.COMMITTEE, Role.ADMINISTRATOR):
        done.walk(staff[role], afresh=_differs_by_role)
    return done


@pytest.fixture(scope="module")
def crawl(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        staff = build(TODAY, SHORTEST_HISTORY)
        done = crawled(staff)
        transaction.set_rollback(True)
    return done


def test_no_role_meets_a_broken_link_or_a_server_error(crawl):
    assert not crawl.faults, "\n".join(crawl.faults)
    in_menus = {page.name for page in pages() if page.menu}
    in_menus |= {f"{name}:list" for name, resource in resources().items() if resource.menu}
    assert in_menus - crawl.opened.keys() == set()


def test_russian_pages_show_no_english_word_code_name_or_raw_data(crawl):
    found = [f"{word} on {url}" for word, url in crawl.foreign.items() if word not in crawl.logins]
    assert not found, "\n".join(found)


def test_the_reading_notices_what_is_not_russian():
    html = "<p title='Close'>Код OBLIG, fx_rate, {'a': 1}, <code>fund</code>, Excel, отчёт.xlsx, UNIT_VALUE</p>"
    assert Reading(html).foreign() == {"Close", "fx_rate", "{'a", "UNIT_VALUE"}


@pytest.mark.browser
def test_every_template_fits_a_laptop_with_no_console_error_or_serious_barrier(crawl, chromium):
    from axe_playwright_python.sync_playwright import Axe

    shown, faults, axe = {SITE + page.url: page for page in crawl.covering_every_template()}, [], Axe()

    def serve(route):
        path = urlsplit(route.request.url).path
        if route.request.is_navigation_request():
            route.fulfill(body=page.html, headers=page.headers)
        elif path.startswith("/static/"):
            file = finders.find(path.removeprefix("/static/"))
            route.fulfill(path=file) if file else route.fulfill(status=404)
        else:
            route.fulfill(status=204)

    with chromium.new_context(viewport={"width": WIDTH, "height": 800}) as context:
        context.route("**/*", serve)
        tab = context.new_page()
        tab.on("pageerror", lambda error: faults.append(f"{tab.url}: {error}"))
        tab.on("console", lambda message: message.type == "error" and faults.append(f"{tab.url}: {message.text}"))
        for url, page in shown.items():  # noqa: B007  `serve` reads it
            tab.goto(url)
            if excess := tab.evaluate(OVERFLOW):
                faults.append(f"{url} overflows by {excess} px")
            tab.evaluate("document.querySelectorAll('tbody tr:nth-child(n+8)').forEach((row) => row.remove())")
            for found in axe.run(tab, options={"resultTypes": ["violations"]}).response["violations"]:
                if found["impact"] in ("serious", "critical"):
                    faults.append(f"{url}: {found['id']} at {found['nodes'][0]['html'][:150]}")
    assert not faults, "\n".join(faults)
