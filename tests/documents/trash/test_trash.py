import json
from datetime import timedelta
from io import StringIO

import pytest
from django.apps import apps
from django.contrib.auth.models import Permission, User
from django.core.management import CommandError, call_command
from django.db.models import F

from documents.editing import edit_document, undo_edit
from documents.importer.removal import discard_document
from documents.models import Document, TrashItem, TrashPack
from documents.storage.row_packs import pack_of, unpack_rows
from search.index.audit import check_store
from tests.support import concept, exported, find, grant, node, store
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.curation.thesauri import delete_thesaurus
from thesaurus.models import NodeLink, Thesaurus

pytestmark = pytest.mark.django_db
XML = "<article><body><sec><title>Mint</title><p>Steep for five minutes.</p></sec></body></article>"


def trash(*arguments):
    call_command("trash", *arguments, "--json", stdout=(out := StringIO()))
    return json.loads(out.getvalue())


def all_rows():
    """But for what a fresh analysis gives new keys."""
    fresh = {"Store", "Partition", "ElementRange", "NodeName", "FieldSet"}
    return {
        model.__name__: [row | {"generation": 0} for row in model.objects.order_by("pk").values()]
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label in ("documents", "thesaurus") and model.__name__ not in fresh
    }


@pytest.fixture
def document():
    store(XML, private=True)
    made = store(XML.replace("five", "six"))
    edit_document(made, "append", 2, "<p>Add a zeppelin of honey.</p>")
    add_node_synonyms(node("Mint"), ["mentha"])
    grant(made.collection, subtrees=[node("Mint")])
    return made


def test_a_document_comes_back_with_its_id_history_links_and_grants(document, admin_client):
    before, xml = all_rows(), exported(document)
    assert admin_client.delete(f"/api/v1/documents/{document.pk}/").status_code == 204
    assert (find("zeppelin")["count"], Document.objects.count(), check_store()) == (0, 0, [])
    (item,) = admin_client.get("/api/v1/trash/").json()["results"]
    assert (item["name"], item["author"]) == ("made-up.xml", "admin")
    assert admin_client.post(f"/api/v1/trash/{item['id']}/restore/").json()["id"] == document.pk
    assert (all_rows(), exported(document), check_store()) == (before, xml, [])
    for edit in list(document.edits.all()):
        undo_edit(document, edit.pk)
    assert "five" in exported(document)


def test_a_thesaurus_comes_back_whole(admin_client):
    tree = concept("tree")
    concept("oak", "quercus", broader=tree, related=concept("acorn"))
    store("<doc><p>quercus</p></doc>")
    before = all_rows()
    assert admin_client.delete(f"/api/v1/thesauri/{tree.thesaurus_id}/").status_code == 204
    assert find("oak")["count"] == 0
    assert trash("restore", "made-up")["id"] == tree.thesaurus_id
    assert (all_rows(), find("oak")["count"]) == (before, 1)


@pytest.mark.parametrize("order", [["document", "thesaurus"], ["thesaurus", "document"]])
def test_a_link_between_two_things_in_the_trash_comes_back(document, order):
    discard_document(document)
    delete_thesaurus(None, Thesaurus.objects.get())
    for kind in order:
        trash("restore", TrashItem.objects.get(kind=kind).name)
    assert NodeLink.objects.get().node.label == "Mint"


def test_columns_that_migrations_have_added_or_dropped_do_no_harm(document):
    discard_document(document)
    for pack in TrashPack.objects.filter(model="documents.Document"):
        (row,) = unpack_rows(pack.content)
        del row["origin"], row["revision"]
        pack.content = pack_of([row | {"dropped": 1}])
        pack.save()
    trash("restore", "made-up.xml")
    assert (find("zeppelin")["count"], check_store()) == (1, [])


def test_a_name_that_is_in_use_again_is_refused(document):
    discard_document(document)
    store("<doc>newer</doc>")
    with pytest.raises(CommandError, match="in use again"):
        trash("restore", "made-up.xml")
    trash("restore", "made-up.xml", "--as", "older.xml")
    assert find("zeppelin")["results"][0]["document"]["name"] == "older.xml"


def test_a_document_whose_collection_is_gone_comes_back_private(document):
    discard_document(document)
    document.collection.delete()
    trash("restore", "made-up.xml")
    assert not Document.objects.get().collection.is_public


def test_a_purge_or_thirty_days_keep_nothing(document, admin_client):
    admin_client.delete(f"/api/v1/documents/{document.pk}/?purge=true")
    admin_client.delete(f"/api/v1/thesauri/{Thesaurus.objects.get().pk}/?purge=true")
    assert not any(all_rows()[name] for name in ("TrashPack", "EditPack", "Document", "Concept"))
    discard_document(store(XML))
    TrashItem.objects.update(deleted_at=F("deleted_at") - timedelta(days=29))
    assert trash("list")["count"] == 1
    TrashItem.objects.update(deleted_at=F("deleted_at") - timedelta(days=1))
    assert trash("list")["count"] == TrashPack.objects.count() == 0
    discard_document(store(XML))
    assert (trash("empty"), TrashPack.objects.count()) == ({"purged": 1}, 0)


def test_only_its_deleter_and_those_who_read_everything_see_an_item(client):
    discard_document(store(XML, "theirs.xml"), "someone")
    discard_document(store(XML, "mine.xml"), "editor")
    assert client.get("/api/v1/trash/").status_code in (401, 403)
    editor = User.objects.create_user("editor", is_staff=True)
    client.force_login(editor)
    assert client.get("/api/v1/trash/").json()["count"] == 0
    editor.user_permissions.add(Permission.objects.get(codename="delete_document"))
    page = client.get("/admin/documents/trashitem/").text
    assert "mine.xml" in page and "theirs.xml" not in page
    theirs, mine = TrashItem.objects.order_by("pk")
    assert client.post(f"/api/v1/trash/{theirs.pk}/restore/").status_code == 404
    assert client.delete(f"/api/v1/trash/{theirs.pk}/").status_code == 404
    chosen = {"action": "restore", "_selected_action": [theirs.pk, mine.pk]}
    client.post("/admin/documents/trashitem/", chosen)
    assert Document.objects.get().name == "mine.xml"
