"""Mapped views and stem tables answer as the database's blocks do, and hold nothing deleted."""

import os
import random
import time
from pathlib import Path

import numpy as np
import pytest
from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core import limits
from core.cache import cache, is_mapped
from core.files import mapped
from documents.access.content import Content
from documents.access.rules import Access
from documents.editing import edit_document
from documents.importer.removal import delete_document
from documents.models import Document
from search.index import corpus
from search.index.layout import Layout
from search.index.merges import renew_index
from search.xpath.parameters import XPathParameters
from search.xpath.preparation import write_prepared_files
from search.xpath.service import query_structure
from tests import generated
from tests.support import find, grant, store, store_all

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("small_partitions")]

QUERIES = ["oak", "elm fir", '"ash yew"', "OAK", "=oaks", "novel", "title:fir OR bi*"]
XPATHS = ["//*[@id]", "//p[@id='kept']", "//*[.='oak']", "//p[.='novel ash yew']"]


@pytest.fixture(autouse=True)
def folder(settings, tmp_path, monkeypatch):
    monkeypatch.setattr("search.index.writer.SHARD_SIZE", 10_000)
    monkeypatch.setattr("search.index.prepared_files.LOOK_SECONDS", 1e-9)
    settings.DATA_DIR = tmp_path
    cache.clear()


def fill(chance, **options):
    files = {f"{n}.xml": generated.text_of(generated.article(chance)) for n in range(6)}
    store_all(files | {"forms.xml": "<d><p id='kept'>Oaks, an OAK and an oak</p></d>"}, **options)


def change(document, chance, step):
    ids = Content(document, Access.everything()).skeleton.ids.tolist()
    if step % 2:
        edit_document(document, "remove", chance.choice(ids[1:]))
    else:
        edit_document(document, "insert_before", chance.choice(ids[1:]), "<p>novel ash yew</p>")


def answers(access=None):
    found = [find(query, access, limit=100) for query in QUERIES]
    found += [find(query, access, budget=2) for query in QUERIES]
    asked = (XPathParameters.read({"q": xpath, "limit": 100}) for xpath in XPATHS)
    return found + [query_structure(one, access or Access.everything()) for one in asked]


def without_files(access=None):
    """As a process would answer that can neither read nor write them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "VIEW_FILES_BYTES", 0)
        patch.setattr(mapped, "read", lambda _file: None)
        patch.setattr(cache, "_entries", type(cache._entries)())
        patch.setattr(cache, "_bytes", 0)
        return answers(access)


def files():
    return {path.name: path.read_bytes() for path in Path(settings.DATA_DIR).glob("cache/*.view")}


def whole_view():
    return corpus.open_corpus(Access.everything())[0].view


def test_a_new_process_reads_no_block_for_words():
    fill(random.Random(0))
    expected = find("oak elm")
    cache.clear()
    with CaptureQueriesContext(connection) as queries:
        assert find("oak elm") == expected
        assert find('"ash yew" OR birch')["count"] and not find("absent", limit=0)["count"]
    assert not [query for query in queries if "search_block" in query["sql"]]
    assert is_mapped(whole_view().skeleton.ids)


@pytest.mark.parametrize("seed", range(3))
def test_an_older_table_answers_alike_after_changes_and_for_limited_readers(seed, monkeypatch):
    monkeypatch.setattr("search.index.view_files.LEAST_COVERED", 0)
    chance = random.Random(seed)
    fill(chance, private=True)
    grant(Document.objects.first().collection, max_level=1)
    visitor = Access.for_user(AnonymousUser())
    write_prepared_files()
    assert answers(visitor) == without_files(visitor)
    answers()
    table = whole_view().stem_table()
    for step in range(4):
        document = chance.choice(list(Document.objects.exclude(name="forms.xml")))
        change(document, chance, step)
        assert answers() == without_files()
        assert answers(visitor) == without_files(visitor)
        assert whole_view().stem_table().generation == table.generation
        if step == 2:
            cache.clear()
    assert find("novel")["count"] and find("oak", visitor)["count"]


def test_an_edit_decodes_only_its_document_and_is_shared_once_it_settles(monkeypatch):
    chance = random.Random(1)
    fill(chance)
    answers()
    before = files()
    change(Document.objects.first(), chance, 0)
    decoded, stretches = [], Layout.stretches

    def noted(layout, chosen):
        decoded.append(chosen.mean())
        return stretches(layout, chosen)

    monkeypatch.setattr(Layout, "stretches", noted)
    expected = answers()
    assert files() == before and not is_mapped(whole_view().skeleton.ids)
    monkeypatch.setattr(corpus, "SETTLING_SECONDS", 0)
    assert answers() == expected and is_mapped(whole_view().skeleton.ids)
    change(Document.objects.first(), chance, 0)
    cache.clear()
    assert find("novel")["count"] == 2
    assert len(decoded) == 2 and max(decoded) < 0.6


def test_no_file_keeps_a_word_or_a_tag_of_a_deleted_document(
    django_capture_on_commit_callbacks, monkeypatch
):
    fill(random.Random(2))
    document = store("<d><covert>zanzibar</covert></d>")
    assert find("zanzibar")["count"] == 1
    write_prepared_files()
    assert all(word in b"".join(files().values()) for word in (b"zanzibar", b"covert"))
    with django_capture_on_commit_callbacks(execute=True):
        delete_document(document)
    assert answers() == without_files() and not files()
    for mark in Path(settings.DATA_DIR).glob("cache/*.forgotten"):
        mark.unlink()
    monkeypatch.setattr(corpus, "SETTLING_SECONDS", 0)
    assert not find("zanzibar")["count"] and len(files()) == 2
    assert not any(word in b"".join(files().values()) for word in (b"zanzibar", b"covert"))


def test_renewal_removes_the_files_that_have_removed_words():
    fill(random.Random(3))
    answers()
    assert files()
    renew_index()
    assert not files() and answers() == without_files()


def test_damaged_files_cost_only_time():
    fill(random.Random(4))
    write_prepared_files()
    expected = answers()
    cache.clear()
    for name, content in files().items():
        path = Path(settings.DATA_DIR, "cache", name)
        path.unlink()
        path.touch(0o600)
        path.write_bytes(content[:-40] + bytes(40 * [255]))
    assert answers() == expected


def test_prepared_files_spare_the_rows_of_unchanged_documents():
    fill(random.Random(5))
    expected = answers()
    write_prepared_files()
    cache.clear()
    with CaptureQueriesContext(connection) as queries:
        assert find("oak", limit=100) == expected[0]
        asked = XPathParameters.read({"q": XPATHS[1], "limit": 100})
        assert query_structure(asked, Access.everything()) == expected[-3]
    assert expected[-3]["results"][0]["anchor"] == "kept"
    for table in ("FROM documents_partition", "documents_outlinenode", "search_block"):
        assert not [query for query in queries if table in query["sql"]]


def test_cards_never_show_an_earlier_label_or_text():
    document = store("<d><sec><title>Oak</title><p>elm and fir</p></sec></d>")
    write_prepared_files()
    [hit] = find("elm")["results"]
    edit_document(document, "replace", hit["element"], "<p>elm only</p>")
    edit_document(document, "replace", find("oak")["results"][0]["element"], "<title>Yew</title>")
    [hit] = find("elm")["results"]
    assert whole_view().cards()
    assert (hit["breadcrumb"][-1], hit["snippet"]) == ("Yew", "<mark>elm</mark> only")


def test_a_purge_on_another_machine_removes_this_ones_files_at_the_next_search():
    document, _other = store_all({"a": "<d><covert>zanzibar</covert></d>", "b": "<d>oak</d>"})
    write_prepared_files()
    prepared = [name for name, content in files().items() if b"zanzibar" in content]
    delete_document(document)  # Its transaction never commits, so no file is told.
    answers()
    assert len(prepared) == 2 and not files().keys() & set(prepared)


def test_a_file_replaces_those_of_an_earlier_layout():
    arrays = {"a": np.arange(3)}
    for kind in ("stems-1", "nodes-1", "stems-2"):
        mapped.write(mapped.ViewFile("shard-1", kind, 7), arrays)
    assert sorted(files()) == ["shard-1.nodes-1.7.view", "shard-1.stems-2.7.view"]


def test_files_are_prepared_soon_after_a_document_is_replaced(django_capture_on_commit_callbacks):
    store_all({"a": "<d>zanzibar</d>", "b": "<d>oak</d>"})
    with django_capture_on_commit_callbacks(execute=True):
        store("<d>elm</d>", "a")
    [mark] = Path(settings.DATA_DIR).glob("cache/*.forgotten")
    os.utime(mark, (time.time() - 5,) * 2)
    assert find("oak")["count"] and not files()
    write_prepared_files()
    assert whole_view().cards() and b"zanzibar" not in b"".join(files().values())
