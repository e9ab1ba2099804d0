"""Two gunicorn servers with data folders of their own, a primary and a streaming replica."""

import itertools
import re
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psycopg
import pytest

from tests import postgresql
from tests.dodi.machines import Machine, wait_for, write_articles

pytestmark = pytest.mark.slow
PASSWORD = "made-up password"
ACCOUNTS = f"""
from django.contrib.auth.models import User
from rest_framework.authtoken.models import Token
print(Token.objects.create(user=User.objects.create_superuser("ann", password="{PASSWORD}")))
"""
_probes = itertools.count()


@pytest.fixture
def site(primary, tmp_path):
    shared = {"DATABASE_URL": primary.url, "DODI_SECRET_KEY": "made-up", "DODI_LOG_QUERIES": "1"}
    with Machine(tmp_path / "one", **shared) as one, Machine(tmp_path / "two", **shared) as two:
        write_articles(tmp_path / "files", 3, seed=1)
        one.run("import_documents", tmp_path / "files")
        token = one.run("shell", "-v0", "-c", ACCOUNTS).stdout.strip()
        with postgresql.cluster(primary) as replica:
            variables = {"DODI_REPLICA_URLS": replica.url, "DODI_RUN_UPLOADS": "0"}
            servers = [machine.gunicorn(workers=1, **variables) for machine in (one, two)]
            yield SimpleNamespace(
                machines=[one, two], servers=servers, primary=primary, replica=replica, token=token
            )


def sql(cluster, statement):
    with psycopg.connect(cluster.url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def source_of_a_read(site, number):
    mark = f"probe{next(_probes)}x"
    assert site.servers[number].client().read("search/", q=f"oak OR {mark}")["count"]
    return re.search(f"{mark} 200 \\S+ (\\w+)", site.machines[number].log.read_text())[1]


def wait_until_replica_is_used(site):
    for number in (0, 1):
        wait_for(lambda number=number: source_of_a_read(site, number) == "replica1")


def editors(site, server):
    """With a token, with HTTP Basic and with a session."""
    basic, browser = server.client(), server.client()
    basic.auth = ("ann", PASSWORD)
    token = browser.get("/login/").cookies["csrftoken"]
    form = {"username": "ann", "password": PASSWORD, "csrfmiddlewaretoken": token}
    assert browser.post("/login/", form, allow_redirects=False).status_code == 302
    browser.headers["X-CSRFToken"] = browser.cookies["csrftoken"]
    return [server.client(site.token), basic, browser]


def edit_here_and_find_there(site, client, word):
    client.url = site.servers[0].url
    change = {"operation": "append", "element": 1, "xml": f"<p>{word}</p>"}
    assert client.post("/api/v1/documents/1/edits/", json=change).ok
    client.url = site.servers[1].url
    assert client.read("search/", q=word)["count"] == 1


def test_no_read_is_stale(site, tmp_path):
    wait_until_replica_is_used(site)
    clients = editors(site, site.servers[0])
    for number, client in enumerate(clients * 3):
        edit_here_and_find_there(site, client, f"fresh{number}")
    wait_until_replica_is_used(site)
    sql(site.replica, "SELECT pg_wal_replay_pause()")
    for number, client in enumerate(clients):
        edit_here_and_find_there(site, client, f"paused{number}")
    assert sql(site.replica, "SELECT count(*) FROM documents_edit") == [(9,)]
    assert site.servers[1].client().read("health/")["replicas"][0]["bytes_behind"] > 0

    sql(site.replica, "SELECT pg_wal_replay_resume()")
    wait_until_replica_is_used(site)
    sql(site.replica, "SELECT pg_wal_replay_pause()")
    sql(site.primary, "UPDATE documents_collection SET is_public = false")
    sql(site.primary, "UPDATE auth_user SET password = '!'")
    assert site.servers[0].client().read("search/", q="oak")["count"] == 0
    _with_token, basic, browser = clients
    assert basic.get("/api/v1/documents/").status_code == 401
    assert browser.read("documents/")["count"] == 0

    # The servers leave uploads to a third machine, which shares only the database.
    uploader = site.servers[0].client(site.token)
    files = {"file": ("sent.xml", "<a>from afar</a>")}
    key = uploader.post("/api/v1/documents/", {"background": "1"}, files=files).json()["id"]
    assert uploader.read(f"uploads/{key}/")["state"] == "waiting"
    with Machine(tmp_path / "worker", DATABASE_URL=site.primary.url) as worker:
        worker.start("run_uploads")
        wait_for(lambda: uploader.read(f"uploads/{key}/")["state"] == "done")
    assert site.servers[1].client(site.token).read("search/", q="afar")["count"] == 1


def test_reads_carry_on_without_the_replica_and_fail_clearly_without_the_primary(site):
    wait_until_replica_is_used(site)
    visitor = site.servers[0].client()
    # A lock from the primary holds up a search on the replica, which then stops under it.
    with psycopg.connect(site.primary.url) as locker, ThreadPoolExecutor(1) as pool:
        locker.execute("LOCK TABLE search_shard IN ACCESS EXCLUSIVE MODE")
        sql(site.primary, "CHECKPOINT")
        held = "SELECT 1 FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND relation > 0"
        wait_for(lambda: sql(site.replica, held))
        caught = pool.submit(visitor.read, "search/", q="oak")
        try:
            wait_for(lambda: sql(site.replica, "SELECT 1 FROM pg_locks WHERE NOT granted"), 20)
            site.replica.stop()
        finally:
            locker.rollback()
        assert caught.result()["count"]
    assert [source_of_a_read(site, number) for number in (0, 1)] == ["primary", "primary"]
    assert visitor.read("health/")["status"] == "degraded"
    site.replica.start()
    wait_until_replica_is_used(site)

    site.primary.stop()
    for path in ("/api/v1/health/", "/api/v1/search/?q=oak", "/search/?q=oak"):
        response = visitor.get(path)
        assert (response.status_code, response.headers["Retry-After"]) == (503, "5")
        assert "database cannot be used" in response.text
    site.primary.start()
    assert visitor.read("search/", q="oak")["count"]
