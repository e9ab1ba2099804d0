import json
import zipfile
from random import Random

import pytest
from django.apps import apps
from django.contrib.auth.models import Group, Permission, User
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder
from rest_framework.authtoken.models import Token

from core.errors import InputError
from documents.editing import edit_document, undo_edit
from documents.models import Collection, Document, Edit, SavedProfile, Stylesheet
from dodi.backup import back_up, restore
from dodi.backup.tables import Table
from dodi.sample import load_sample
from search.index.audit import check_store
from tests.dodi.conftest import staff
from tests.dodi.machines import Machine
from tests.support import exported, find, grant, store
from thesaurus.curation.nodes import add_node_synonyms

pytestmark = pytest.mark.django_db(transaction=True)
NUMBERED_ANEW = {"contenttype", "permission", "user_user_permissions", "group_permissions"}


@pytest.fixture
def archive(tmp_path):
    """Of a store with something of every kind."""
    load_sample()
    editor = staff("편집자", "change_document")
    editor.groups.add(group := Group.objects.create(name="Readers"))
    Token.objects.create(user=editor)
    document = store("<a><b>one\u2028𝔘 \\N</b></a>", collection="closed", private=True)
    grant(document.collection, group, max_level=1)
    edit_document(document, "append", 1, "<b>two</b>", user=editor)
    add_node_synonyms(document.nodes.get(level=0), ["made-up synonym"])
    Stylesheet.objects.create(name="plain", xslt="<x/>\r\n")
    SavedProfile.objects.create(name="mine", definition=document.profile)
    back_up(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def everything():
    """Through the ORM, and so not the way that a backup reads it."""
    rows = {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
        if model._meta.model_name not in NUMBERED_ANEW and not model._meta.proxy
    }
    return rows | {"rights": {user.pk: user.get_all_permissions() for user in User.objects.all()}}


def rewritten(archive, change):
    with zipfile.ZipFile(archive) as source:
        members = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    members["manifest.json"] = json.dumps(manifest)
    with zipfile.ZipFile(archive.with_name("changed.zip"), "w") as target:
        for name, content in members.items():
            target.writestr(name, content)
    return archive.with_name("changed.zip")


def test_everything_comes_back_into_a_store_that_numbers_permissions_otherwise(archive):
    before, hits = everything(), find("asthma")["results"]
    call_command("flush", interactive=False)
    right = Permission.objects.get(codename="change_document")
    right.delete()
    right.save()
    call_command("restore", archive)
    assert everything() == before
    assert User.objects.get().has_perm("documents.change_document")
    assert hits and find("asthma")["results"] == hits
    undo_edit(Edit.objects.get().document, Edit.objects.get().pk)
    assert "two" not in exported(Document.objects.get(collection__name="closed"))
    store("<new/>")
    assert check_store() == []


def test_the_key_of_a_deleted_row_is_not_given_again(archive):
    Collection.objects.create(name="gone")
    last = Collection.objects.get(name="gone").pk
    Collection.objects.filter(name="gone").delete()
    back_up(archive)
    call_command("flush", interactive=False)
    restore(archive)
    assert Collection.objects.create(name="new").pk > last


def test_a_store_with_data_is_replaced_only_on_request(archive, client):
    before = everything()
    store("<later/>", "later.xml")
    client.force_login(staff("later"))
    with pytest.raises(CommandError, match="--replace"):
        call_command("restore", archive)
    assert Document.objects.filter(name="later.xml").exists()
    call_command("restore", archive, replace=True)
    assert everything() == before


def test_a_damaged_archive_changes_nothing(archive):
    store("<later/>", "later.xml")
    before, whole, random = everything(), archive.read_bytes(), Random(1)
    with zipfile.ZipFile(archive) as opened:
        large = sorted(opened.infolist(), key=lambda member: member.compress_size)[-6:]
    damaged = [b"", b"<a/>", whole[: len(whole) // 2], whole[:-30]]
    for member in large:
        at = member.header_offset + 100 + random.randrange(member.compress_size - 100)
        damaged.append(whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1 :])
    for content in damaged:
        archive.write_bytes(content)
        with pytest.raises(InputError, match="damaged"):
            restore(archive, replace=True)
    assert everything() == before


def without_collections(manifest, members):
    manifest["tables"]["documents_collection"]["rows"] = 0
    members["tables/documents_collection.jsonl"] = b""


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda manifest, _: manifest.update(dodi_backup=2), "newer release"),
        (lambda manifest, _: manifest["migrations"].append(["search", "9999"]), "newer release"),
        (lambda manifest, _: manifest["tables"].pop("auth_user"), "damaged"),
        (lambda _, members: members.update({"tables/documents_edit.jsonl": b""}), "damaged"),
        (without_collections, "damaged"),
    ],
)
def test_an_archive_that_does_not_add_up_changes_nothing(archive, change, cause):
    before = everything()
    with pytest.raises(InputError, match=cause):
        restore(rewritten(archive, change), replace=True)
    assert everything() == before


def test_a_failed_backup_leaves_the_last_one(archive, monkeypatch):
    def fill_disk(table):
        raise OSError(28, "No space left on device")

    before = archive.read_bytes()
    monkeypatch.setattr(Table, "read", fill_disk)
    with pytest.raises(InputError, match="No space"):
        back_up(archive)
    assert archive.read_bytes() == before
    assert not list(archive.parent.glob("*.partial"))
    assert archive.stat().st_mode & 0o077 == 0


def test_a_backup_overwrites_only_a_backup(tmp_path):
    (tmp_path / "thesis.xml").write_text("<thesis/>")
    for path in (tmp_path / "thesis.xml", tmp_path, tmp_path / "absent" / "backup.zip"):
        with pytest.raises(InputError):
            back_up(path)
    assert (tmp_path / "thesis.xml").read_text() == "<thesis/>"


@pytest.mark.slow
def test_an_archive_of_an_older_schema_is_migrated(archive, tmp_path):
    """Django's own apps have old migrations: this schema has no tokens and no admin log."""
    before, applied = everything(), MigrationRecorder.Migration.objects.count()
    with Machine(tmp_path / "old") as old:
        old.run("restore", archive)
        for app in ("authtoken", "admin"):
            old.run("migrate", app, "zero")
        old.run("backup", archive)
    store("<later/>", "later.xml")
    assert "authtoken_token" not in restore(archive, replace=True).tables
    assert everything() == before | {"authtoken.Token": []}
    assert MigrationRecorder.Migration.objects.count() == applied
    assert check_store() == []


@pytest.mark.slow
def test_from_sqlite_to_postgresql_and_back(primary, archive, tmp_path):
    before = everything()
    (tmp_path / "new.xml").write_text("<new/>")
    with Machine(tmp_path / "server", DATABASE_URL=primary.url) as server:
        server.run("restore", archive)
        server.run("backup", tmp_path / "back.zip")
        server.run("import_documents", tmp_path / "new.xml")
        server.run("check_store")
    call_command("flush", interactive=False)
    restore(tmp_path / "back.zip")
    assert everything() == before
