"""A second import is an edit. All inputs are made up."""

from datetime import timedelta
from io import StringIO
from random import Random

import pytest
from django.core.management import call_command
from django.db.models import F
from lxml import etree

from documents.editing import edit_document, undo_edit
from documents.editing.history import list_history
from documents.editing.undoable import ConflictError
from documents.importer import ImportOptions, import_sources, run
from documents.models import Document, Edit, EditPack, Partition
from documents.storage.partition_rows import load_skeleton, root_language
from search.index.audit import check_store
from tests.support import canonical, exported, find, grant, node, store
from thesaurus.curation.nodes import add_node_synonyms

pytestmark = pytest.mark.django_db


def part(title, *parts, level="file", key=""):
    stated = f' id="{key}"' if key else ""
    return (
        f'<c level="{level}"{stated}><did><unittitle>{title}</unittitle></did>{"".join(parts)}</c>'
    )


def series(title, *parts, key=""):
    return part(title, *parts, level="series", key=key)


def aid(*parts):
    top = "<did><unittitle>Mill records of the lower valley</unittitle></did>"
    return f'<ead><archdesc level="collection">{top}<dsc>{"".join(parts)}</dsc></archdesc></ead>'


@pytest.fixture
def again(saved):
    def import_again(xml, **options):
        source = saved(xml, "made-up.xml")
        return import_sources([source], ImportOptions(**options)).files[0]

    return import_again


def ids_by(document, attribute):
    root = etree.fromstring(exported(document).encode())
    pairs = zip(root.iter(etree.Element), load_skeleton(document).ids.tolist(), strict=True)
    return {name: key for element, key in pairs if (name := attribute(element))}


def latest(document):
    document.refresh_from_db()
    return list_history(document, 1, 0)["results"][0]


@pytest.mark.parametrize("seed", range(8))
def test_parts_keep_their_ids_through_moves_corrections_and_removals(
    seed, small_partitions, monkeypatch
):
    """The oracle is the tree that is changed: each part has a word of its own."""
    monkeypatch.setattr("documents.outline.windows.STEP_BYTES", 700 if seed % 2 else 2**20)
    random, names = Random(seed), (f"{n:x}" for n in Random(seed).sample(range(16**9), 999))
    root = etree.fromstring("<article><body/></article>")

    def add():
        section = etree.SubElement(random.choice([root[0], *root.iter("sec")]), "sec")
        etree.SubElement(section, "title").text = f"{next(names)} {next(names)}"
        for _ in range(random.randint(0, 3)):
            etree.SubElement(section, "p").text = f"{next(names)} oak {next(names)} {next(names)}"

    def own_word(element):
        if element.tag in ("article", "body"):
            return element.tag
        return element.findtext("title", element.text or "").partition(" ")[0] + element.tag

    for _ in range(25):
        add()
    document = store(first := etree.tostring(root))
    before, nodes = ids_by(document, own_word), dict(document.nodes.values_list("element", "pk"))
    for _ in range(3):
        moved = random.choice(list(root.iter("sec")))
        homes = [one for one in root.iter("sec", "body") if one not in set(moved.iter())]
        random.choice(homes).append(moved)
        random.choice(list(root.iter("p"))).text += " elm"
        (gone := random.choice(list(root.iter("p")))).getparent().remove(gone)
        add()
    store(etree.tostring(root, pretty_print=seed % 4 == 3))
    after = ids_by(document, own_word)
    assert len(common := after.keys() & before.keys()) > 40
    assert {word: after[word] for word in common} == {word: before[word] for word in common}
    assert all(after[word] > max(before.values()) for word in after.keys() - common)
    assert nodes.items() <= dict(document.nodes.values_list("element", "pk")).items()
    assert check_store() == []
    undo_edit(document, latest(document)["id"])
    assert canonical(exported(document)) == canonical(first)
    assert ids_by(document, own_word).items() <= before.items()
    assert check_store() == []


def test_the_history_says_what_differs(again, admin_client):
    wages, floods = part("Wage books"), part("Flood accounts", key="f")
    document = store(aid(series("Staff", wages, part("Old rosters")), series("Water", floods)))
    corrected = floods.replace("accounts", "accounts, 1911")
    result = again(aid(series("Staff", part("Deeds")), series("Water", corrected, wages)))
    assert result.changes == {"changed": 1, "added": 1, "removed": 1, "moved": 1}
    assert [
        (one["change"], one["before"], one["after"]) for one in latest(document)["differences"]
    ] == [
        ("changed", "Flood accounts", "Flood accounts, 1911"),
        ("added", "", "Deeds"),
        ("removed", "Old rosters", ""),
        ("moved", "Wage books", "Wage books"),
    ]
    page = admin_client.get(f"/documents/{document.pk}/history/").text
    assert "<ins>Flood accounts, 1911</ins>" in page and "<del>Old rosters</del>" in page
    assert not result.warnings


def test_new_ids_in_the_file_do_not_outweigh_the_text():
    titles = ["Wage books of the mill", "Flood accounts"]
    store(aid(*(part(title, key=f"ref{at}") for at, title in enumerate(titles))))
    keys = [node(title).pk for title in titles]
    store(aid(*(part(title, key=f"ref{at}") for at, title in enumerate(["Deeds", *titles]))))
    assert [node(title).pk for title in titles] == keys


def test_an_undo_brings_back_edits_links_and_prolog_and_can_be_undone(again):
    first = "<!-- first -->" + aid(part("Wage books"), part("Flood accounts"))
    document = store(first)
    add_node_synonyms(wages := node("Wage books"), ["payroll"])
    edit = edit_document(
        document, "append", node("Flood accounts").element, "<note>zeppelin</note>"
    )
    edited = exported(document)
    result = again(second := aid(part("Flood accounts")))
    assert result.displaced_edits == 1 and "1 edit " in result.warnings[0]
    with pytest.raises(ConflictError, match="imported again"):
        undo_edit(document, edit.pk)
    later = edit_document(document, "append", 1, "<note>later</note>")
    with pytest.raises(ConflictError, match="later edit"):
        undo_edit(document, result.edit)
    undo_edit(document, later.pk)
    undo = undo_edit(document, result.edit)
    assert (exported(document), find("zeppelin")["count"]) == (edited, 1)
    assert node("Wage books").pk == wages.pk and wages.links.count() == 1
    assert again(first).outcome == "unchanged"
    redo = undo_edit(document, undo.pk)
    assert canonical(exported(document)) == canonical(second)
    undo_edit(document, redo.pk)
    undo_edit(document, edit.pk)
    assert (canonical(exported(document)), check_store()) == (canonical(first), [])


def test_edits_that_the_file_has_or_that_were_undone_are_not_displaced(again):
    document = store(aid(part("Wage books")))
    undo_edit(document, edit_document(document, "append", 1, "<note>slip</note>").pk)
    edit_document(document, "append", 1, "<note>zeppelin</note>")
    assert again(exported(document).replace("Wage", "Wages")).displaced_edits == 0


def test_an_unrelated_file_is_noticed_and_gets_new_ids(again):
    document = store("<book><title>Northern lighthouses</title><p>Keepers trim lamps.</p></book>")
    result = again("<book><title>Orchard pests</title><p>Moths winter under bark.</p></book>")
    assert "“Northern lighthouses”" in result.warnings[0] and "undo" in result.warnings[0]
    document.refresh_from_db()
    assert load_skeleton(document).ids.tolist() == [1, 4, 5]


LETTERS, MAPS = series("Letters", part("To the miller")), series("Maps", part("Weir and race"))


@pytest.mark.parametrize(
    "parts, is_followed",
    [
        ([MAPS, LETTERS], True),
        ([series("Letters", part("To the miller"), part("To the bank")), MAPS], True),
        ([series("Papers", LETTERS), MAPS], True),
        ([LETTERS.replace("Letters", "Letter"), MAPS], False),
        ([LETTERS, series("Letters", part("Dismissals")), MAPS], False),
        ([MAPS], False),
        ([series("Maps", part("Weir and race"), series("Letters", part("Dismissals")))], False),
    ],
)
def test_a_subtree_grant_follows_only_a_sure_match(again, parts, is_followed):
    document = store(aid(LETTERS, MAPS), private=True)
    granted = grant(document.collection, subtrees=[letters := node("Letters")])
    result = again(aid(*parts))
    assert list(granted.subtrees.all()) == [letters] * is_followed
    assert any("grant of “Letters”" in one for one in result.warnings) != is_followed
    undo_edit(document, result.edit, widen_access=True)
    assert list(granted.subtrees.all()) == [letters]


def test_a_renamed_part_with_the_same_id_keeps_its_grant(again):
    document = store(aid(series("Letters", key="s1"), MAPS), private=True)
    granted = grant(document.collection, subtrees=[node("Letters")])
    again(aid(MAPS, series("Correspondence", key="s1")))
    assert granted.subtrees.get().label == "Correspondence"


def test_a_file_is_compared_again_if_its_document_changed_meanwhile(again, monkeypatch):
    document, store_batch = store(aid(part("Wage books"))), run.store_batch

    def after_an_edit(*arguments):
        monkeypatch.setattr(run, "store_batch", store_batch)
        edit_document(document, "append", 1, "<note>zeppelin</note>")
        return store_batch(*arguments)

    monkeypatch.setattr(run, "store_batch", after_an_edit)
    assert again(aid(part("Wage books"), part("Deeds"))).displaced_edits == 1
    assert check_store() == []


def test_a_damaged_document_is_replaced_without_an_undo(again):
    document = store(aid(part("Wage books")))
    Partition.objects.update(xml=b"\x01damaged")
    assert "damaged" in again(aid(part("Deeds"))).warnings[0]
    assert not latest(document)["can_undo"] and check_store() == []


def test_history_is_pruned_by_age(again, admin_client):
    document = store(aid(part("Wage books")))
    again(aid(part("Deeds")))
    Edit.objects.update(made_at=F("made_at") - timedelta(days=40))
    recent = edit_document(document, "append", 1, "<note>zeppelin</note>")
    call_command("prune_history", older_than=30, stdout=StringIO())
    assert list(Edit.objects.all()) == [recent] and not EditPack.objects.exists()
    undo_edit(document, recent.pk)
    route = f"/api/v1/documents/{document.pk}/edits/"
    assert admin_client.delete(route).status_code == 400
    assert admin_client.delete(route + "?older_than=0").json() == {"pruned": 2}
    assert Document.objects.get().version == 4


@pytest.mark.parametrize("name", ["ead/bentley-kleinera.xml", "ead/bentley-itdpubs.xml"])
def test_a_real_aid_keeps_its_ids_when_indented_anew_with_a_series_moved(name, shared_data, again):
    document = store((shared_data / "documents" / name).read_bytes())
    root = etree.fromstring(exported(document).encode(), etree.XMLParser(remove_blank_text=True))
    keys = dict(zip(root.iter(etree.Element), load_skeleton(document).ids.tolist(), strict=True))
    first = root.find(".//{*}c01")
    first.getparent().append(first)
    result = again(etree.tostring(root, pretty_print=True))
    document.refresh_from_db()
    assert load_skeleton(document).ids.tolist() == list(map(keys.get, root.iter(etree.Element)))
    assert result.changes == {"changed": 0, "added": 0, "removed": 0, "moved": 1}


def test_an_undo_brings_back_the_language(again):
    document = store(aid(part("Lohnbücher")), language="de")
    undo_edit(document, again(aid(part("Livres de paie")), language="fr").edit)
    assert root_language(document.pk) == "de"
