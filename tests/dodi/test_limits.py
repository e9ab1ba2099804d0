import base64
import logging
import time

import pytest
from django.contrib.auth.hashers import MD5PasswordHasher
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from core import limits
from documents.models import Document, Stylesheet
from documents.storage.transactions import writing
from dodi.server import rates
from tests.dodi.conftest import staff
from tests.support import store

pytestmark = pytest.mark.django_db
ROUTE = "/api/v1/documents/"


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now = 6_000_015

        def time(self):
            return self.now

    monkeypatch.setattr(rates, "time", stopped := Clock())
    return stopped


def basic(client, password, name="ann", **extra):
    header = "Basic " + base64.b64encode(f"{name}:{password}".encode()).decode()
    return client.get(ROUTE, HTTP_AUTHORIZATION=header, **extra)


def upload(client, size, count=1):
    xml = b"<a>%s</a>" % (b"x " * (size // 2))
    return client.post(ROUTE, {"file": [SimpleUploadedFile(f"{n}.xml", xml) for n in range(count)]})


def test_requests_past_the_rate_wait_for_the_next_minute(client, clock, monkeypatch):
    monkeypatch.setattr(limits, "REQUESTS_PER_MINUTE", 3)
    assert [client.get(ROUTE).status_code for _ in range(4)] == [200, 200, 200, 429]
    refused = client.get(ROUTE, HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert refused["Retry-After"] == "45" and "45 seconds" in refused.json()["detail"]
    assert client.get("/").status_code == 429
    assert client.get(ROUTE, REMOTE_ADDR="192.0.2.1").status_code == 200
    clock.now += 45
    assert client.get(ROUTE).status_code == 200


@pytest.mark.parametrize(
    ("proxies", "forwarded", "network"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "not an address", "127.0.0.1"),
        (1, "198.51.100.9, 192.0.2.1", "192.0.2.1"),
        (1, "192.0.2.1:4711", "192.0.2.1"),
        (2, "198.51.100.9, 192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "2001:db8::1:2", "2001:db8::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
    ],
)
def test_only_our_proxies_are_believed(rf, settings, proxies, forwarded, network):
    settings.DODI_PROXIES = proxies
    assert rates.client_network(rf.get("/", HTTP_X_FORWARDED_FOR=forwarded)) == network


def test_wrong_passwords_count_together_wherever_they_are_tried(client, clock, monkeypatch):
    monkeypatch.setattr(limits, "ACCOUNT_LOGIN_FAILURES", 3)
    monkeypatch.setattr(limits, "ADDRESS_LOGIN_FAILURES", 5)
    staff("ann"), staff("bob")

    def try_everywhere(password):
        form = {"username": "ann", "password": password}
        pages = [client.post(page, form) for page in ("/login/", "/admin/login/")]
        return [response.status_code for response in [*pages, basic(client, password)]]

    assert {basic(client, "password").status_code for _ in range(6)} == {200}
    assert try_everywhere("wrong") == [200, 200, 401]
    assert try_everywhere("password") == [429, 429, 429]
    assert basic(client, "password")["Retry-After"] == "585"
    assert basic(client, "password", REMOTE_ADDR="192.0.2.1").status_code == 200
    assert basic(client, "password", "bob").status_code == 200
    assert [basic(client, "x", name).status_code for name in ("a\0", "b", "c")] == [401, 401, 429]
    clock.now += 585
    assert try_everywhere("password") == [302, 302, 200]


def test_a_right_password_is_hashed_once_and_a_changed_one_fails_at_once(client, monkeypatch):
    user, hashed, verify = staff("ann"), [], MD5PasswordHasher.verify
    monkeypatch.setattr(
        MD5PasswordHasher, "verify", lambda *given: hashed.append(given[1]) or verify(*given)
    )
    tried = ["password", "password", "wrong", "wrong", "password"]
    assert [basic(client, each).status_code for each in tried] == [200, 200, 401, 401, 200]
    assert hashed == ["password", "wrong", "wrong"]
    user.set_password("new")
    user.save()
    assert [basic(client, each).status_code for each in ("password", "new")] == [401, 200]
    user.is_active = False
    user.save()
    assert basic(client, "new").status_code == 401


def test_only_an_upload_by_an_account_may_be_large(client, admin_client, monkeypatch, settings):
    monkeypatch.setattr(limits, "REQUEST_BYTES", 1000)
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 5000)
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    refused = [
        upload(client, 2000),
        upload(admin_client, 6000),
        upload(admin_client, 10, count=3),
        admin_client.post("/api/v1/similar/", {"xml": "x" * 2000}, "application/json"),
    ]
    assert [response.status_code for response in refused] == [413] * 4
    assert all(response.json()["detail"] for response in refused)
    assert upload(admin_client, 2000).status_code == 201


def test_the_log_has_a_line_per_request_and_no_query(client, caplog, settings):
    with caplog.at_level(logging.INFO, "dodi"):
        client.get("/api/v1/search/?q=confidential")
        client.get("/two%0Alines")
        basic(client, "hunter2", "hunter3")
        settings.DODI_LOG_QUERIES = True
        client.get("/api/v1/search/?q=shown")
    lines = [record.message for record in caplog.records if record.name == "dodi.requests"]
    assert [line.split()[:4] for line in lines] == [
        ["127.0.0.1", "GET", "/api/v1/search/", "200"],
        ["127.0.0.1", "GET", "/two%0Alines", "404"],
        ["127.0.0.1", "GET", ROUTE, "401"],
        ["127.0.0.1", "GET", "/api/v1/search/?q=shown", "200"],
    ]
    assert "confidential" not in caplog.text and "hunter" not in caplog.text


@pytest.mark.django_db(transaction=True)
def test_a_full_database_gives_503_and_reads_carry_on(admin_client):
    store("<a>oak</a>")
    cursor = connection.cursor()
    if connection.vendor == "sqlite":
        cursor.execute("VACUUM")
        cursor.execute("PRAGMA max_page_count = 1")  # It stops at the present size.
    else:
        cursor.execute(
            "CREATE FUNCTION pg_temp.fill() RETURNS trigger LANGUAGE plpgsql"
            " AS 'BEGIN RAISE disk_full; END'; CREATE TRIGGER fill BEFORE INSERT"
            " ON search_block EXECUTE FUNCTION pg_temp.fill()"
        )
    try:
        xml = f"<a>{' '.join(f'w{number}' for number in range(20_000))}</a>"
        response = admin_client.post(ROUTE, {"file": SimpleUploadedFile("b.xml", xml.encode())})
        assert (response.status_code, Document.objects.count()) == (503, 1)
        assert "full" in response.json()["detail"]
        assert admin_client.get("/api/v1/search/?q=oak").json()["count"] == 1
    finally:
        if connection.vendor != "sqlite":
            cursor.execute("DROP FUNCTION pg_temp.fill CASCADE")
        connection.close()


@pytest.mark.slow
def test_a_busy_database_gives_503_and_processes_share_their_counts(machine, admin_token):
    document = store("<a>oak</a>")
    variables = {"DODI_MAX_LOCK_SECONDS": "1", "DODI_MAX_ACCOUNT_LOGIN_FAILURES": "2"}
    one, two = (machine.gunicorn(workers=1, **variables) for _ in range(2))
    with writing():
        response = one.client(admin_token).delete(f"{ROUTE}{document.pk}/")
        assert (response.status_code, response.headers["Retry-After"]) == (503, "5")
        assert "busy" in response.json()["detail"]
        assert one.client().read("search/", q="oak")["count"] == 1
    if (left := 600 - time.time() % 600) < 15:
        time.sleep(left)  # The counts would start again half way.
    tries = [server.client().get(ROUTE, auth=("ann", "wrong")) for server in (one, two, one, two)]
    assert [response.status_code for response in tries] == [401, 401, 429, 429]


ENDLESS_XSLT = """<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">
<template match="/"><for-each select="//*"><for-each select="//*"><for-each select="//*">
<if test="count(//*) = 0">x</if></for-each></for-each></for-each></template></stylesheet>"""


@pytest.mark.slow
def test_a_server_with_little_memory_refuses_what_is_past_each_limit(machine, admin_token):
    document = store(f"<a>{'<b>oak</b>' * 3000}</a>")
    Stylesheet.objects.create(name="endless", xslt=ENDLESS_XSLT)
    variables = {"DODI_MAX_XPATH_SECONDS": "1", "DODI_MAX_XSLT_SECONDS": "1"}
    variables |= {"DODI_MAX_DTD_BYTES": "100000", "DODI_MAX_TABLE_BYTES": "100000"}
    server = machine.serve("cap", 600, module="tests.dodi.victim", **variables)
    client, long = server.client(admin_token), "a" * (limits.QUERY_LENGTH + 1)

    def get(route, **parameters):
        return client.get(f"/api/v1/{route}", params=parameters)

    def similar(xml):
        return client.post("/api/v1/similar/", json={"xml": xml})

    def send(name, content, **options):
        return client.post(ROUTE, options, files={"file": (name, content)})

    refusals = [
        (get("search/", q=long), "2000"),
        (get("lookup/", term=long), "2000"),
        (get("xpath/", q=long), "2000"),
        (get("search/", q="oak", limit=limits.PAGE_SIZE + 1), "1000"),
        (get("xpath/", q="//b[count(//b[count(//b[. = 'x']) = position()]) > 0]"), "time limit"),
        (
            get(f"documents/{document.pk}/export/", format="html", stylesheet="endless"),
            "time limit",
        ),
        (similar(f"<a>{'x' * limits.EXAMPLE_BYTES}</a>"), "limit"),
        (similar(f"<a>{'<b/>' * limits.EXAMPLE_ELEMENTS}</a>"), "limit"),
        (similar("x" * limits.REQUEST_BYTES), "32 MB"),
        (send("deep.xml", "<a>" * 100_000 + "</a>" * 100_000), "250"),
        (send("dtd.xml", f"<!DOCTYPE a [{'<!-- x -->' * 300_000}]><a/>"), "MB"),
        (send("list.txt", "A\n  B\n" * 100_000, kind="classification"), "MB"),
    ]
    for response, cause in refusals:
        assert response.status_code in (400, 413, 422), response.url[:100]
        assert cause in response.json()["detail"]
    assert client.read("search/", q="oak")["count"] == 3000
