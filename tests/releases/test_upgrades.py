"""What a release stored opens whole. `record.py` made each folder's files with that release."""

import lzma
import os
import signal
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from random import Random
from uuid import uuid4

import pytest
from django.core.management import call_command
from django.db import connection

from core.errors import InputError
from documents.editing import edit_document
from documents.editing.history import list_history
from documents.models import Document, Edit, NodeName, Partition, Store
from dodi.backup import back_up, restore
from dodi.upgrade.derived import upgrade_derived
from search.index.audit import check_store
from search.models import Shard
from tests.documents.access.aids import aid, part, visitor
from tests.dodi.machines import Machine, url_of_test_database
from tests.support import concept, find, node, store, store_all
from thesaurus.models import Term

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
ON_POSTGRESQL = bool(os.environ.get("DATABASE_URL"))
GUARD = "dodi.upgrade.guard.RequireCurrentStore"


@contextmanager
def empty_machine(folder):
    if not ON_POSTGRESQL:
        with Machine(folder) as machine:
            yield machine
        return
    name = f"upgrade_{uuid4().hex}"
    connection.cursor().execute(f"CREATE DATABASE {name}")
    url = f"{url_of_test_database().rpartition('/')[0]}/{name}"
    with Machine(folder, DATABASE_URL=url) as machine:
        yield machine
    connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def released_machine(folder, release):
    with empty_machine(folder) as machine:
        if ON_POSTGRESQL:
            machine.run(release / "backup.zip", module="tests.releases.unmigrated")
        else:
            (folder / "data").mkdir()
            stored = lzma.decompress((release / "dodi.sqlite3.xz").read_bytes())
            (folder / "data/dodi.sqlite3").write_bytes(stored)
        yield machine


def replay(machine, release):
    machine.run(release, module="tests.releases.replay")


@each_release
def test_a_released_store_opens_whole(transactional_db, tmp_path, release):
    with released_machine(tmp_path, release) as machine:
        ended = machine.run("search", "ferry", "--json", check=not ON_POSTGRESQL)
        if ON_POSTGRESQL:
            assert "dodi migrate" in ended.stderr and ended.returncode
            ended = machine.run("migrate")
        else:
            assert ended.stdout.startswith("{")
        assert "100%" in ended.stderr and "now of format 2" in ended.stderr
        assert "now hidden: 1 in 1 of" in ended.stderr
        replay(machine, release)


@each_release
def test_a_released_backup_opens_whole(transactional_db, tmp_path, release):
    with empty_machine(tmp_path) as machine:
        machine.run("restore", release / "backup.zip")
        replay(machine, release)


@pytest.mark.slow
@each_release
def test_a_backup_can_be_taken_before_the_upgrade(transactional_db, tmp_path, release):
    with released_machine(tmp_path / "old", release) as old, empty_machine(tmp_path / "new") as new:
        assert "Upgrading" not in old.run("backup", tmp_path / "before.zip").stderr
        new.run("restore", tmp_path / "before.zip")
        replay(new, release)


def migrate_with_fault(machine, fault, amount):
    return machine.run(fault, amount, "migrate", module="tests.dodi.victim", check=False)


@pytest.mark.slow
@each_release
def test_a_killed_upgrade_is_finished_by_the_next(transactional_db, tmp_path, release):
    with released_machine(tmp_path / "whole", release) as machine:
        steps = int(migrate_with_fault(machine, "kill", 0).stdout.split()[-1])
    random, stretch = Random(5), steps * 19 // 20 // 8
    for number in range(8):
        with released_machine(tmp_path / str(number), release) as machine:
            point = number * stretch + random.randint(1, stretch)
            assert migrate_with_fault(machine, "kill", point).returncode == -signal.SIGKILL
            machine.run("migrate")
            replay(machine, release)


@pytest.mark.slow
@each_release
@pytest.mark.parametrize("room", [8, 40, 70] if ON_POSTGRESQL else [50_000, 500_000, 1_200_000])
def test_an_upgrade_that_fills_the_disk_is_finished_later(
    transactional_db, tmp_path, release, room
):
    with released_machine(tmp_path, release) as machine:
        ended = migrate_with_fault(machine, "full", room)
        assert ended.returncode == 1 and "Traceback" not in ended.stderr, ended.stderr
        machine.run("migrate")
        replay(machine, release)


@pytest.mark.skipif(ON_POSTGRESQL, reason="it makes its own SQLite store")
def test_a_newer_store_is_refused(tmp_path):
    (tmp_path / "a.xml").write_text("<a/>")
    with Machine(tmp_path / "machine") as machine:
        machine.run("import_documents", tmp_path / "a.xml")
        for change in (
            "UPDATE documents_store SET format = 99",
            "UPDATE documents_store SET format = 1;"
            "INSERT INTO django_migrations VALUES (999, 'search', '9999_later', '2100-01-01')",
        ):
            with closing(sqlite3.connect(machine.folder / "data/dodi.sqlite3")) as database:
                database.executescript(change)
            ended = machine.run("migrate", check=False)
            assert ended.returncode == 1 and "newer release" in ended.stderr


def test_a_newer_backup_is_refused(transactional_db, tmp_path):
    store("<a/>")
    Store.objects.update(format=99)
    back_up(tmp_path / "later.zip")
    with pytest.raises(InputError, match="newer release"):
        restore(tmp_path / "later.zip", replace=True)


@pytest.mark.parametrize(("format", "words"), [(1, "dodi migrate"), (99, "newer release")])
def test_a_server_shows_nothing_of_another_format(client, db, settings, format, words):
    settings.MIDDLEWARE = [*settings.MIDDLEWARE, GUARD]
    store("<a>oak</a>")
    current = Store.objects.get().format
    Store.objects.update(format=format)
    for address in ("/api/v1/search/?q=oak", "/documents/"):
        response = client.get(address)
        assert response.status_code == 503 and words in response.text
    Store.objects.update(format=current)
    assert client.get("/api/v1/search/?q=oak").json()["count"] == 1


def outdate():
    Store.objects.update(revision=0)
    Document.objects.update(revision=0)


@pytest.mark.parametrize("refresh", ["upgrade", "rebuild_index"])
def test_what_follows_from_analysis_is_derived_again(db, refresh):
    document = store("<a><p>A cranium</p></a>")
    concept("skulls", "cranium")
    Term.objects.update(key="stale", stem_key="stale")
    NodeName.objects.update(key="stale")
    assert find("skull")["count"] == 0
    if refresh == "upgrade":
        outdate()
        upgrade_derived(lambda done, total: None)
    else:
        call_command("rebuild_index", outlines=True)
    assert find("skull")["count"] == 1
    assert check_store() == []
    assert Document.objects.get().version == document.version


def test_edits_of_format_1_that_may_quote_a_restricted_part_are_withheld(db):
    def summaries(name):
        history = list_history(Document.objects.get(name=name), 9, 0, visitor())
        return " ".join(edit["summary"] for edit in history["results"])

    secret = part("file", "Ocelot", more='audience="internal"')
    files = dict.fromkeys(["removed", "imported"], aid(secret)) | {"plain": aid(part("", "Maps"))}
    removed, imported, plain = store_all(files)
    edit_document(removed, "remove", node("Ocelot", document=removed).element)
    edit_document(removed, "append", 1, "<odd>Later</odd>")
    edit_document(plain, "remove", node("Maps").element)
    edit_document(imported, "append", node("Ocelot").element, "<odd>Jaguar</odd>")
    # Format 1 kept no entry for an import.
    Edit.objects.filter(pk=store(aid(), "imported").first_undoable).delete()
    Document.objects.update(last_restricted=0)
    assert "Ocelot" in summaries("removed") and "Jaguar" in summaries("imported")
    outdate()
    Store.objects.update(format=1)
    upgrade_derived(lambda done, total: None)
    assert "Ocelot" not in summaries("removed") and "Jaguar" not in summaries("imported")
    assert "Later" in summaries("removed") and "Maps" in summaries("plain")


def test_a_damaged_document_is_named_and_holds_up_no_other(db, client):
    bad, _good = store_all({"bad.xml": "<a>oak</a>", "good.xml": "<a>oak</a>"})
    Partition.objects.filter(document=bad).update(xml=b"\x01damaged")
    outdate()
    notes = upgrade_derived(lambda done, total: None)
    assert "bad.xml" in " ".join(notes)
    assert [hit["document"]["name"] for hit in find("oak")["results"]] == ["good.xml"]
    for address in ("/documents/{}/", "/api/v1/documents/{}/", "/api/v1/documents/{}/export/"):
        assert client.get(address.format(bad.pk)).status_code == 404
    store("<a>oak</a>", "bad.xml")
    assert client.get(bad.get_absolute_url()).status_code == 200
    assert find("oak")["count"] == 2 and Shard.objects.count() == 1
    assert check_store() == []
