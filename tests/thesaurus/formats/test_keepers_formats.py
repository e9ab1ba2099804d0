"""One made-up thesaurus, as each kind of keeper has it."""

import io
import zipfile

import pytest
import xlwt
from pymarc import parse_xml_to_array

from core import limits
from core.errors import InputError, LimitError
from tests.thesaurus.formats.helpers import PREFIXES, pairs, terms, warnings
from thesaurus.formats.collections import collection_labels
from thesaurus.formats.identifiers import identifiers_of, replacements_of


def zthes(key, name, kind, *relations):
    inner = "".join(
        f"<relation><relationType>{it[:-1]}</relationType><termId>{it[-1]}</termId></relation>"
        for it in relations
    )
    return (
        f"<term><termId>{key}</termId><termName>{name}</termName>"
        f"<termType>{kind}</termType>{inner}</term>"
    )


def marc(number, *fields):
    inner = "".join(
        f'<datafield tag="{tag}" ind1=" " ind2=" ">'
        + "".join(f'<subfield code="{part[0]}">{part[1:]}</subfield>' for part in parts)
        + "</datafield>"
        for tag, *parts in (field.split("$") for field in fields)
    )
    leader = "<leader>00000nz  a2200000n  4500</leader>"
    return f'<record>{leader}<controlfield tag="001">{number}</controlfield>{inner}</record>'


TEXTS = {
    "printed": "Boats\n  UF Vessels\n     Small craft\n  SN With sails,\n     see also oars.\n"
    "  NT1 Canoës\n    NT2 Kayaks\n\nVessels\n  USE Boats\n",
    "multites": "Boats\nUF: Vessels\nUF: Small craft\nNT: Canoës\n\nKayaks\nBT: Canoës\n"
    "TT: Boats\n",
    "french": "Boats\n\tEP : Vessels\n\tTS : Canoës\nKayaks\n\tTG : Canoës\nSmall craft\n"
    "\tEM : Boats\n",
    "german": "Boats\n BF Vessels\n UB Canoës\nKayaks\n OB Canoës\nSmall craft\n BS Boats\n",
    "spanish": "Boats\n\tUP\tVessels\n\t\tSmall craft\n\tTE\tCanoës\nKayaks\n\tTG\tCanoës\n",
    "korean": "Boats\n  비우선어 Vessels\n  하위어 Canoës\nKayaks\n  상위어 Canoës\n"
    "Small craft\n  우선어 Boats",
    "dump": "BEGIN_REL THES_NAME=X\nLT = Boats\nUF = Vessels\nUF = Small cr+\naft\nNT = Canoës\n"
    "LT = Canoës\nNT = Kayaks\nLT = Vessels\nEND_REL\n",
    "indented": "Boats\n\t=Vessels\n\t=Small craft\n\tCanoës\n\t\tKayaks\n",
    "indented with tags": "Boats\n  UF Vessels\n  UF Small craft\n  Canoës\n    Kayaks\n",
    "obo": '[Term]\nid: C:1\nname: Boats\nsynonym: "Vessels" EXACT []\n'
    'synonym: "Small\\Wcraft" BROAD\n'
    '[Term]\nid: C:2\nname: Canoës ! so\nis_a: C:1 {a="b"} ! Boats\n'
    "[Term]\nid: C:3\nname: Kayaks\nrelationship: part_of C:2\n[Typedef]\nid: part_of\n"
    "name: part\n",
    "rows under a term": "Boats,\nUF,Vessels\n,Small craft\nNT,Canoës\nKayaks,\nBT,Canoës\n",
    "rows beside a term": "A\nBoats,UF,Vessels,x\n,,Small craft\n,NT,Canoës\nKayaks,BT,Canoës\n",
    "headed rows": "term,relation,target\nBoats,NT,Canoës\n,UF,Vessels\n,UF,Small craft\n"
    "Kayaks,BT,Canoës",
    "french table": "Terme;Employé pour;Terme générique\nBoats;Vessels|Small craft;\n"
    "Canoës;;Boats\nKayaks;;Canoës",
    "spanish table": "término,sinónimos,TG\nBoats,Vessels|Small craft,\nCanoës,,Boats\n"
    "Kayaks,,Canoës",
}
OTHERS = {
    "opentheso": "URI,rdf:type,skos:prefLabel@fr,skos:altLabel@fr,skos:broader,skos:member\n"
    "urn:x:1,skos:Concept,Boats,Vessels##Small craft,,urn:x:g\n"
    "urn:x:2,skos:Concept,Canoës,,urn:x:1\n"
    "urn:x:3,skos:Concept,Kayaks,,urn:x:2\nurn:x:g,skos:Collection,Large,,,urn:x:2\n",
    "skos play": "ConceptScheme URI,ex:all\nPREFIX,ex,http://example.org/\n"
    'URI,skos:prefLabel@en,"skos:altLabel@en(separator=""/"")",skos:narrower\n'
    "ex:1,Boats,Vessels/Small craft,ex:2\nex:2,Canoës,,http://example.org/3\nex:3,Kayaks\n",
    "zthes": "<Zthes>"
    + zthes(1, "Boats", "PT", "UF4", "NT2")
    + zthes(2, "Canoës", "PT")
    + zthes(3, "Kayaks", "PT", "BT2")
    + zthes(4, "Vessels", "ND")
    + zthes(5, "Small craft", "ND", "USE1")
    + "</Zthes>",
    "marc": '<collection xmlns="http://www.loc.gov/MARC21/slim">'
    + marc(1, "150$aBoats", "450$aVessels", "450$wnnna$aSmall craft", "550$wh$aCanoës")
    + marc(2, "150$aCanoës")
    + marc(3, "150$aKayaks", "550$wg$aOld name$0(X)2")
    + "</collection>",
    "tbx": '<martif><text><body><termEntry id="a"><langSet xml:lang="en"><tig>'
    "<term>Vessels</term></tig>"
    '<ntig><termGrp><term>Boats</term><termNote type="administrativeStatus">preferredTerm-admn-sts'
    "</termNote></termGrp></ntig><tig><term>Small craft</term></tig></langSet></termEntry>"
    '<termEntry id="b"><descrip type="broaderConceptGeneric" target="a"/><descrip target="c" '
    'type="subordinateConceptPartitive"/><langSet><tig><term>Canoës</term></tig></langSet>'
    "</termEntry>"
    '<termEntry id="c"><langSet><tig><term>Kayaks</term></tig></langSet></termEntry></body>'
    "</text></martif>",
    "tei": "<TEI><taxonomy><category><catDesc><term>Boats</term>, <term>Vessels</term></catDesc>"
    "<catDesc>Small craft</catDesc><category n='1.1'><gloss>Canoës</gloss><desc>Paddled.</desc>"
    "<category xml:id='k'><catDesc>Kayaks</catDesc></category></category></category></taxonomy>"
    "</TEI>",
}
OWL = (
    PREFIXES + ':b a owl:Class; rdfs:label "Boats"; skos:altLabel "Vessels", "Small craft".'
    ':c rdfs:label "Canoës"; rdfs:subClassOf :b, owl:Thing, [ a owl:Restriction ].'
    ':k a owl:Class; rdfs:label "Kayaks"; rdfs:subClassOf :c. '
    ':p a owl:ObjectProperty; rdfs:label "p".'
)
ROWS = [
    ["term", "UF", "UF", "BT"],
    ["Boats", "Vessels", "Small craft"],
    ["Canoës", "", "", "Boats"],
    ["Kayaks", "", "", "Canoës"],
]


def ods(rows, more=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def xls(rows):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("A")
    for number, row in enumerate(rows):
        for place, text in enumerate(row):
            sheet.write(number, place, text)
    workbook.save(content := io.BytesIO())
    return content.getvalue()


BINARY = {
    "xls": xls(ROWS),
    "ods": ods(ROWS),
    "iso 2709": b"".join(it.as_marc() for it in parse_xml_to_array(io.StringIO(OTHERS["marc"]))),
}


def check(found, case=str):
    assert {name: set(rest) for name, rest in terms(found).items()} == {
        case("Boats"): {case("Vessels"), case("Small craft")},
        case("Canoës"): set(),
        case("Kayaks"): set(),
    }
    assert pairs(found) == {(case("Canoës"), case("Boats")), (case("Kayaks"), case("Canoës"))}


@pytest.mark.parametrize("name", [*TEXTS, *OTHERS, *BINARY])
def test_each_gives_the_same_thesaurus_whatever_its_name(read, name):
    check(read((TEXTS | OTHERS | BINARY)[name]))


@pytest.mark.parametrize("name", TEXTS)
def test_encoding_line_ends_and_case_do_not_matter(read, name):
    text = TEXTS[name]
    check(read(text.replace("\n", "\r\n").encode("utf-16")))
    check(read(text.upper()), str.upper)
    if name != "obo":  # Its escapes have a case.
        check(read(text.lower()), str.lower)


def test_owl_is_read_only_when_asked_for(read):
    with pytest.raises(InputError, match="--format owl"):
        read(OWL)
    check(read(OWL, format="owl"))
    label = (
        '<AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/>'
        "<IRI>#{0}</IRI><Literal>{0}</Literal></AnnotationAssertion>"
    )
    axioms = (
        '<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="http://example.org/o">'
        '<Declaration><Class IRI="#Boats"/></Declaration>'
        '<SubClassOf><Class IRI="#Canoes"/><Class IRI="#Boats"/></SubClassOf>'
        f"{label.format('Boats')}{label.format('Canoes')}</Ontology>"
    )
    assert pairs(read(axioms, format="owl")) == {("Canoes", "Boats")}


def test_terms_that_start_like_tags_and_tags_that_are_unknown(read):
    found = read(
        "Use of force\n  RT NT Wales\n  XY odd\n  FRE: Recours\nNT Wales\n  SN One\n     two."
    )
    assert terms(found) == {"Use of force": ["Recours"], "NT Wales": []}
    assert [it.notes[0].text for it in found.concepts.values()] == ["XY: odd", "One two."]
    assert "kept as notes: XY" in warnings(found)


@pytest.mark.parametrize("mark", "\t,;")
def test_annif(read, mark):
    found = read(f'<urn:x:1>{mark}"Boats, small"\n<urn:x:2>{mark}Ferries{mark}387.6', "a.tsv")
    assert terms(found) == {"Boats, small": [], "Ferries": []}
    assert list(identifiers_of(found.concepts["urn:x:2"].statements)) == [("notation", "387.6")]


def test_solr_weights_are_no_part_of_a_term(read):
    found = read("boat, vessel|0.8, a\\|1, b|c")
    assert terms(found) == {"boat": ["vessel", "a|1", "b|c"]}
    assert "Weights" in warnings(found)


@pytest.mark.parametrize(
    ("text", "layout", "expected"),
    [
        ("Canoes,Boats\nFerries,Boats\nKayaks,Canoes", "parents", ("Kayaks", "Canoes")),
        ("Boats,Canoes\nBoats,Ferries\nBoats,Rafts", "levels", ("Rafts", "Boats")),
        ("A1,Boats,\nA2,Canoes,A1", "codes", ("Canoes", "Boats")),
    ],
)
def test_a_table_that_fits_two_layouts_is_put_to_the_user(read, text, layout, expected):
    with pytest.raises(InputError, match=f"one of: synonyms, {layout}"):
        read(text, "a.csv")
    assert expected in pairs(read(text, "a.csv", layout=layout))


def test_a_guess_is_reported_with_three_samples(read):
    found = read("Boats,,\n,Canoes,\n,,Kayaks\n,Ferries,\n,Rafts,")
    assert warnings(found).endswith(
        "“levels” was guessed, as in (3): “Canoes” (broader: Boats); “Kayaks” (broader: Canoes); "
        "“Ferries” (broader: Boats)"
    )
    with pytest.raises(InputError, match="more than one format"):
        read("Boats, small\n  Canoes, open\n  Ferries")


def test_collections_and_several_replacements(read):
    found = read(OTHERS["opentheso"])
    assert collection_labels(found.statements) == {"urn:x:g": [("Large", "fr")]}
    members = [
        uri
        for uri, it in found.concepts.items()
        if ("collection", "urn:x:g") in identifiers_of(it.statements)
    ]
    assert members == ["urn:x:1", "urn:x:2"]
    found = read("term,replaced by\nCraft,Boats|Ships\nBoats\nShips")
    old, *new = found.concepts.values()
    assert replacements_of(old) == [entry.uri for entry in new]


def test_limits(read, monkeypatch):
    far = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
        "</table:table-row>"
    )
    with pytest.raises(InputError, match=r"limit|damaged|ended|cells"):
        read(ods(ROWS, far))
    with pytest.raises(LimitError, match="nested"):
        read("\n".join(" " * depth + f"term {depth}" for depth in range(limits.NESTING + 1)))
    monkeypatch.setattr(limits, "TABLE_BYTES", 50)
    for content in *BINARY.values(), TEXTS["obo"], TEXTS["printed"]:
        with pytest.raises(LimitError):
            read(content)
