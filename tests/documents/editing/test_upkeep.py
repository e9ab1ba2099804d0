"""Renewal, rebuilding, and the check of a store against planted damage."""

import json
import random
import threading
from contextlib import suppress

import pytest
from django.core.management import CommandError
from django.db.models import F
from pyroaring import BitMap

from core.errors import InputError, NotFoundError
from core.packing import pack_arrays, pack_text, unpack_arrays, unpack_text
from documents.editing import edit_document
from documents.importer import ImportOptions, import_paths
from documents.models import Document, ElementRange, NodeName, OutlineNode, Partition
from documents.storage.flags import BLOCK
from documents.storage.partition import DecodedPartition
from search.index import merges
from search.index.audit import check_store
from search.models import Block, Placement, Segment, Shard
from search.storage.segment import Columns
from search.storage.segment_rows import read_segments
from tests import generated
from tests.documents.api.test_routes import run
from tests.documents.editing.test_properties import answers
from tests.support import find, store, store_all

pytestmark = pytest.mark.django_db


@pytest.fixture
def documents(small_partitions, monkeypatch):
    monkeypatch.setattr("search.index.writer.SHARD_SIZE", 10_000)
    files = {
        f"{n}.xml": generated.text_of(generated.article(random.Random(n), 4)) for n in range(8)
    }
    return store_all(files)


def add(document, word):
    return edit_document(document, "append", 1, f"<p>{word}</p>")


def segments():
    return read_segments(Shard.objects.get().pk)


def test_renew_index_purges_and_changes_no_answer(documents):
    for document in documents[::3]:
        add(document, "oak yew")
    before = answers("default")
    report = json.loads(run("renew_index", "--json"))
    assert (report["segments_before"], report["segments_after"]) == (4, 1)
    assert report["purged_partitions"] >= 3
    assert all(len(one.live) == one.partition_count for one in segments())
    assert answers("default") == before
    assert check_store() == []


def test_a_view_patched_after_edits_equals_one_decoded_afresh(documents):
    answers("default")
    for edited in (documents[:1], documents[2:7:2], documents[-2:]):
        for document in edited:
            edit_document(document, "append", 1, "<sec><title>oak <new>elm</new></title></sec>")
        patched = answers("default")
    run("rebuild_index")
    assert patched == answers("default")


@pytest.mark.parametrize("meanwhile", ["edit", "renewal"])
def test_what_happens_during_a_renewal_stands(documents, monkeypatch, meanwhile):
    doomed, build = add(documents[0], "larch"), merges.build_segment

    def interrupted(partitions):
        monkeypatch.setattr(merges, "build_segment", build)
        edit_document(documents[0], "replace", doomed.element, "<p>rowan</p>")
        if meanwhile == "renewal":
            merges.merge_segments(segments()[:1])
        return build(partitions)

    monkeypatch.setattr(merges, "build_segment", interrupted)
    merges.merge_segments(segments())
    assert (find("larch")["count"], find("rowan")["count"]) == (0, 1)
    assert check_store() == []


def test_segments_stay_few_by_themselves(django_capture_on_commit_callbacks):
    for number in range(20):
        with django_capture_on_commit_callbacks(execute=True):
            add(store("<r/>", f"{number}.xml"), "larch")
        assert len(segments()) < merges.FAN_IN
    assert find("larch")["count"] == 20


def test_a_decayed_segment_is_purged_by_a_thread(transactional_db, documents, monkeypatch):
    monkeypatch.setattr(merges, "QUICK", 0)
    original = segments()[0].id
    for document in documents[:5]:
        edit_document(document, "replace", 1, "<article><p>larch</p></article>")
        for thread in threading.enumerate():
            if thread.name == "renewal":
                thread.join()
    assert original not in [one.id for one in segments()]
    assert find("larch")["count"] == 5
    assert check_store() == []


def change(rows, **values):
    rows.model.objects.filter(pk=rows.order_by("pk")[1].pk).update(**values)


def change_partition(act):
    row = Partition.objects.order_by("pk")[2]
    partition = DecodedPartition.unpack(row.arrays, row.xml)
    act(partition)
    Partition.objects.filter(pk=row.pk).update(arrays=partition.pack().arrays)


def change_text():
    row = next(one for one in Partition.objects.all() if "<p>oak" in unpack_text(one.xml))
    row.xml = pack_text(unpack_text(row.xml).replace("<p>oak", "<p>koa"))
    row.save()


def change_columns():
    block = Block.objects.order_by("pk").first()
    columns = Columns.unpack(block.content)
    columns.piece_length[-1] += 1
    Block.objects.filter(pk=block.pk).update(content=columns.pack())


def change_postings():
    block = Block.objects.get(pk=segments()[0].first_block + segments()[0].block_count - 1)
    arrays = unpack_arrays(block.content)[1]
    arrays["steps"][-1] -= 1
    Block.objects.filter(pk=block.pk).update(content=pack_arrays(None, arrays))


def clear_a_bit():
    segment = segments()[0]
    live = segment.live - BitMap([segment.live.max()])
    Segment.objects.filter(pk=segment.id).update(live=live.serialize())


REPAIRABLE = {
    "wrong postings": change_postings,
    "wrong columns: piece_length": change_columns,
    "are not indexed": clear_a_bit,
    "lacks blocks": lambda: Block.objects.order_by("pk")[3].delete(),
    "cannot be compared": lambda: change(Block.objects, content=b"\x01junk"),
    "in no shard": lambda: Placement.objects.first().delete(),
    "blocks, but": lambda: Shard.objects.all().delete(),
    "element ranges": lambda: change(ElementRange.objects, last=F("last") + 1),
    "element_count": lambda: change(Document.objects, element_count=1),
    "next_element": lambda: change(Document.objects, next_element=2),
    "Its title": lambda: change(Document.objects, title="Other"),
    "has label": lambda: change(OutlineNode.objects, label="Other"),
    "has level": lambda: change(OutlineNode.objects, level=7),
    "has etid": lambda: change(OutlineNode.objects, etid=77),
    "lft or rght": lambda: change(OutlineNode.objects, rght=2**60),
    "out of order": lambda: change(OutlineNode.objects, order=0),
    "nodes instead of": lambda: OutlineNode.objects.filter(level=2)._raw_delete("default"),
    "names of": lambda: change(NodeName.objects, key="other"),
    "belong to nothing": lambda: NodeName.objects.create(node_id=2**40, key="stray"),
}
LASTING = {
    "first for the key": change_text,
    "XML is damaged": lambda: change(Partition.objects, xml=b"\x01junk"),
    "XML in: depth": lambda: change_partition(lambda partition: partition.depth.__iadd__(1)),
    "flags differ": lambda: change_partition(
        lambda partition: partition.flags.__ixor__(BLOCK << 1)
    ),
    "wrong floor": lambda: change(Partition.objects, floor=99),
    "does not continue": lambda: change(Partition.objects, position=2**50),
}


@pytest.mark.parametrize("words", [*REPAIRABLE, *LASTING])
def test_check_store_names_planted_damage(small_partitions, words):
    files = {
        f"{n}.xml": generated.text_of(generated.article(random.Random(n + 5))) for n in range(2)
    }
    first, _second = store_all(files)
    edit_document(first, "insert_after", 2, "<p>oak</p>")
    (REPAIRABLE | LASTING)[words]()
    assert any(words in problem.detail for problem in check_store()), check_store()
    if words in REPAIRABLE:
        run("rebuild_index", "--outlines")
        assert check_store() == []


def test_the_commands_say_what_is_wrong_and_what_to_do(documents):
    assert "agree" in run("check_store")
    clear_a_bit()
    Shard.objects.update(generation=1)
    with pytest.raises(InputError, match="rebuild_index"):
        find("oak")
    with pytest.raises(CommandError, match="rebuild_index"):
        run("check_store")
    change(Partition.objects, xml=b"\x01junk")
    with pytest.raises(CommandError, match=r"0\.xml: Its stored XML is damaged"):
        run("rebuild_index")


def test_a_rebuild_takes_a_large_document_a_part_at_a_time(documents, monkeypatch):
    store("<r>oak</r>", collection="other")
    before = answers("default")
    monkeypatch.setattr("documents.importer.batch.SEGMENT_SIZE", 900)
    run("rebuild_index")
    assert Segment.objects.count() > len(documents) + 1
    assert answers("default") == before
    assert check_store() == []


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["dblp", "dita", "ead", "korean", "medline", "plays", "tei"])
def test_real_files_pass_before_and_after_edits(shared_data, kind):
    import_paths([shared_data / "documents" / kind], ImportOptions())
    assert check_store() == []
    chance = random.Random(0)
    for document in Document.objects.order_by("-element_count")[:5]:
        for _ in range(10):
            element = chance.randint(2, document.element_count)
            operation = chance.choice(["insert_before", "append", "replace", "remove"])
            with suppress(NotFoundError):
                edit_document(document, operation, element, "<p>made <b>up</b></p>")
    assert check_store() == []
