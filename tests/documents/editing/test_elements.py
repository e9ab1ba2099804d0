"""The five edits, their history, and what they leave untouched."""

import pytest
from lxml import etree

from core.errors import InputError, LimitError, NotFoundError, StaleVersionError
from documents.access.content import Content
from documents.access.descriptions import describe_element
from documents.access.rules import Access
from documents.editing import edit_document, undo_edit
from documents.editing.undo import ConflictError
from documents.importer.removal import delete_document
from documents.models import Grant, OutlineNode, Partition
from search.index.audit import check_store
from search.models import Block
from tests.documents.editing.mirror import identities
from tests.support import canonical, exported, find, grant, node, store
from thesaurus.curation.nodes import add_node_synonyms

pytestmark = pytest.mark.django_db

ARTICLE = (
    "<article><front><article-meta><title-group><article-title>Trees</article-title>"
    "</title-group></article-meta></front><body><sec><title>Oaks</title><p>Old oaks stand.</p>"
    "<sec><title>Holm oak</title><p>It is evergreen.</p></sec></sec></body></article>"
)
TITLE, BODY, OAKS, HOLM = 5, 6, 7, 10
SCOPED = '<r xmlns="urn:one" xmlns:x="urn:x"><a x:k="1">one<b xmlns=""><c/></b></a></r>'


def body(document):
    return exported(document).partition("\n")[2].strip()


def positions(document):
    content = Content(document, Access.everything())
    described = (describe_element(content, key) for key in content.skeleton.ids.tolist())
    return {
        one["id"]: (one["parent"], one["previous"], one["next"], one["depth"]) for one in described
    }


def test_an_insert_changes_the_relative_position_of_its_two_neighbours_only():
    document = store("<r><a/><b/><c/><d/><e/></r>")
    before = positions(document)
    assert edit_document(document, "insert_before", 4, "<new/>").element == 7
    changed = dict(positions(document).items() - before.items())
    assert changed == {7: (1, 3, 4, 1), 3: (1, 2, 7, 1), 4: (1, 7, 5, 1)}


def test_an_edit_appends_postings_and_rewrites_a_bounded_amount(monkeypatch):
    sections = "".join(
        f"<sec><title>Part {n}</title><p>{'oak ' * 200}</p></sec>" for n in range(400)
    )
    document = store(f"<article><body>{sections}</body></article>")
    rows = [Partition.objects.values_list(), OutlineNode.objects.values_list()]
    rows.append(Block.objects.values_list("pk"))
    before = [{str(row[0]) if at != 1 else row for row in one.all()} for at, one in enumerate(rows)]
    monkeypatch.delattr("documents.storage.partition_rows._skeleton")
    monkeypatch.delattr("documents.outline.patch.analyse_afresh")
    edit_document(
        document, "insert_after", node("Part 200").element, "<sec><title>Yew</title></sec>"
    )
    after = [{str(row[0]) if at != 1 else row for row in one.all()} for at, one in enumerate(rows)]
    assert len(before[0]) > 10
    assert [len(old - new) for old, new in zip(before, after, strict=True)] == [1, 0, 0]
    assert find("yew")["count"] == 1


def test_text_around_an_element_stays_where_it_is():
    document = store("<p>one <b>two</b> three<!-- c --></p>")
    edit_document(document, "insert_after", 2, "<i>and</i>")
    assert body(document) == "<p>one <b>two</b><i>and</i> three<!-- c --></p>"
    edit_document(document, "remove", 2)
    edit_document(document, "remove", 3)
    assert body(document) == "<p>one  three<!-- c --></p>"
    assert find('"one three"')["count"] == 1


@pytest.mark.parametrize(
    ("typed", "tag", "attributes"),
    [
        ("<n/>", "{urn:one}n", {}),
        ('<n xmlns=""/>', "n", {}),
        ('<x:n x:k="2"/>', "{urn:x}n", {"{urn:x}k": "2"}),
        ('<x:n xmlns:x="urn:other"/>', "{urn:other}n", {}),
        ('<?xml version="1.0"?>\n<n xmlns:y="urn:y" y:k="3"/>\n', "{urn:one}n", {"{urn:y}k": "3"}),
    ],
)
def test_typed_names_mean_what_they_would_in_the_file(typed, tag, attributes):
    document = store(SCOPED)
    edit_document(document, "append", 1, typed)
    added = etree.fromstring(body(document))[-1]
    assert (added.tag, dict(added.attrib)) == (tag, attributes)
    assert check_store() == []


@pytest.mark.parametrize("element", [1, 2, 3, 4])
def test_an_exported_element_can_be_put_back_unchanged(element):
    document = store(SCOPED)
    before = identities(document)
    shown = "".join(Content(document, Access.everything()).element_xml(element))
    edit_document(document, "replace", element, shown)
    assert identities(document) == before


@pytest.mark.parametrize(
    ("operation", "element", "xml", "kind", "words"),
    [
        ("append", 1, "<p>\n<b></p>", InputError, "line 2, column 8"),
        ("append", 1, "<p>a & b</p>", InputError, "line 1, column 7"),
        ("append", 1, "<y:p/>", InputError, "prefix y"),
        ("append", 1, "<p/><p/>", InputError, "single root"),
        ("append", 1, "<!-- lost --><p/>", InputError, "inside the element"),
        ("append", 1, "words", InputError, "not XML"),
        ("append", 1, "<p>\0</p>", InputError, "line 1"),
        ("append", 1, " ", InputError, "Give the XML"),
        ("append", 4, "<p>" * 247 + "</p>" * 247, LimitError, "nested more than 250"),
        ("insert_after", 1, "<p/>", InputError, "beside the root"),
        ("remove", 1, "", InputError, "root cannot"),
        ("remove", 2**40, "", NotFoundError, "no such element"),
        ("rename", 2, "<p/>", InputError, "must be one of"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_refused_edit_changes_nothing(operation, element, xml, kind, words):
    document = store(SCOPED)
    with pytest.raises(kind, match=words):
        edit_document(document, operation, element, xml)
    assert canonical(exported(document)) == canonical(SCOPED)
    assert (document.version, document.next_element, document.edits.count()) == (1, 5, 0)


def test_the_version_is_checked_against_the_store_and_not_the_caller_s_copy():
    document = store(ARTICLE)
    edit_document(type(document).objects.get(), "append", BODY, "<p/>", if_match='"1"')
    with pytest.raises(StaleVersionError):
        edit_document(document, "append", BODY, "<p/>", if_match='"1"')


def test_labels_and_the_title_follow_their_text(small_partitions):
    document = store(ARTICLE.replace("</body>", "<p>filler words</p>" * 40 + "</body>"))
    edit_document(document, "replace", TITLE, "<article-title>Woods</article-title>")
    edit_document(document, "remove", OAKS + 1)
    assert document.title == "Woods"
    assert document.nodes.get(element=OAKS).label == "Old oaks stand."
    assert check_store() == []


def test_correcting_a_section_keeps_what_plainly_continues():
    document = store(ARTICLE)
    holm = node("Holm oak")
    add_node_synonyms(holm, ["ilex"])
    typed = "<sec><title>Oaks</title><sec><title>Cork</title><p>Bark.</p></sec>{}</sec>"
    corrected = "<sec><title>Holm oaks</title><p>It is evergreen!</p></sec>"
    edit_document(document, "replace", OAKS, typed.format(corrected))
    assert identities(document)[1][OAKS - 1 :] == [7, 8, 13, 14, 15, 10, 11, 12]
    assert (node("Holm oaks").pk, node("Holm oaks").links.count()) == (holm.pk, 1)

    edit_document(document, "replace", OAKS, typed.format("<sec><title>Secret</title></sec>"))
    assert not node("Secret").links.exists()


def test_undoing_a_removal_brings_back_ids_synonyms_and_grants():
    document = store(ARTICLE, private=True)
    add_node_synonyms(node("Holm oak"), ["ilex"])
    grant(document.collection, subtrees=[node("Holm oak")])
    before = identities(document)
    removal = edit_document(document, "remove", OAKS)
    assert not Grant.objects.get().subtrees.exists()
    undo = undo_edit(document, removal.pk)
    assert identities(document) == before
    assert list(Grant.objects.get().subtrees.all()) == [node("Holm oak")]
    assert node("Holm oak").links.count() == 1
    undo_edit(document, undo.pk)
    assert find("evergreen")["count"] == 0


def test_a_link_to_a_concept_that_is_gone_stays_gone():
    document = store(ARTICLE)
    concept = add_node_synonyms(node("Holm oak"), ["ilex"])
    removal = edit_document(document, "remove", HOLM)
    concept.delete()
    undo_edit(document, removal.pk)
    assert not node("Holm oak").links.exists()


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize("removed", [(2, 3), (4, 3)])
def test_removed_neighbours_come_back_in_either_order(removed, order):
    xml = "<p>w<a/>x<b/>y<c/>z</p>"
    document = store(xml)
    edits = [edit_document(document, "remove", element) for element in removed]
    for index in order:
        undo_edit(document, edits[index].pk)
    assert body(document) == xml


def test_an_undo_is_refused_while_a_later_edit_builds_on_it():
    document = store(ARTICLE)
    first = edit_document(document, "append", BODY, "<p>new</p>")
    second = edit_document(document, "append", first.element, "<b>newer</b>")
    with pytest.raises(ConflictError, match="later edit"):
        undo_edit(document, first.pk)
    undo_edit(document, second.pk)
    undo_edit(document, first.pk)
    assert body(document) == ARTICLE
    with pytest.raises(ConflictError, match="already"):
        undo_edit(document, first.pk)


def test_an_undo_is_refused_where_its_namespaces_have_changed():
    document = store('<r xmlns:x="urn:x"><x:a/><b/></r>')
    removal = edit_document(document, "remove", 2)
    edit_document(document, "replace", 1, "<r><b/></r>")
    with pytest.raises(ConflictError):
        undo_edit(document, removal.pk)


def test_an_import_ends_what_can_be_undone():
    document = store(ARTICLE)
    old = edit_document(document, "remove", HOLM)
    document = store(ARTICLE.replace("Old", "Young"))
    new = edit_document(document, "remove", OAKS)
    with pytest.raises(ConflictError, match="imported again"):
        undo_edit(document, old.pk)
    undo_edit(document, new.pk)
    delete_document(document)
    assert check_store() == []
