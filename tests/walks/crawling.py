"""Following the site's links with the test client, and reading its pages as a person would."""

import re
from collections import Counter, deque
from html.parser import HTMLParser
from typing import NamedTuple
from urllib.parse import urldefrag, urljoin, urlsplit

from django.test import Client
from django.urls import Resolver404, resolve

#: Names and symbols that are written in Latin letters in Russian too.
PROPER_NAMES = {"navsite", "Excel", "Fitch", "Moody", "OpenAPI", "max"}
_LATIN_WORD = re.compile(r"(?<![\w./@-])[A-Za-z][a-z_]{2,}[A-Za-z_]*(?![\w@/-]|\.\w)")
#: The product's own codes that have Russian names, and any constant's name.
_CODE = re.compile(r"\b(?:NSD|MOEX|ACRA|MOODYS|[A-Z]+_[A-Z_]+|[a-z]+:[A-Z]\S*)\b")
_RAW = re.compile(r"""[{\[]\s*["']\w|\{\w*\}|%\(\w+\)s|<\w+[ :>]""")


class Page(NamedTuple):
    url: str
    html: str
    headers: dict
    templates: frozenset


class Reading(HTMLParser):
    """A page's links, and its text but for what is marked as code or as being in English."""

    def __init__(self, html):
        super().__init__()
        self.links, self.texts, self._skipping = [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "a" and given.get("href"):
            self.links.append(given["href"])
        if not self._skipping and (tag in ("script", "code", "pre", "textarea") or given.get("lang") == "en"):
            self._skipping = tag
        if not self._skipping:
            self.texts += [given[name] for name in ("title", "placeholder", "aria-label") if given.get(name)]

    def handle_endtag(self, tag):
        if tag == self._skipping:
            self._skipping = None

    def handle_data(self, data):
        if not self._skipping:
            self.texts.append(data)

    def foreign(self):
        """English words, code names and raw data."""
        text = "\n".join(self.texts)
        return {*_LATIN_WORD.findall(text), *_CODE.findall(text), *_RAW.findall(text)} - PROPER_NAMES


class Crawl:
    """Every link is checked against the reader's role; pages are opened a few of each route."""

    def __init__(self, samples):
        self.samples, self.opened = samples, Counter()
        self.logins = set()
        self.pages, self.faults, self.foreign = [], [], {}

    def walk(self, user, starts=("/",), afresh=lambda route: False):
        """`afresh` says which routes this user opens even if another has."""
        client, own = Client(raise_request_exception=False), Counter()
        client.force_login(user)
        self.logins.add(user.username)
        waiting, seen = deque((url, "the start") for url in starts), set(starts)
        while waiting:
            url, source = waiting.popleft()
            route = self._route(user, url, source)
            count = own if route and afresh(route) else self.opened
            if route and (url in starts or count[route] < self.samples.get(route, 1)):
                own[route] += 1
                self.opened[route] += 1
                found = [link for link in self._open(client, user, url, source) if link not in seen]
                seen.update(found)
                waiting.extend((link, url) for link in found)

    def _route(self, user, url, source):
        try:
            match = resolve(urlsplit(url).path)
        except Resolver404:
            self.faults.append(f"{source} links to {url}, which is no route")
            return None
        roles = getattr(match.func, "roles", None)
        if roles is not None and user.role not in roles:
            self.faults.append(f"{source} offers {user.role} the forbidden {url}")
            return None
        return "export" if match.url_name == "export" else match.view_name

    def _open(self, client, user, url, source):
        reply = client.get(url)
        if reply.status_code == 302:
            return [urljoin(url, reply.url)]
        if reply.status_code != 200:
            self.faults.append(f"{url}, linked from {source}, gives {user.role} {reply.status_code}")
        if reply.status_code != 200 or not reply["Content-Type"].startswith("text/html"):
            return []
        reading = Reading(reply.text)
        self.pages.append(Page(url, reply.text, dict(reply.headers), frozenset(each.name for each in reply.templates)))
        for word in reading.foreign():
            self.foreign.setdefault(word, url)
        links = (urldefrag(urljoin(url, link)).url for link in reading.links)
        return list(dict.fromkeys(link for link in links if link.startswith("/")))

    def covering_every_template(self):
        """A few pages that between them use every template that any page did."""
        unseen, chosen = {name for page in self.pages for name in page.templates}, []
        while unseen:
            chosen.append(max(self.pages, key=lambda page: (len(page.templates & unseen), -len(page.html))))
            unseen -= chosen[-1].templates
        return chosen
