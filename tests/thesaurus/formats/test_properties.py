"""Generated thesauri come back from each format, and damaged files only ever raise InputError."""

import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import RdfFormat, parse

from core.errors import InputError
from tests.thesaurus.formats import test_keepers_formats as keepers
from tests.thesaurus.formats import test_other_formats as other
from tests.thesaurus.formats import test_skos as skos
from tests.thesaurus.formats.helpers import PREFIXES, exported
from tests.thesaurus.formats.test_tables import LAYOUTS
from thesaurus.exchange.exporter import EXPORT_FORMATS
from thesaurus.formats.rdf import write_graph
from thesaurus.formats.rules import tidy
from thesaurus.formats.skos_writer import skos_triples
from thesaurus.formats.solr import write_solr
from thesaurus.formats.table_writer import write_csv
from thesaurus.formats.vocabulary import (
    NOTE_KINDS,
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    note_text,
    term_text,
)
from thesaurus.models import Thesaurus

PIECES = [*"aB1폐é ,;|\\#=>'\"@+-<&()\n\t", "=>", "term", "urn:x:0"]
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=5).map("".join)
languages = st.sampled_from(["", "en", "ko", "en-gb"])
directions = st.sampled_from([(True, True), (True, True), (True, False), (False, True)])


@st.composite
def vocabularies(draw, one_way=True):
    uris = [f"urn:x:{n}" for n in range(draw(st.integers(1, 4)))]
    others = st.lists(st.sampled_from(uris), max_size=2)
    term = st.builds(
        lambda text, language, kind, flags: TermEntry(text, language, kind, *flags),
        texts.map(term_text).filter(bool),
        languages,
        st.sampled_from(["preferred", "synonym", "hidden"]),
        directions if one_way else st.just(()),
    )
    note = st.builds(NoteEntry, st.sampled_from(NOTE_KINDS[:2]), languages, texts.map(note_text))
    vocabulary = Vocabulary()
    for uri in uris:
        terms, notes = draw(st.lists(term, max_size=4)), draw(st.lists(note, max_size=3))
        entry = vocabulary.concepts[uri] = Entry(uri, terms, notes, draw(others), draw(others))
        entry.is_deprecated = draw(st.integers(0, 4)) == 4
        entry.replaced_by = draw(st.sampled_from(["", *uris])) if entry.is_deprecated else ""
    tidy(vocabulary)
    return vocabulary


def modelled(vocabulary):
    return {
        uri: (
            *map(set, (entry.terms, entry.notes, entry.broader, entry.related)),
            entry.is_deprecated,
            entry.replaced_by,
        )
        for uri, entry in vocabulary.concepts.items()
    }


@given(vocabulary=vocabularies())
def test_csv_comes_back(read, vocabulary):
    assert modelled(read(b"".join(write_csv(vocabulary)))) == modelled(vocabulary)


@pytest.mark.parametrize("syntax", [RdfFormat.TURTLE, RdfFormat.RDF_XML], ids=str)
@given(vocabulary=vocabularies(one_way=False))
def test_skos_comes_back(read, syntax, vocabulary):
    assert modelled(read(write_graph(skos_triples(vocabulary), syntax))) == modelled(vocabulary)


@given(vocabulary=vocabularies())
def test_a_workbook_comes_back(read, vocabulary):
    assert modelled(read(b"".join(EXPORT_FORMATS["xlsx"].write(vocabulary)))) == modelled(
        vocabulary
    )


@given(vocabulary=vocabularies(one_way=False))
def test_zthes_comes_back(read, vocabulary):
    assert modelled(read(b"".join(EXPORT_FORMATS["zthes"].write(vocabulary)))) == modelled(
        vocabulary
    )


@given(vocabulary=vocabularies())
def test_tagged_text_comes_back_but_for_line_breaks(read, vocabulary):
    found = read(b"".join(EXPORT_FORMATS["tagged"].write(vocabulary)))
    for entry in vocabulary.concepts.values():
        entry.notes = [
            note._replace(text=re.sub(r"\s*\n\s*", " ", note.text)) for note in entry.notes
        ]
    assert modelled(found) == modelled(vocabulary)


@given(vocabulary=vocabularies())
def test_solr_rules_come_back(read, vocabulary):
    def rules(entries):
        sides = [
            tuple(frozenset(term.text for term in entry.terms if term[flag]) for flag in (3, 4))
            for entry in entries
            if not entry.is_deprecated
        ]
        return set(filter(all, sides))

    entries = [*vocabulary.concepts.values(), Entry("urn:y", [TermEntry("one")])]
    assert rules(read("".join(write_solr(entries))).concepts.values()) == rules(entries)


SAMPLES = {
    "turtle": PREFIXES + skos.RICH,
    "rdfxml": skos.RDF_XML.format(encoding="UTF-8", more=""),
    "jsonld": skos.in_syntax(RdfFormat.JSON_LD).decode(),
    "solr": other.SOLR,
    "plos": other.PLOS,
    "mesh": f"<Set>{other.descriptor('D1', 'Lung', 'A1')}</Set>",
    "wordnet": other.WORDNET["data.noun"],
    **{name: LAYOUTS[name] for name in ("codes", "use", "relations", "levels")},
    **keepers.TEXTS,
    **keepers.OTHERS,
    **keepers.BINARY,
    "annif": "<urn:x:1>\tBoats\n<urn:x:2>\tFerries\t387.6",
    "owl": keepers.OWL,
}
NOISE = [b"", b"\0", b"\xff", b"\\u0000", b"&#0;", b"9" * 30, *map(str.encode, PIECES)]
damage = st.tuples(st.integers(0, 2000), st.integers(0, 8), st.sampled_from(NOISE))


@given(
    name=st.sampled_from(list(SAMPLES)),
    edits=st.lists(damage, min_size=1, max_size=3),
    repair=st.booleans(),
)
def test_a_damaged_file_is_refused_or_imports_and_exports(load, name, edits, repair):
    data = bytearray(keepers.BINARY.get(name) or SAMPLES[name].encode())
    for place, length, noise in edits:
        start = place % (len(data) + 1)
        data[start : start + length] = noise
    thesaurus = None
    with suppress(InputError):
        thesaurus = load(bytes(data), repair=repair, format="owl" * (name == "owl")).thesaurus
    assert Thesaurus.objects.count() == bool(thesaurus)
    if thesaurus:
        for format in EXPORT_FORMATS:
            try:
                file = exported(thesaurus, format)
            except InputError as error:
                assert "RDF/XML cannot hold" in error.cause
                continue
            if format == "rdfxml":
                assert list(parse(file, RdfFormat.RDF_XML))
            elif format in ("turtle", "csv", "xlsx", "tagged", "zthes"):
                assert load(file, format, dry_run=True).concepts == thesaurus.concepts.count()
        thesaurus.delete()
