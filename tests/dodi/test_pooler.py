"""Dodi behind a real PgBouncer."""

from contextlib import ExitStack

import psycopg
import pytest

from tests import postgresql
from tests.conftest import skip_unless_ci
from tests.dodi.machines import Machine, wait_for

# Run by `dodi shell`, since the tests' own connection cannot move to the pooler.
TURNS = """
from django.db import connection
from core.database import sole_turn
from thesaurus.models import Term
with sole_turn("test") as first:
    for _ in range(5):
        with sole_turn("test") as second:
            assert first and not second
        assert len(list(Term.objects.iterator(2))) == Term.objects.count() > 10
for _ in range(5):
    with sole_turn("test") as again:
        assert again
"""


@pytest.fixture
def pooled(request, primary):
    if not postgresql.system_program("pgbouncer"):
        skip_unless_ci("PgBouncer is not installed")
    with postgresql.pooler(primary, request.param) as url, ExitStack() as held:
        # Fills the pool with several sessions to go round.
        for _ in range(4):
            held.enter_context(psycopg.connect(url)).execute("SELECT 1")
        held.close()
        yield url


@pytest.mark.parametrize(
    "pooled", ["transaction", pytest.param("session", marks=pytest.mark.slow)], indirect=True
)
def test_a_site_works_through_the_pooler(pooled, primary, tmp_path):
    with Machine(tmp_path / "machine", DATABASE_URL=pooled, DODI_MAX_LOCK_SECONDS="1") as machine:
        server = machine.serve()
        client = server.client(machine.run("drf_create_token", "admin").stdout.split()[2])
        assert client.read("search/", q="heart attack")["count"]

        files = {"file": ("oak.xml", "<doc><p>oak</p></doc>")}
        upload = client.post("/api/v1/documents/", {"background": "true"}, files=files).json()
        wait_for(lambda: client.read(f"uploads/{upload['id']}/")["state"] == "done")
        document = client.read("search/", q="oak")["results"][0]["document"]["id"]
        edit = {"operation": "append", "element": 1, "xml": "<p>elm</p>"}
        with psycopg.connect(primary.url) as writer:
            writer.execute("SELECT * FROM documents_store FOR UPDATE")
            assert client.post(f"/api/v1/documents/{document}/edits/", json=edit).status_code == 503
        assert client.post(f"/api/v1/documents/{document}/edits/", json=edit).ok
        assert client.read("xpath/", q="//p[.='elm']")["count"] == 1

        machine.run("shell", "--command", TURNS)
        machine.run("backup", tmp_path / "backup.zip")
        with psycopg.connect(primary.url) as direct:
            assert not direct.execute("SELECT * FROM pg_locks WHERE locktype = 'advisory'").rowcount
