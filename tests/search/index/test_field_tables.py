import pytest

from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.index.fields.table import FieldTable, fields_of
from tests.documents.access.aids import aid, part, visitor
from tests.support import store_all

SUBJECTS = """<controlaccess><subject>Ships {0}</subject>
<subject audience="internal">Smuggling {0}</subject></controlaccess>"""


@pytest.mark.parametrize("is_visitor", [True, False])
def test_a_new_view_describes_hits_from_their_own_documents_alone(
    db, client, admin_client, is_visitor
):
    store_all(
        {
            f"{number}.xml": aid(part("file", f"Folder {number}"), front=SUBJECTS.format(number))
            for number in range(11, 21)
        }
    )
    asking = client if is_visitor else admin_client
    [hit] = asking.get("/api/v1/search/?q=folder 14&unit=level:file").json()["results"]
    assert hit["fields"]["subject"] == ["Ships 14"] + ["Smuggling 14"] * (not is_visitor)
    [shard] = open_corpus(visitor() if is_visitor else Access.everything())
    assert not shard.view.has_derived(FieldTable)
    fields_of(shard.view)
    assert asking.get("/api/v1/search/?q=folder 14&unit=level:file").json()["results"] == [hit]
