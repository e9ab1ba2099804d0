"""Classifications in standard XML, and lists with notes. Every sample is made up."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from documents.classifications.importer import import_classification
from documents.classifications.options import ReadingOptions
from documents.classifications.reader import read_classification, read_xml_classification
from documents.models import OutlineNode

CLAML = """<ClaML version="2.0.0"><Title name="Craft"/>
<Class code="A2"><SuperClass code="A"/><Rubric kind="preferred"><Label>Ferries</Label></Rubric>
</Class><Class code="A"><SubClass code="A1"/><SubClass code="A2"/>
<Rubric kind="preferred"><Label>Boats</Label></Rubric>
<Rubric kind="exclusion"><Label>ships<Reference>B</Reference></Label></Rubric></Class>
<Class code="A1"><Rubric kind="preferred"><Label>Canoes</Label></Rubric></Class></ClaML>"""
DITA = """<subjectScheme><title>Craft</title>
<subjectdef keys="boats"><topicmeta><navtitle>Boats</navtitle></topicmeta>
<hasKind><subjectdef keys="Canoes"/></hasKind></subjectdef>
<subjectdef keyref="boats"><subjectdef keys="f" navtitle="Ferries"/></subjectdef>
<enumerationdef><attributedef name="product"/><subjectdef keyref="f"/></enumerationdef>
</subjectScheme>"""
ZTHES = """<Zthes><term><termId>2</termId><termName>Canoes</termName></term>
<term><termId>1</termId><termName>Boats</termName>
<relation><relationType>NT</relationType><termId>2</termId></relation></term>
<term><termId>3</termId><termName>Ferries</termName>
<relation><relationType>BT</relationType><termId>1</termId></relation></term>
<term><termId>4</termId><termName>Vessels</termName><termType>ND</termType>
<relation><relationType>USE</relationType><termId>1</termId></relation></term></Zthes>"""
BOATS = [("Boats", [("Canoes", []), ("Ferries", [])])]


def shape(entries):
    return [(entry.label, shape(entry.children)) for entry in entries]


@pytest.mark.parametrize(
    ("xml", "kept"),
    [(CLAML, {"exclusion": "ships B"}), (DITA, {}), (ZTHES, {"uf": "Vessels"})],
    ids=["claml", "dita", "zthes"],
)
def test_references_make_the_tree(saved, xml, kept):
    found = read_xml_classification(saved(xml), ReadingOptions())
    assert (shape(found.tops), found.tops[0].attributes) == (BOATS, kept)


def test_claml_is_imported_under_its_title(db, saved):
    import_classification(saved(CLAML).path)
    labels = OutlineNode.objects.order_by("lft").values_list("label", flat=True)
    assert list(labels) == ["Craft", "Boats", "Canoes", "Ferries"]


@given(st.sampled_from([CLAML, DITA, ZTHES]), st.data())
def test_a_changed_file_is_read_or_refused(saved, xml, data):
    pieces = xml.replace(">", '>"').split('"')
    one, other = (data.draw(st.sampled_from(pieces)) for _ in range(2))
    with suppress(InputError):
        found = read_xml_classification(saved(xml.replace(one or "A", other)), ReadingOptions())
        assert found is None or found.to_xml("title")


def test_notes_in_an_indented_list_are_no_entries(saved):
    text = (
        "Boats\n  Note: with or\n    without sails\n  Canoes\n"
        "    These are paddled by their crew.\n  Ferries\n  Excludes: rafts\n"
    )
    found = read_classification(saved(text, "a.txt"), ReadingOptions())
    assert shape(found.tops) == BOATS
    assert found.tops[0].attributes == {"note": "Note: with or without sails Excludes: rafts"}
    assert [warning[:7] for warning in found.warnings] == ["Line 2:", "Line 5:", "Line 7:"]


@pytest.mark.parametrize(
    ("text", "cause"), [("Boats\n  Canoes\n\tFerries", "mixed"), ("Boats\n\n  NT Canoes", "tagged")]
)
def test_indentation_that_is_no_certain_tree_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        read_classification(saved(text, "a.txt"), ReadingOptions())
