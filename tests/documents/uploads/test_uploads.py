import io
import signal
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from core import limits
from core.database import sole_turn
from documents.models import Collection, Document, Upload, UploadChunk
from documents.uploads import runner
from documents.uploads.queue import enqueue
from search.index.audit import check_store
from tests.dodi.conftest import staff
from tests.dodi.machines import wait_for, write_articles
from tests.support import canonical, exported, node, store

pytestmark = pytest.mark.django_db
IMPORT_PAGE = "/admin/documents/document/add/"


def as_files(files):
    return [
        SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
        for name, content in files.items()
    ]


def send(client, files, route="/api/v1/documents/", **options):
    return client.post(route, {"file": as_files(files), **options})


def in_background(client, files, **options):
    response = send(client, files, background=True, **options)
    assert (response.status_code, response.json()["state"]) == (202, "waiting")
    assert runner.run_next()
    return client.get(response["Location"]).json()


def outcomes(answer):
    return {file["name"]: file["outcome"] for file in answer["files"]}


def test_each_file_is_reported(admin_client, monkeypatch):
    monkeypatch.setattr("documents.uploads.queue.CHUNK_BYTES", 7)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("in/한글.xml", "<a>천식</a>")
        archive.writestr("notes.txt", "plain")
    files = {"good.xml": "<a>천식 one</a>", "bad.xml": "<a>\n<b></a>", "empty.xml": ""}
    answer = in_background(admin_client, files | {"a.zip": packed.getvalue()}, private=True)
    assert (answer["state"], answer["percent"], answer["attempts"]) == ("done", 100, 1)
    assert outcomes(answer) == {
        "good.xml": "imported",
        "in/한글.xml": "imported",
        "bad.xml": "failed",
        "empty.xml": "failed",
        "notes.txt": "skipped",
    }
    assert canonical(exported(Document.objects.get(name="good.xml"))) == canonical(
        files["good.xml"]
    )
    assert not Collection.objects.get().is_public
    assert not UploadChunk.objects.exists()
    assert "bad.xml, line 2" in admin_client.get(answer["url"]).text


def test_a_classification_takes_its_options(admin_client):
    table = {"trees.csv": "a,b,c\n1,,Trees\n2,1,Oak\n"}
    options = {"layout": "parent", "header_line": 1, "code_column": "a", "parent_column": "2"}
    answer = in_background(admin_client, table, kind="classification", **options)
    assert outcomes(answer) == {"trees.csv": "imported"}
    assert node("Oak").real_parent.label == "Trees"
    assert send(admin_client, table, kind="classification", **options).status_code == 200


def test_the_page_works_without_scripts(admin_client):
    refused = send(admin_client, {"a.xml": "<a/>"}, IMPORT_PAGE, profile="absent")
    assert (refused.status_code, Upload.objects.count()) == (400, 0)
    assert "There is no profile" in refused.text
    page = send(admin_client, {"a.xml": "<a>R&D</a>"}, IMPORT_PAGE, repair="on", layout="").url
    assert "Waiting" in admin_client.get(page).text
    runner.run_next()
    assert "Imported" in admin_client.get(page).text


def test_only_its_owner_and_those_who_read_everything_see_an_upload(client):
    owner, other = staff("owner", "add_document"), staff("other", "add_document")
    client.force_login(owner)
    answer = in_background(client, {"secret.xml": "<a/>"})
    for user, sees in [(owner, 1), (staff("all", "read_everything"), 1), (other, 0), (None, 0)]:
        client.force_login(user) if user else client.logout()
        assert client.get("/api/v1/uploads/").json()["count"] == sees
        assert client.get(f"/api/v1/uploads/{answer['id']}/").status_code == (200 if sees else 404)
        for page in (answer["url"], "/admin/documents/upload/"):
            assert ("secret.xml" in client.get(page).text) == sees
    client.force_login(other)
    assert "secret.xml" not in client.get(IMPORT_PAGE).text
    client.force_login(staff("nobody"))
    assert client.get(IMPORT_PAGE).status_code == 403
    assert send(client, {"a.xml": "<a/>"}, background=True).status_code == 403


def test_replacing_needs_the_permission_to_change(client):
    kept = store("<a>kept</a>", "kept.xml")
    store("<a/>", "same.xml")
    store("<a/>", "list.txt")
    files = {"kept.xml": "<a>lost</a>", "same.xml": "<a/>", "new.xml": "<a/>"}
    client.force_login(staff("adder", "add_document"))
    expected = {"kept.xml": "failed", "same.xml": "unchanged", "new.xml": "imported"}
    assert outcomes(send(client, files).json()) == expected
    answer = in_background(client, {"list.txt": "A\n  B\n"}, kind="classification")
    assert "may not change" in answer["files"][0]["detail"]
    assert "kept" in exported(kept)
    client.force_login(staff("changer", "add_document", "change_document"))
    assert outcomes(send(client, files).json())["kept.xml"] == "replaced"


def test_rights_are_checked_again_when_its_turn_comes(client):
    client.force_login(owner := staff("owner", "add_document"))
    send(client, {"a.xml": "<a/>"}, background=True)
    owner.user_permissions.clear()
    runner.run_next()
    assert (Upload.objects.get().state, Document.objects.count()) == ("failed", 0)


def test_an_upload_that_always_breaks_is_given_up_and_blocks_no_other(admin_client, monkeypatch):
    def fill_disk(*arguments):
        raise OSError(28, "No space left on device")

    send(admin_client, {"a.xml": "<a/>"}, background=True)
    monkeypatch.setattr(runner, "import_files", fill_disk)
    monkeypatch.setattr(runner, "PAUSE_SECONDS", 0)
    runner.empty_queue()
    upload = Upload.objects.get()
    assert (upload.state, upload.attempts) == ("failed", limits.UPLOAD_ATTEMPTS)
    assert "No space left" in admin_client.get(upload.get_absolute_url()).text
    assert not UploadChunk.objects.exists()


@pytest.mark.slow
def test_a_restarted_server_finishes_what_a_killed_worker_began(machine, admin_client, tmp_path):
    articles = write_articles(tmp_path / "files", 48, seed=1)
    upload = enqueue(
        staff("owner", "add_document"), as_files(articles), "documents", {"collection": "sent"}
    )
    ended = machine.run("kill", 200, "run_uploads", module="tests.dodi.victim", check=False)
    assert ended.returncode == -signal.SIGKILL
    upload.refresh_from_db()
    assert upload.state == "running" and 0 < upload.percent < 100
    with sole_turn("uploads") as has_turn:
        assert has_turn
        machine.serve()
        assert Upload.objects.get().attempts == 1
    connection.close()
    wait_for(lambda: Upload.objects.get().state == "done")
    assert set(outcomes(Upload.objects.get().report).values()) == {"unchanged", "imported"}
    assert "was interrupted" in admin_client.get(upload.get_absolute_url()).text
    assert (Document.objects.count(), check_store()) == (len(articles), [])
