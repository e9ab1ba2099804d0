"""Whatever stops a process, each document is whole or absent and the store checks clean."""

import re
import signal
from random import Random

import pytest
from django.db import connection

from documents.editing import edit_document, undo_edit
from documents.importer.removal import delete_document, discard_document
from documents.models import Document, Edit, TrashItem
from dodi.backup import back_up
from search.index.audit import check_store
from search.models import Segment
from tests.dodi.machines import write_articles
from tests.support import canonical, exported, find, store_all

pytestmark = pytest.mark.slow
KILLS = 6


def suffer(machine, fault, amount, *command):
    return machine.run(fault, amount, *command, module="tests.dodi.victim", check=False)


def kill_points(machine, *command):
    """Runs the command to its end, then draws one point from each stretch of its steps."""
    whole = suffer(machine, "kill", 0, *command)
    assert whole.returncode == 0, whole.stderr
    stretch = int(whole.stdout.split()[-1]) * 9 // 10 // KILLS
    random = Random(7)
    return [number * stretch + random.randint(1, stretch) for number in range(KILLS)]


def killed(machine, point, *command):
    ended = suffer(machine, "kill", point, *command)
    assert ended.returncode == -signal.SIGKILL, ended.stderr
    assert check_store() == []
    return ended.stdout.split()


def stored():
    return {document.name: canonical(exported(document)) for document in Document.objects.all()}


def canonical_all(articles):
    return {name: canonical(xml) for name, xml in articles.items()}


def start_again(articles):
    for document in Document.objects.all():
        delete_document(document)
    store_all(articles)


@pytest.fixture
def editions(tmp_path):
    """Ten stored documents, and a folder with new editions of them and ten more."""
    old = write_articles(tmp_path / "old", 10, seed=1)
    return old, write_articles(tmp_path / "new", 20, seed=2), tmp_path / "new"


def count_new(old, new):
    """Fails on a document that is neither edition, or that has gone."""
    now, old, new = stored(), canonical_all(old), canonical_all(new)
    assert now.keys() >= old.keys()
    assert all(xml in (old.get(name), new[name]) for name, xml in now.items())
    replaced = {name for name in old if now[name] == new[name]}
    assert sorted(Edit.objects.values_list("document__name", flat=True)) == sorted(replaced)
    return sum(xml == new[name] for name, xml in now.items())


def test_a_killed_import_is_finished_by_the_next(machine, editions):
    old, new, folder = editions
    start_again(old)
    reached = set()
    for point in kill_points(machine, "import_documents", folder):
        start_again(old)
        killed(machine, point, "import_documents", folder)
        reached.add(count_new(old, new))
        assert 0 < sum(path.is_dir() for path in machine.temporary.iterdir()) <= 2
    assert len(reached) > 2
    machine.run("import_documents", folder)
    assert stored() == canonical_all(new)
    assert check_store() == []
    assert list(machine.temporary.iterdir()) == []


def test_a_second_import_can_be_undone_whatever_stopped_it_or_its_undo(machine, editions):
    old, new, folder = editions
    start_again(old)
    point = kill_points(machine, "import_documents", folder)[2]
    start_again(old)
    killed(machine, point, "import_documents", folder)
    assert count_new(old, new)
    counted, edit, *others = Edit.objects.all()

    def undo(edit):
        return "edit_document", edit.document.name, "undo", edit.pk

    points, before = kill_points(machine, *undo(counted))[::2], stored()
    for point in points:
        killed(machine, point, *undo(edit))
    assert suffer(machine, "full", room(33, 6), *undo(edit)).returncode == 1
    assert (stored(), check_store()) == (before, [])
    for one in (edit, *others):
        undo_edit(one.document, one.pk)
    assert stored().items() >= canonical_all(old).items() and check_store() == []


def test_a_killed_restore_leaves_the_document_in_the_trash(machine, tmp_path):
    start_again(articles := write_articles(tmp_path / "files", 1, seed=5))
    discard_document(Document.objects.get())
    points = kill_points(machine, "trash", "restore", *articles)[1::2]
    discard_document(Document.objects.get())
    for point in points:
        killed(machine, point, "trash", "restore", *articles)
        assert (stored(), TrashItem.objects.count()) == ({}, 1)
    machine.run("trash", "restore", *articles)
    assert stored() == canonical_all(articles)


def test_a_killed_edit_is_whole_or_absent_and_no_confirmed_one_is_lost(machine, tmp_path):
    articles = write_articles(tmp_path / "files", 2, seed=3)
    start_again(articles)
    for point in kill_points(machine, "edit", "graft"):
        start_again(articles)
        confirmed = killed(machine, point, "edit", "graft")
        document = Document.objects.first()
        kept = re.findall(r"<sec><title>(graft\d)</title><p>oak</p></sec>", exported(document))
        assert kept in (confirmed, [*confirmed, f"graft{len(confirmed)}"])
        assert find("graft*")["count"] == Edit.objects.count() == document.version - 1 == len(kept)


def test_a_killed_renewal_changes_no_answer(machine, tmp_path):
    articles = write_articles(tmp_path / "files", 4, seed=4)

    def decay():
        start_again(articles)
        for document in Document.objects.all():
            edit_document(document, "append", 1, "<p>oak graft</p>")

    def answers():
        return sorted((hit["document"]["name"], hit["path"]) for hit in find("oak")["results"])

    decay()
    expected = answers()
    for point in kill_points(machine, "renew_index"):
        decay()
        killed(machine, point, "renew_index")
        assert answers() == expected
    machine.run("renew_index")
    assert (answers(), Segment.objects.count(), check_store()) == (expected, 1, [])


def room(kilobytes, writes):
    """On SQLite it is the write-ahead log that meets the end of the disk."""
    if connection.vendor != "sqlite":
        return writes
    connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return kilobytes * 1024


def test_an_import_that_fills_the_disk_is_finished_by_the_next(machine, editions):
    old, new, folder = editions
    reached = set()
    for kilobytes, writes in [(4, 3), (100, 30), (500, 90)]:
        start_again(old)
        ended = suffer(machine, "full", room(kilobytes, writes), "import_documents", folder)
        assert ended.returncode == 1
        # Under the simulation, a scratch file that finds no room is "too large".
        assert "Traceback" not in ended.stderr and re.search("disk|space|too large", ended.stderr)
        assert check_store() == []
        reached.add(count_new(old, new))
    assert reached - {0, len(new)}
    machine.run("import_documents", folder)
    assert (stored(), check_store()) == (canonical_all(new), [])


def test_edits_and_a_renewal_that_fill_the_disk_leave_the_store_whole(machine, tmp_path):
    start_again(write_articles(tmp_path / "files", 2, seed=3))
    ended = suffer(machine, "full", room(500, 45), "edit", "graft")
    assert ended.returncode == 1 and ended.stdout
    assert re.findall(r"graft\d", exported(Document.objects.first())) == ended.stdout.split()
    assert check_store() == []
    assert suffer(machine, "full", room(33, 3), "renew_index").returncode == 1
    assert check_store() == []


def test_a_killed_backup_or_restore_leaves_what_was_there(machine, editions, tmp_path):
    old, new, _folder = editions
    archive = tmp_path / "backup.zip"
    start_again(old)
    back_up(archive)
    whole = archive.read_bytes()
    start_again(new)
    killed(machine, 20, "backup", archive)
    assert archive.read_bytes() == whole and list(tmp_path.glob("*.partial"))
    last = kill_points(machine, "restore", "--replace", archive)[-1]
    assert stored() == canonical_all(old)
    start_again(new)
    killed(machine, last, "restore", "--replace", archive)
    assert stored() == canonical_all(new)
