import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from core.errors import InputError
from documents.editing.corrections import corrected_xml
from tests.support import exported, find, store


@pytest.mark.parametrize(
    ("before", "typed", "after"),
    [
        ("Teh <i>oak</i>\n   stands", "The oak stands", "The <i>oak</i>\n   stands"),
        ("an <i>oka</i>.", "an oak.", "an <i>oak</i>."),
        ("an <i>oak</i> too", "an oaks too", "an <i>oaks</i> too"),
        ("an <i>ak</i> too", "an oak too", "an <i>oak</i> too"),
        ("an <i>oak</i> too", "an oak, too", "an <i>oak</i>, too"),
        ("an <i>oak</i> too", "an old oak too", "an old <i>oak</i> too"),
        ("<b>oak</b>", "(oak)", "(<b>oak</b>)"),
        ("H<sub>2</sub>O", "N3S", "N<sub>3</sub>S"),
        ('a<x n="1"/><!-- c --> &amp; b', "a & <b>", 'a<x n="1"/><!-- c --> &amp; &lt;b&gt;'),
        ("<b>천싯</b>은\u00a0병", "천식은\u00a0병", "<b>천식</b>은\u00a0병"),
    ],
)
def test_a_correction_falls_where_it_was_made(before, typed, after):
    assert corrected_xml(f"<p>{before}</p>", typed) == f"<p>{after}</p>"


TEXT = st.text("ab ,\n", max_size=6)


@given(st.lists(TEXT, min_size=5, max_size=5), st.text("abc &<,", max_size=20))
def test_the_text_becomes_what_was_typed_and_the_markup_stays(texts, typed):
    xml = '<p>{}<i n="1">a{}<b>{}</b></i>{}<br/>{}</p>'.format(*texts)
    root = etree.fromstring(corrected_xml(xml, typed))
    assert "".join(root.itertext()).split() == typed.split()
    assert [(one.tag, one.get("n")) for one in root.iter("i", "b", "br")] == [
        ("i", "1"),
        ("b", None),
        ("br", None),
    ]


@pytest.mark.parametrize(
    ("xml", "typed"), [("<p/>", "a"), ("<p>a</p>", "\0"), ("<p>a</p>", "a" * 30_000)], ids=len
)
def test_what_cannot_be_corrected_is_refused(xml, typed):
    with pytest.raises(InputError):
        corrected_xml(xml, typed)


def test_a_correction_by_command_is_searchable_and_can_be_undone(db):
    document = store(xml := '<doc xmlns="urn:a"><p>an <i>oka</i><b>!</b></p></doc>')
    call_command("edit_document", document.name, "replace", 2, text="an oak")
    assert "<p>an <i>oak</i><b/></p>" in exported(document)
    assert find("oak")["count"] == 1
    call_command("edit_document", document.name, "undo", document.edits.get().pk)
    assert xml in exported(document)
