import json

import pytest
from pyoxigraph import RdfFormat, parse, serialize

from core.errors import InputError, LimitError
from documents.access.rules import Access
from tests.thesaurus.formats.helpers import PREFIXES, exported, pairs, statements, terms, warnings
from thesaurus.curation.concepts import ConceptEdit, delete_concept, edit_concept, save_term
from thesaurus.curation.hierarchy import move_concept
from thesaurus.curation.parts import Entry
from thesaurus.exchange.exporter import export_concept
from thesaurus.models import Concept, Term

SYNTAXES = {"turtle": RdfFormat.TURTLE, "rdfxml": RdfFormat.RDF_XML}
PLAIN = """
:organ a skos:Concept; skos:prefLabel "organ"@en.
:lung a skos:Concept; skos:prefLabel "lung"@en; skos:altLabel "폐"@ko; skos:broader :organ.
"""
RICH = r"""
:scheme a skos:ConceptScheme; dct:title "Anatomy"@en; skos:hasTopConcept :organ, :bone.
:group a skos:Collection; skos:prefLabel "Chest"@en; skos:member :lung, :bone.
:order a skos:OrderedCollection; skos:memberList (:lung :organ).
:organ a skos:Concept; skos:prefLabel "organ"@en-GB, "viscus"@en-GB; skos:topConceptOf :scheme;
  skos:altLabel "organ"@en-GB, " body  part "@en, "part"^^xsd:token, ""; skos:related :organ.
:bone a skos:Concept, :Tissue; skos:prefLabel "bone"; skos:topConceptOf :scheme; :near :lung.
:lung a skos:Concept; skos:broader :organ, <http://elsewhere.example/chest>;
  xl:prefLabel :lung-label; xl:altLabel [ xl:literalForm "pulmo"@la; dct:source [ :page 7 ] ];
  skos:prefLabel "lung"@en; rdfs:label "lung"@en; skos:notation "007"^^:code, "A.1";
  skos:scopeNote "One."@en, "Two\r\nlines "@en, "Two\nlines"@en;
  skos:definition [ rdf:value "Breathes."@en; dct:created "2001-02-03"^^xsd:date ];
  skos:exactMatch <http://elsewhere.example/lung>; :weight 1.50; :by _:someone.
:lung-label a xl:Label; xl:literalForm "lung"@en; dct:modified "2002".
:lights a skos:Concept; rdfs:label "lights"; owl:deprecated "true"; dct:isReplacedBy :lung;
  :by _:someone.
_:someone :name "A. <Maker> & Co".
"""
RDF_XML = """<?xml version="1.0" encoding="{encoding}"?>
<!DOCTYPE rdf:RDF [<!ENTITY skos "http://www.w3.org/2004/02/skos/core#">]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&skos;"
    xml:base="http://example.org/" xml:lang="en">
  <Concept rdf:about="organ"><prefLabel>organ</prefLabel>
    <narrower><Concept rdf:about="lung">
      <prefLabel>lung</prefLabel><altLabel xml:lang="ko">폐</altLabel>
    </Concept></narrower>
  </Concept>
  {more}
</rdf:RDF>"""


def in_syntax(syntax):
    return serialize(parse(PREFIXES + PLAIN, RdfFormat.TURTLE), format=syntax)


@pytest.mark.parametrize(
    "content",
    [
        in_syntax(RdfFormat.N_TRIPLES),
        in_syntax(RdfFormat.JSON_LD),
        in_syntax(RdfFormat.RDF_XML),
        ("# A comment, first\n" + PREFIXES + PLAIN).encode("utf-16"),
        RDF_XML.format(encoding="EUC-KR", more="").encode("euc-kr"),
        RDF_XML.format(encoding="UTF-16", more="").encode("utf-16"),
        PREFIXES + ':organ skos:narrower :lung. :lung skos:altLabel "폐"@ko. '
        ':lung skos:prefLabel "lung"@en. :organ skos:prefLabel "organ"@en.',
        PREFIXES + ':organ xl:prefLabel [xl:literalForm "organ"@en]. :lung skos:broader :organ; '
        'xl:prefLabel :a; xl:altLabel :b. :a xl:literalForm "lung"@en. :b xl:literalForm "폐"@ko.',
    ],
    ids=["n-triples", "json-ld", "rdf/xml", "utf-16", "euc-kr", "utf-16 xml", "untyped", "xl"],
)
def test_every_way_of_saying_it_gives_the_same_concepts(read, content):
    found, plain = read(content), read(PREFIXES + PLAIN)
    assert terms(found) == {"organ": [], "lung": ["폐"]}
    assert pairs(found) == {("lung", "organ")}
    assert all(found.concepts[uri].terms == entry.terms for uri, entry in plain.concepts.items())


def test_related_holds_both_ways_and_languages_are_kept(read):
    found = read(
        PREFIXES + ':a skos:prefLabel "a"@en-GB; skos:related :b. '
        ':b skos:prefLabel "b"; skos:altLabel "나"@ko.'
    )
    assert pairs(found, "related") == {("a", "b"), ("b", "a")}
    languages = [term.language for entry in found.concepts.values() for term in entry.terms]
    assert languages == ["en-gb", "", "ko"]


def test_blank_concepts_get_the_same_uri_each_time(read):
    text = PREFIXES + '[] skos:prefLabel "a"; skos:narrower [skos:prefLabel "b"].'
    assert pairs(read(text)) == {("b", "a")}
    assert read(text).concepts == read(text).concepts


def test_flaws_are_named(read):
    found = read(PREFIXES + RICH)
    assert set(terms(found)) == {"organ", "bone", "lung", "lights"}
    assert (found.uri, found.title) == ("http://example.org/scheme", "Anatomy")
    assert found.concepts["http://example.org/lights"].replaced_by == "http://example.org/lung"
    for part in "became synonyms: viscus", "itself are not used: organ", "example/chest":
        assert part in warnings(found)


def test_a_cycle_that_no_top_concept_reaches_is_named_and_every_export_ends(load):
    report = load(
        PREFIXES + PLAIN + ':a skos:prefLabel "hen"; skos:broader :b. '
        ':b skos:prefLabel "egg"; skos:broader :a.'
    )
    assert report.warnings == ["Broader concepts form a cycle: hen → egg → hen"]
    for format in "turtle", "csv", "dodi":
        assert b"egg" in exported(report.thesaurus, format)


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (PREFIXES + ':Lung a owl:Class; skos:prefLabel "lung".', "OWL", None),
        ('<Ontology xmlns="http://www.w3.org/2002/07/owl#"><Class/></Ontology>', "OWL", None),
        (PREFIXES + ":a :b :c.", "no SKOS concept", None),
        (PREFIXES + ':a skos:prefLabel "a".\n:b nope:c "d".', "nope", 10),
        (RDF_XML.format(encoding="UTF-8", more="<Concept>&lost;</Concept>"), "lost", 10),
        (RDF_XML.format(encoding="UTF-8", more='<Concept rdf:about="a b"/>'), "repair", 10),
        (json.dumps({"@context": "http://127.0.0.1:9/c", "@id": "a:b"}), "never fetched", None),
    ],
)
def test_refusals_give_the_cause(read, content, cause, line):
    with pytest.raises(InputError, match=cause) as refusal:
        read(content)
    assert refusal.value.file == "sample"
    assert line in (None, refusal.value.line)


def test_an_entity_never_reads_a_file_outside(tmp_path_factory, read):
    secret = tmp_path_factory.mktemp("outside") / "secret"
    secret.write_text("secret")
    xml = RDF_XML.format(encoding="UTF-8", more="<Concept><prefLabel>&s;</prefLabel></Concept>")
    with pytest.raises(InputError, match=r"&s;|“s”"):
        read(xml.replace("[<!", f'[<!ENTITY s SYSTEM "{secret.as_uri()}"><!'))


def test_repair_escapes_a_space_in_a_uri(read):
    found = read(PREFIXES + '<http://example.org/a b> skos:prefLabel "a".', repair=True)
    assert list(found.concepts) == ["http://example.org/a%20b"]
    assert "http://example.org/a b" in warnings(found)


@pytest.mark.parametrize("format", SYNTAXES)
def test_export_and_import_lose_no_statement(load, format):
    original = statements(PREFIXES + RICH, RdfFormat.TURTLE)
    first = exported(load(PREFIXES + RICH).thesaurus, format)
    second = exported(load(first, "again").thesaurus, format)
    assert original - statements(first, SYNTAXES[format]) == set()
    assert statements(first, SYNTAXES[format]) == statements(second, SYNTAXES[format])


def test_control_characters_survive_in_turtle_and_leave_rdfxml_well_formed(load):
    text = PREFIXES + r':a skos:prefLabel "a\u0000b"; :p "\u0001".'
    thesaurus = load(text).thesaurus
    assert Term.objects.get().text == "a b"
    turtle = statements(exported(thesaurus, "turtle"), RdfFormat.TURTLE)
    assert statements(text, RdfFormat.TURTLE) <= turtle
    assert load(exported(thesaurus, "rdfxml"), "again").concepts == 1


def test_names_that_xml_cannot_spell(load):
    typed = PREFIXES + PLAIN + ":source a <http://example.org/12>."
    xml = exported(load(typed).thesaurus, "rdfxml")
    assert statements(typed, RdfFormat.TURTLE) <= statements(xml, RdfFormat.RDF_XML)
    with pytest.raises(InputError, match=r"example\.org/12> ?\. Export Turtle"):
        exported(load(PREFIXES + PLAIN + ':lung :12 "a".').thesaurus, "rdfxml")


@pytest.mark.parametrize(
    "content",
    [
        '{"a:b":' * 20000 + "1" + "}" * 20000,
        '{"a:b":' * 200 + "1" + "}" * 200,
        json.dumps({"@context": {f"t{n}": f"t{n + 1}:x" for n in range(20000)}}),
        PREFIXES + ":a :b " + "<<( :a :b " * 50000 + "1" + " )>>" * 50000 + ".",
    ],
    ids=["very deep", "deep", "chained context", "triple terms"],
)
def test_nesting_that_would_end_the_process_is_refused(read, content):
    with pytest.raises(LimitError):
        read(content)


def test_curation_leaves_nothing_stale_in_the_export(load):
    thesaurus = load(PREFIXES + RICH).thesaurus
    lung, organ, bone = (Concept.objects.get(label=name) for name in ("lung", "organ", "bone"))
    save_term(None, lung, Entry("bellows", "en", "preferred", lung.terms.get(text="lung").pk))
    save_term(None, lung, Entry("", id=lung.terms.get(text="pulmo").pk))
    edit_concept(None, lung, ConceptEdit(notes=[Entry("", id=lung.notes.get(text="Breathes.").pk)]))
    move_concept(None, organ, bone)
    turtle = exported(thesaurus, "turtle").decode()
    for gone in '"lung"', "lung-label", "pulmo", "page", "Breathes", "2001-02-03":
        assert gone not in turtle
    assert '"bellows"@en' in turtle
    assert turtle.count("topConceptOf") == 1
    delete_concept(None, bone)
    assert b"example.org/bone" not in exported(thesaurus, "turtle")


def test_a_label_resource_follows_its_term_to_another_kind(load):
    thesaurus = load(PREFIXES + RICH).thesaurus
    lung = Concept.objects.get(label="lung")
    pulmo = lung.terms.get(text="pulmo")
    save_term(None, lung, Entry("pulmo", "la", "hidden", pulmo.pk))
    turtle = exported(thesaurus, "turtle")
    assert b"skosxl:hiddenLabel" in turtle
    assert b"skosxl:altLabel" not in turtle


def test_one_concept_is_exported_with_its_parts(load):
    load(PREFIXES + RICH)
    found = {
        label: b"".join(
            export_concept(Concept.objects.get(label=label), "turtle", Access.everything())
        )
        for label in ("lung", "organ", "bone")
    }
    assert b"pulmo" in found["lung"]
    assert b"viscus" not in found["lung"]
    assert b"skos:narrower <http://example.org/lung>" in found["organ"]
    assert b"near> <http://example.org/lung>" in found["bone"]


@pytest.mark.parametrize(
    ("body", "uri", "language"),
    [
        ('<s:Concept rdf:about="1"><s:prefLabel xml:lang="">Boats</s:prefLabel>', "1", ""),
        ('<s:Concept rdf:ID="a" xml:base="x/y#z" s:prefLabel="Boats">', "x/y#a", "en"),
        (
            '<s:Concept about="1" xmlfoo="" s:prefLabel="Boats"><s:note rdf:parseType="Literal"/>',
            "1",
            "en",
        ),
        (
            '<s:Concept rdf:about="1"><s:prefLabel>B<!-- -->o<?a b?><![CDATA[ats]]></s:prefLabel>',
            "1",
            "en",
        ),
    ],
)
def test_rare_forms_of_rdf_xml(read, body, uri, language):
    found = read(
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xml:base="craft/"'
        f' xmlns:s="http://www.w3.org/2004/02/skos/core#" xml:lang="en">'
        f"{body}</s:Concept></rdf:RDF>"
    )
    [entry] = found.concepts.values()
    assert entry.uri == f"http://thesaurus.invalid/craft/{uri}"
    assert entry.terms[0][:2] == ("Boats", language)
