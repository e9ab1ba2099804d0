"""Links that outlast an import."""

from dataclasses import replace

import pytest

from documents.editing import edit_document
from documents.importer import apply_profile
from documents.importer.removal import delete_document
from documents.profiles.catalogue import find_profile
from tests.documents.access.aids import aid, grant_down_to, part, visitor
from tests.support import find, node, store

pytestmark = pytest.mark.django_db

FLOOD = part(
    "file",
    "Flood",
    '<odd xml:id="n1"><p>silt</p></odd><odd><p>mud</p></odd>',
    part("item", "Receipt"),
    more='id="a&amp;b 가"',
)


def anchor(query, access=None):
    return find(query, access)["results"][0]["anchor"]


def test_a_hit_has_the_nearest_id(small_partitions):
    document = store(aid(part("file", "Wages", more='key="k1"'), FLOOD))
    expected = ["n1", "a&b 가", "a&b 가", None]
    assert list(map(anchor, ["silt", "mud", "receipt", "wages"])) == expected
    edit_document(document, "replace", node("Flood").element, FLOOD.replace("a&amp;b 가", "new"))
    assert anchor("receipt") == "new"
    apply_profile(document, replace(find_profile("ead"), anchors=("key",)))
    assert list(map(anchor, ["wages", "silt"])) == ["k1", None]


@pytest.mark.parametrize("collection", ["mill", "a/b %2F 방앗간", "7"])
def test_a_permalink_works_in_another_store_of_the_same_files(client, collection):
    first = store(aid(FLOOD), "mills/x y?.xml", collection=collection)
    link = find("mud")["results"][0]["permalink"]
    listed = client.get(f"/api/v1/documents/{first.pk}/outline/", {"level": "file"}).json()
    assert listed["results"][0]["permalink"] == link
    assert (
        link in client.get(f"/documents/{first.pk}/link/", {"element": node("Flood").element}).text
    )
    delete_document(first)
    again = store(aid(part("file", "Deeds"), FLOOD), "mills/x y?.xml", collection=collection)
    assert client.get(link).url.startswith(
        f"/documents/{again.pk}/?element={node('Flood').element}#"
    )
    assert client.get(again.get_absolute_url(), {"anchor": "a&b 가"}).url == client.get(link).url
    export = client.get(f"/api/v1/documents/{again.pk}/export/", {"anchor": "a&b 가"})
    assert b"Flood" in (text := b"".join(export)) and b"Deeds" not in text


def test_a_part_that_is_gone_or_hidden_says_so_and_offers_its_document(client):
    document = store(aid(part("file", "Medical", more='id="r7" audience="internal"')))
    hidden, gone = (
        client.get("/link/default/made-up.xml", {"anchor": one}) for one in ("r7", "r8")
    )
    assert hidden.status_code == gone.status_code == 404
    assert "no longer in this document" in gone.text and "no longer in this document" in hidden.text
    assert f'href="{document.get_absolute_url()}"' in gone.text
    assert client.get("/link/default/other.xml").status_code == 404


def test_the_ids_above_a_granted_subtree_are_hidden(client):
    document = store(aid(FLOOD), private=True)
    grant_down_to(document.collection, None, [node("Receipt")])
    assert anchor("receipt", visitor()) is None
    outline = client.get(f"/api/v1/documents/{document.pk}/outline/").json()["results"]
    assert [one["anchor"] for one in outline] == [None]
    assert client.get("/link/default/made-up.xml", {"anchor": "a&b 가"}).status_code == 404
