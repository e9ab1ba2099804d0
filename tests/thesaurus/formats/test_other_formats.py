import gzip
import io
import tarfile
import zipfile

import pytest

from core.errors import InputError
from tests.thesaurus.formats.helpers import pairs, terms, warnings
from thesaurus.exchange.importer import import_thesaurus

SOLR = "# organs\nlung, pulmo\n\ntv, telly => television\nheart\\, left, C#, a \\=> b\n"
PLOS = """<list>
<TermInfo><T>Lung</T><BT>Organs</BT><Synonym>Pulmo</Synonym><SN>Both.</SN><OC>1</OC></TermInfo>
<TermInfo><T>Organs</T><NT>Lung</NT><RT>Body</RT></TermInfo>
</list>"""
WORDNET = {
    "data.noun": "  1 WordNet 9.1, a made-up sample\n"
    "00000010 03 n 01 organ 0 001 ~ 00000020 n 0000 | a part\n"
    "00000020 03 n 02 lung 0 air_bag 1 002 @ 00000010 n 0000 ! 00000010 n 0101 | breathes\n",
    "data.adj": "  1 WordNet 9.1, a made-up sample\n"
    "00000010 00 a 01 airy(p) 0 001 & 00000030 a 0000 | light\n"
    "00000030 00 s 01 breezy 0 000 | windy\n",
}


def descriptor(code, name, number, more=""):
    return f"""<DescriptorRecord><DescriptorUI>{code}</DescriptorUI>
      <DescriptorName><String>{name}</String></DescriptorName>{more}
      <TreeNumberList><TreeNumber>{number}</TreeNumber></TreeNumberList>
      <ConceptList><Concept><ScopeNote>{"Long. " * 20}</ScopeNote><TermList>
        <Term><String>{name}</String></Term><Term><String>{name} tissue</String></Term>
        <Term IsPermutedTermYN="Y"><String>tissue, {name}</String></Term>
      </TermList></Concept></ConceptList></DescriptorRecord>"""


def test_solr_rules(read):
    found = read(SOLR)
    assert terms(found) == {
        "lung": ["pulmo"],
        "television": ["tv", "telly"],
        "heart, left": ["C#", "a => b"],
    }
    one_way = list(found.concepts.values())[1]
    assert [term[3:] for term in one_way.terms] == [(False, True), (True, False), (True, False)]


def test_a_rule_that_looks_like_headings_stays_a_rule(read):
    assert terms(read("name, label\nlung, pulmo")) == {"name": ["label"], "lung": ["pulmo"]}


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        ("a, b\nc => d => e", "only one", 2),
        ("a, b\n\nc =>", "each side", 3),
        ("", "no concept", None),
        ("# nothing\n", "no concept", None),
        ("term,synonyms\n", "no concept", None),
        ("Dear all\nThe list follows soon.\nRegards", "not SKOS", None),
        ("<play><act/></play>", "<play>", 1),
        ("<!-- a -->\n<!ELEMENT a (b)>", "DTD", None),
        (PLOS.replace("Both", "Bo\x1cth"), "U\\+001C", 2),
        (WORDNET["data.noun"] + "00000030 03 n 02 cut", "synset", 4),
        (gzip.compress(SOLR.encode())[:-9], "cut short", None),
    ],
)
def test_refusals_give_the_cause_and_line(read, content, cause, line):
    with pytest.raises(InputError, match=cause) as refusal:
        read(content)
    assert (refusal.value.file, refusal.value.line) == ("sample", line)


def test_term_info(read):
    found = read(PLOS.replace("Both", "Bo\x1cth"), repair=True)
    assert terms(found) == {"Lung": ["Pulmo"], "Organs": [], "Body": []}
    assert pairs(found) == {("Lung", "Organs")}
    assert next(iter(found.concepts.values())).notes == [("scopeNote", "", "Both.")]
    for part in "U+001C", "not used: OC", "became concepts: Body":
        assert part in warnings(found)


def test_mesh(read):
    see = "<SeeRelatedList><a><DescriptorUI>D1</DescriptorUI></a></SeeRelatedList>"
    records = [descriptor("D2", "Lung", "A1.5"), descriptor("D1", "Organ", "A1")]
    records.append(descriptor("D3", "Air", "B1.7", see))
    found = read(f"<DescriptorRecordSet>{''.join(records)}</DescriptorRecordSet>")
    assert [term[:3] for term in found.concepts["http://id.nlm.nih.gov/mesh/D2"].terms] == [
        ("Lung", "en", "preferred"),
        ("Lung tissue", "en", "synonym"),
        ("tissue, Lung", "en", "hidden"),
    ]
    assert pairs(found) == {("Lung", "Organ")}
    assert ("Organ", "Air") in pairs(found, "related")
    assert "left out: B1" in warnings(found)


def test_a_file_read_in_several_steps_loses_no_record(read, monkeypatch):
    monkeypatch.setattr("thesaurus.formats.file._STEP_BYTES", 300)
    records = "".join(descriptor(f"D{n}", f"Name {n}", f"A{n}") for n in range(40))
    found = read(f"<DescriptorRecordSet>{records}</DescriptorRecordSet>")
    assert [len(entry.terms) for entry in found.concepts.values()] == [3] * 40


def test_wordnet_as_a_folder_and_as_an_archive(db, tmp_path, write, read):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for name, text in WORDNET.items():
            archive.add(write(text, name), f"dict/{name}")
    found = read(packed.getvalue())
    assert terms(found) == {"organ": [], "lung": ["air bag"], "airy": [], "breezy": []}
    assert pairs(found) == {("lung", "organ")}
    assert ("breezy", "airy") in pairs(found, "related")
    assert "antonym × 1" in warnings(found)
    report = import_thesaurus(tmp_path)
    assert (report.concepts, report.terms, report.relations) == (4, 5, 2)
    assert not report.thesaurus.expands_by_default


def test_a_zip_must_hold_one_thesaurus(read):
    def zipped(*names):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name in names:
                archive.writestr(name, SOLR)
        return packed.getvalue()

    assert len(read(zipped("a/list.txt", "README.txt")).concepts) == 3
    with pytest.raises(InputError, match="one thesaurus file"):
        read(zipped("one.txt", "two.txt"))
