"""One finding aid keeps all that hangs on it, and shows no more, whatever befalls it."""

import pytest
from django.core.management import call_command

from documents.access.rules import Access
from documents.editing import edit_document, undo_edit
from documents.importer import ImportOptions, import_paths
from documents.importer.removal import discard_document
from documents.models import Document, FieldSet, Image, SubjectDecision, TrashItem
from documents.trash.service import restore_item
from dodi.backup import back_up, restore
from dodi.upgrade.derived import upgrade_derived
from search.index.audit import check_store
from search.subjects.decisions import decide
from tests.documents.access.aids import aid, grant_down_to, part
from tests.documents.importer.test_images import drawn
from tests.dodi.test_backup import everything
from tests.releases.test_upgrades import outdate
from tests.support import concept, exported, node, store

pytestmark = pytest.mark.django_db(transaction=True)
HIDDEN = ["ocelot", "walrus", "jaguar", "1666", "1777", "1888", "narwhal", "lynx"]


def folder(level, title, year, *below, more=""):
    return (
        f'<c level="{level}" id="{title.split()[0].lower()}" {more}><did><unittitle>{title}'
        f"</unittitle><unitdate>{year}</unitdate><origination><persname>{title} clerk</persname>"
        f'</origination><dao href="{year}.png"/></did>'
        f"<accessrestrict><p>Ask for {title}</p></accessrestrict>{''.join(below)}</c>"
    )


INTERNAL = 'audience="internal"'
DREDGING = folder(
    "series",
    "Dredging",
    1901,
    f"<accessrestrict {INTERNAL}><p>Lynx</p></accessrestrict>",
    f"<controlaccess><subject>Silt</subject><subject {INTERNAL}>Narwhal</subject></controlaccess>",
    folder("subseries", "Contracts", 1902, folder("file", "Walrus", 1666)),
    folder("subseries", "Ocelot", 1777, more=INTERNAL),
)
PILOTS = folder("series", "Jaguar", 1888)


@pytest.fixture
def load(tmp_path):
    (work := tmp_path / "work").mkdir()
    for year in (1901, 1902, 1666, 1777, 1888):
        (work / f"{year}.png").write_bytes(drawn())

    def load(*parts):
        (work / "aid.xml").write_text(aid(*parts, title="Harbour Jaguar"))
        report = import_paths([work], ImportOptions(collection="port", private=True))
        assert not report.failures
        return Document.objects.get()

    return load


@pytest.fixture
def document(load):
    document = load(DREDGING, PILOTS)
    grant_down_to(document.collection, "subseries", [node("Dredging")])
    for label, subject in [("Contracts", "Tenders"), ("Ocelot", "Lynx"), ("Walrus", "Narwhal")]:
        decide(node(label), concept(subject).pk, True, Access.everything())
    return document


def sight(client, key, element):
    """What a visitor gets."""
    api = f"/api/v1/documents/{key}"
    texts = [
        b"".join(response).decode()
        for address in [
            f"{api}/",
            f"{api}/outline/",
            f"{api}/export/",
            f"{api}/export/?format=html",
            f"{api}/cite/?element={element}&format=csl",
            f"/documents/{key}/?element={element}",
            f"/documents/{key}/list/?part={element}&format=csv",
            "/api/v1/search/?q=&facets=true&sort=title",
            "/api/v1/search/?q=clerk&facets=true&inherit=true",
            "/api/v1/search/?q=*lerk+OR+wal*+OR+ocelat~",
            "/api/v1/search/?q=walrux+jaguat",
            "/api/v1/concordance/?q=ask",
            "/browse/?field=subject",
            "/browse/?field=creator",
            "/oai/?verb=ListRecords&metadataPrefix=oai_dc",
        ]
        if (response := client.get(address)).status_code == 200 or pytest.fail(address)
    ]
    text = " ".join(texts).lower()
    years = [1901, 1902, 1666, 1777, 1888]
    links = {
        anchor: client.get("/link/port/aid.xml", {"anchor": anchor}).status_code
        for anchor in ("contracts", "walrus", "ocelot", "jaguar")
    }
    inherited = client.get("/api/v1/search/?q=jaguar+contracts&inherit=true").json()["count"]
    return {
        "hidden": [word for word in HIDDEN if word in text],
        "hits below a hidden title": inherited,
        "subjects": [word for word in ("silt", "tenders") if word in texts[12].lower()],
        "conditions": "ask for dredging" in texts[6].lower(),
        "images": [one for one in years if client.get(f"{api}/files/{one}.png").status_code == 200],
        "links": [anchor for anchor, status in links.items() if status == 302],
    }


EXPECTED = {
    "hidden": [],
    "hits below a hidden title": 0,
    "subjects": ["silt", "tenders"],
    "conditions": True,
    "images": [1901, 1902],
    "links": ["contracts"],
}


def test_a_document_through_imports_the_trash_a_backup_and_an_upgrade(
    document, load, client, tmp_path
):
    key, element, first = document.pk, node("Contracts").element, exported(document)

    def is_intact():
        assert sight(client, key, element) == EXPECTED
        assert (Image.objects.count(), SubjectDecision.objects.count()) == (5, 3)
        assert check_store() == []

    is_intact()
    load(part("series", "New"), PILOTS, DREDGING)
    is_intact()
    load(PILOTS)  # The granted series is gone, until the undo.
    assert client.get(f"/api/v1/documents/{key}/").status_code == 404
    discard_document(Document.objects.get())
    back_up(tmp_path / "backup.zip")
    restore(tmp_path / "backup.zip", replace=True)
    document = restore_item(TrashItem.objects.get())
    undo_edit(document, document.edits.first().pk, widen_access=True)
    is_intact()
    discard_document(document)
    assert not client.get("/api/v1/search/?q=").json()["count"]
    document = restore_item(TrashItem.objects.get())
    outdate()
    upgrade_derived(lambda done, total: None)
    undo_edit(document, document.edits.last().pk)
    is_intact()
    assert exported(document) == first


def test_a_purge_leaves_no_row_of_a_document(document, load):
    edit_document(document, "append", 1, "<odd>Later</odd>")
    discard_document(load(PILOTS, DREDGING), purge=True)
    left = {name for name, rows in everything().items() if rows and name.startswith("documents.")}
    assert left == {
        f"documents.{one}" for one in ("AppliedProfile", "Collection", "Grant", "Store")
    }


@pytest.mark.parametrize("content", [None, '[["creator","Nobody",0,[1]]]', "[{"])
def test_wrong_field_values_are_found_and_repaired(small_partitions, content):
    store(aid(DREDGING, PILOTS))
    columns = ("partition", "element", "content")
    whole = sorted(FieldSet.objects.values_list(*columns))
    one = FieldSet.objects.filter(pk=FieldSet.objects.last().pk)
    one.update(content=content) if content else one.delete()
    [problem] = check_store()
    assert "field" in problem.detail
    call_command("rebuild_index", outlines=True)
    assert sorted(FieldSet.objects.values_list(*columns)) == whole and check_store() == []
