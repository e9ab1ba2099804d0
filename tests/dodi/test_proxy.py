"""The whole site through a real proxy, under a sub-path."""

import re
from collections import deque
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
import requests
from django.urls import get_resolver
from lxml import html

from core import limits
from documents.models import Document
from dodi.sample import load_sample
from tests.dodi.proxy import BASE_PATH, behind_nginx, let_in
from thesaurus.models import Thesaurus

QUERIES = ["search/?q=tea", "lookup/?term=internal+medicine&scope=children", "similar/?q=tea"]
SEEDS = [
    *(f"{api}{query}" for api in ("", "api/v1/") for query in QUERIES),
    *("structure/?q=//p", "api/v1/xpath/?q=//p", f"api/v1/{QUERIES[1]}&format=html"),
]


@pytest.fixture
def site(machine, admin_user):
    """A session that is logged in, with the site's address as its `home`."""
    load_sample()
    let_in(admin_user)
    with behind_nginx(machine) as origin, requests.Session() as session:
        session.trust_env, session.verify = False, str(machine.folder / "certificate.pem")
        session.home = f"{origin}{BASE_PATH}/"
        form = html.fromstring(session.get(f"{session.home}login/").text).find(".//main//form")
        given = dict(form.form_values()) | {"username": "admin", "password": "password"}
        done = session.post(f"{session.home}login/", given, headers={"Origin": origin})
        assert done.url == session.home and "Log out" in done.text
        yield session


def routes(patterns, above=""):
    for pattern in patterns:
        path = above + str(pattern.pattern).strip("^$")
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, path)
        else:
            yield path


def links_in(response):
    """Whatever is an address of this site, or looks like one that has lost its prefix."""
    tops = {re.split(r"[/<(]", route)[0] for route in routes(get_resolver().url_patterns)}
    top = "|".join(map(re.escape, (tops - {""}) | {"static", BASE_PATH[1:]}))
    origin = re.escape(urljoin(response.url, "/")[:-1])
    address = rf"(?:{origin})?/(?:{top})(?![\w-])"
    if "html" in response.headers.get("Content-Type", "") and response.text.strip():
        page = html.fromstring(response.content)
        yield from page.xpath("//@href | //@src")
        yield from (f"{action}#form" for action in page.xpath("//@action | //@formaction"))
        others = page.xpath("//@*[starts-with(name(), 'data-')] | //@value")
        yield from (f"{value}#form" for value in others if re.match(address, value))
    elif not re.search("schema|swagger|/admin/js/", response.url):
        yield from re.findall(rf"""["'`(>]({address}[^"'`)<\s]*)""", response.text)


def kind_of(url):
    parts = urlsplit(url)
    names = set() if "/admin/" in url else {name for name, _value in parse_qsl(parts.query)}
    return re.sub(r"\d+", "0", parts.path), frozenset(names)


def test_no_link_leaves_the_sub_path(site):
    keys = {"thesauri": Thesaurus.objects.first().pk, "documents": Document.objects.first().pk}
    guessed = []
    for route in routes(get_resolver().url_patterns):
        key = keys["thesauri" if "thesauri" in route else "documents"]
        if not re.search("[<(]", path := re.sub(r"<int:\w+>", str(key), route)):
            guessed += [] if path.startswith(("admin/", "i18n/")) else [path]
    waiting = deque((site.home + path, None) for path in ["", *SEEDS, "absent/", *guessed])
    seen, faults = set(), set()
    while waiting:
        url, source = waiting.popleft()
        if urlsplit(url).netloc != urlsplit(site.home).netloc:
            continue
        if not url.startswith(site.home):
            faults.add((source, url))
        elif kind_of(url) not in seen and not re.search("#form$|{", url):
            seen.add(kind_of(url))
            response = site.get(url, allow_redirects=False)
            if response.status_code >= (400 if source else 500):
                faults.add((source, url, response.status_code))
            links = [response.headers["Location"]] if response.is_redirect else links_in(response)
            waiting += [(urljoin(url, link), url) for link in links]
    assert not faults
    assert len(seen) > 150
    assert {cookie.path for cookie in site.cookies} == {f"{BASE_PATH}/"}
    assert site.get(f"{site.home}api/v1/absent/").json()["detail"]
    schema = site.get(f"{site.home}api/v1/schema/?format=json").json()
    assert schema["servers"] == [{"url": BASE_PATH}]


@pytest.mark.slow
def test_long_queries_compressed_answers_and_large_bodies_pass_the_proxy(site):
    longest = ("천식은 " * limits.QUERY_LENGTH)[: limits.QUERY_LENGTH]
    found = site.get(f"{site.home}search/", params={"q": longest})
    assert found.ok and site.get(site.home, headers={"Referer": found.url}).ok

    export = f"{site.home}api/v1/documents/{Document.objects.first().pk}/export/"
    tag = site.get(export).headers["ETag"]
    assert tag.startswith("W/")
    assert site.get(export, headers={"If-None-Match": tag}).status_code == 304

    site.cookies.clear()
    files = {"file": ("large.xml", b"<a>" + b" " * limits.REQUEST_BYTES + b"</a>")}
    upload = {"url": f"{site.home}api/v1/documents/", "data": {"background": "1"}, "files": files}
    assert site.post(**upload).status_code == 413
    assert site.post(**upload, auth=("admin", "password")).status_code == 202
