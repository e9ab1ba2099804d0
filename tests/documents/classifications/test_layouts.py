"""The samples here are made up."""

import contextlib
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from openpyxl.styles import Alignment

from core.errors import InputError, LimitError
from core.files.sources import open_source
from documents.classifications.options import ReadingOptions
from documents.classifications.reader import read_classification
from documents.classifications.registry import LAYOUTS
from documents.classifications.tree import level_tag

TREE = "Food(Fruit(Apple Pear) Bread) Drink(Tea)"
WORKED = "인체(내과(호흡기질환(기관지염 흉막염 천식) 소화기질환(위장(위하수증))) 외과(치질 타박상))"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("classifications")

    def read(content, name="sample.csv", **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with open_source(path) as source:
            return read_classification(source, ReadingOptions(**options))

    return read


def shape(entries, field="label"):
    return " ".join(
        getattr(entry, field) + (f"({shape(entry.children, field)})" if entry.children else "")
        for entry in entries
    )


SAMPLES = {
    "levels": [
        "Food/Food,Fruit/Food,Fruit,Apple/Food,Fruit,Pear/Food,Bread/Drink/Drink,Tea",
        "Food,Fruit,Apple/Food,Fruit,Pear/Food,Bread,/Drink,Tea,",
        "```csv/L3,L2,L1/Apple,Fruit,Food/Pear,Fruit,Food/,Bread,Food/,Tea,Drink/```",
        "Food,Fruit,Apple/,,Pear/,Bread,/Drink,Tea,",
        "Food,,/,Fruit,/,,Apple/,,Pear/,Bread,/Drink,,/,Tea,",
        "Aisle,Shelf,Ware/Food,Fruit,Apple/Food,Fruit,Pear/Food,Bread,/Drink,Tea,",
        "Goods/대분류,중분류,소분류,비고/Food,Fruit,Apple,x/,,Pear,/,Bread,,/Drink,Tea,,y",
        "id,Level 1,Level 2,Level 3,Owner/7,Food,Fruit,Apple,x/8,Food,Fruit,Pear,x"
        "/9,Food,Bread,,x/3,Drink,Tea,,y",
        "코드,항목명,코드,항목명,코드,항목명/A,Food,01,Fruit,011,Apple/,,,,012,Pear"
        "/,,02,Bread,,/B,Drink,03,Tea,,",
    ],
    "parent": [
        "id,parent_id,name/3,2,Apple/1,,Food/2,1,Fruit/4,2,Pear/5,1,Bread/6,NULL,Drink/7,6,Tea",
        "1,Food,0/2,Fruit,1/3,Apple,2/4,Pear,2/5,Bread,1/6,Drink,0/7,Tea,6",
        "id,name,parent/1,Food,/2,Fruit,1.0/3,Apple,2.0/4,Pear,2.0/5,Bread,1.0/6,Drink,/7,Tea,6.0",
        "Term,Broader/Food,/Fruit,Food/Apple,Fruit/Pear,Fruit/Bread,Food/Drink,/Tea,Drink",
        "parent,child/Food,Fruit/Fruit,Apple/Fruit,Pear/Food,Bread/Drink,Tea",
        "Food,/Fruit,Food/Apple,Fruit/Pear,Fruit/Bread,Food/Drink,/Tea,Drink",
        "코드,상위코드,분류명/fo,,Food/fr,fo,Fruit/ap,fr,Apple/pe,fr,Pear/br,fo,Bread"
        "/dr,,Drink/te,dr,Tea",
    ],
    "codes": [
        "code,name/01,Food/011,Fruit/0111,Apple/0112,Pear/012,Bread/02,Drink/021,Tea",
        "Schlüssel;Ware/1;Food/2;Drink/11;Fruit/12;Bread/21;Tea/111;Apple/112;Pear",
        "Food;A01/Fruit;A01.1/Apple;A01.1.5/Pear;A01.1.7/Bread;A01.2/Drink;B01/Tea;B01.3",
        "100,Food/110,Fruit/111,Apple/112,Pear/120,Bread/200,Drink/210,Tea",
        "31-33,Food/311,Fruit/3111,Apple/3112,Pear/332,Bread/42,Drink/421,Tea/Source: made up,",
        "A00-B99,Food/A00-A09,Fruit/A00,Apple/A01,Pear/B20,Bread/C00-C97,Drink/C01,Tea",
        "A,Food/01,Fruit/01.1,Apple/01.2,Pear/02,Bread/B,Drink/05,Tea",
        "01,Food/01-02,Fruit/01-02-01,Apple/01-02-02,Pear/01-03,Bread/02,Drink/02-05,Tea",
        "1. Food/1.1 Fruit/1.1.1 Apple/1.1.2 Pear/1.2 Bread/2. Drink/2.1 Tea",
    ],
    "depths": ["Level,Name/1,Food/2,Fruit/3,Apple/3,Pear/2,Bread/1,Drink/2,Tea"],
    "indented": [
        "Food/  Fruit/    Apple/    Pear/  Bread//Drink/  Tea",
        "Food/\tFruit/\t\tApple/        Pear/\tBread/Drink/\tTea",
        "# comment/- Food/  - Fruit/    * Apple/    * Pear/  - Bread/- Drink/  - Tea",
        "Food/├── Fruit/│   ├── Apple/│   └── Pear/└── Bread/Drink/└── Tea",
        "# Food/## Fruit/- Apple/- Pear/## Bread/# Drink/## Tea",
    ],
    "paths": [
        "Food > Fruit > Apple/Food>Fruit>Pear/Food > Bread/Food/Drink > Tea",
        "5 - Food/8 - Food > Fruit > Apple/9 - Food > Fruit > Pear"
        "/2 - Food > Bread/3 - Drink > Tea",
        "id,path/5,Food > Fruit > Apple/9,Food > Fruit > Pear/2,Food > Bread/3,Drink > Tea",
        "Food\\Fruit\\Apple/Food\\Fruit\\Pear/Food\\Bread/Drink\\Tea",
    ],
}


@pytest.mark.parametrize("name", ["sample.csv", "sample.txt"])
@pytest.mark.parametrize(
    ("layout", "lines"), [(layout, lines) for layout in SAMPLES for lines in SAMPLES[layout]]
)
def test_layouts_are_detected(read, layout, lines, name):
    text = lines.replace("/", "\r\n")
    detected = read(text, name)
    assert (detected.layout, shape(detected.tops)) == (layout, TREE)
    assert shape(read(text, name, layout=layout).tops) == TREE


@pytest.mark.parametrize("encoding", ["utf-8", "euc-kr", "utf-16"])
def test_the_worked_tree(read, encoding):
    paths = [f"인체 > 내과 > 호흡기질환 > {leaf}" for leaf in ("기관지염", "흉막염", "천식")]
    paths += [
        "인체 > 내과 > 소화기질환 > 위장 > 위하수증",
        "인체 > 외과 > 치질",
        "인체 > 외과 > 타박상",
    ]
    indented = (
        "인체\n 내과\n  호흡기질환\n   기관지염\n   흉막염\n   천식\n  소화기질환\n   위장\n"
        "    위하수증\n 외과\n  치질\n  타박상\n"
    )
    for text in ("\n".join(paths), indented):
        classification = read(text.encode(encoding), "body.txt")
        assert shape(classification.tops) == WORKED
        assert etree.fromstring(classification.to_xml("body")).text.strip() == "인체"


def test_xml_keeps_codes_titles_and_other_columns(read):
    text = "Wares\nCode,Name,nid,2nd note,\n01,A & <B>,x,y,z\n011,C,,,\n02,D,,,\n"
    root = etree.fromstring(read(text).to_xml("sample"))
    assert [(node.tag, node.text.strip(), dict(node.attrib)) for node in root.iter()] == [
        ("level_a", "sample", {"source_note": "Wares"}),
        ("level_b", "A & <B>", {"code": "01", "nid_2": "x", "_2nd_note": "y", "column_5": "z"}),
        ("level_c", "C", {"code": "011"}),
        ("level_b", "D", {"code": "02"}),
    ]
    assert [level_tag(level) for level in (25, 26, 52)] == ["level_z", "level_aa", "level_ba"]


def test_the_tenth_section_is_not_a_part_of_the_first(read):
    sections = [f"1.{number}" for number in range(1, 13)]
    tops = read("".join(f"{code},Part {code}\n" for code in ["1", *sections])).tops
    assert shape(tops, "code") == f"1({' '.join(sections)})"
    assert shape(read("01,A\n01.1,Bb\n01.11,Cc\n01.12,Dd").tops, "code") == "01(01.1(01.11 01.12))"


def test_labels_with_commas_and_signs_stay_whole(read):
    text = (
        "Age, in years\n  Age > 65, retired\n  Young, or not\n  Other, any\nSex, stated\n  No, none"
    )
    assert shape(read(text, "a.txt").tops) == (
        "Age, in years(Age > 65, retired Young, or not Other, any) Sex, stated(No, none)"
    )
    text = "Food, dry > Rice\nFood, dry > Beans\nFood, dry > Beans > Red"
    assert shape(read(text, "a.txt").tops) == "Food, dry(Rice Beans(Red))"


def test_a_workbook_with_indented_cells(read):
    workbook = openpyxl.Workbook()
    for row, (label, indent) in enumerate([("Food", 0), ("Fruit", 1), ("Pear", 2), ("Tea", 0)], 1):
        workbook.active.cell(row, 1, label).alignment = Alignment(indent=indent)
    content = io.BytesIO()
    workbook.save(content)
    assert shape(read(content.getvalue(), "a.xlsx").tops) == "Food(Fruit(Pear)) Tea"


def test_options_name_the_columns(read):
    text = "code,name,한글\n1,Food,음식\n11,Fruit,과일\n"
    assert shape(read(text, label_column="한글").tops) == "음식(과일)"
    assert shape(read(text, label_column="3", code_column="CODE").tops) == "음식(과일)"
    text = "Tea,Green\nFood,Fruit\nFood,Bread\nFood,Rice\nFood,Nuts"
    assert "header line" in read(text).warnings[0]
    assert shape(read(text, header_line=0).tops) == "Tea(Green) Food(Fruit Bread Rice Nuts)"


def test_near_spellings_stay_apart_with_a_warning(read):
    classification = read("Food > Fruit\nFOOD > Bread")
    assert shape(classification.tops) == "Food(Fruit) FOOD(Bread)"
    assert "look alike" in classification.warnings[0]


def test_an_entry_with_two_parents_stands_under_both(read):
    classification = read("term,parent\nA,\nB,\nC,A\nC,B\nD,C")
    assert shape(classification.tops) == "A(C(D)) B(C)"
    assert classification.warnings[0].startswith("Line 5")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no entries"),
        ("code,name\n", "no entries"),
        ("Apple\nPear\nTea", "option “layout”"),
        ("".join(f"{n},Term {n}\n" for n in range(1, 30)), "option “layout”"),
        ("A\n  B > C\n  D > E", "one of: indented, paths"),
        ("1,Food,Fruit\n11,Food,Pear\n12,Food,Nut\n2,Food,Tea", "one of: codes, levels"),
        ("id,parent,name\n1,,A\n2,9,B\n3,1,C", "line 3: The parent “9”"),
        ("id,parent,name\n1,,A\n2,1,B\n2,1,C", "line 4: The code “2”"),
        ("term,parent\nA,\nB,C\nC,B", "line 3: .*B > C > B"),
    ],
)
def test_refusals_say_what_to_do(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_what_xml_cannot_hold_is_refused(read):
    with pytest.raises(InputError, match=r"line 2: .*U\+0001"):
        read("A\n B\x01").to_xml("title")
    with pytest.raises(LimitError):
        read(" > ".join("a" * 5000)).to_xml("title")


WORDS = ["Oak", "Elm, red", "천식", "Tea & milk", "Fir (old)"]
FORESTS = st.recursive(
    st.just({}), lambda below: st.dictionaries(st.sampled_from(WORDS), below, min_size=1)
).filter(lambda forest: sum(map(len, forest.values())) > 1)


def walk(forest, labels=(), code=""):
    for number, (label, below) in enumerate(forest.items(), 1):
        yield (*labels, label), f"{code}0{number}"
        yield from walk(below, (*labels, label), f"{code}0{number}")


def flattened(entries, labels=()):
    for entry in entries:
        yield (*labels, entry.label)
        yield from flattened(entry.children, (*labels, entry.label))


WRITERS = [
    ("", lambda path, code: "  " * len(path) + path[-1]),
    ("", lambda path, code: " > ".join(path)),
    ("", lambda path, code: f"{path[-1]};{code}"),
    ("id;parent;name", lambda path, code: f"{code};{code[:-2]};{path[-1]}"),
    ("\t".join(f"level {n}" for n in range(40)), lambda path, code: "\t".join(path)),
]


@given(FORESTS, st.sampled_from(WRITERS))
def test_any_tree_reads_back_from_each_layout(read, forest, writer):
    header, line = writer
    text = "\n".join([header, *(line(path, code) for path, code in walk(forest))])
    assert list(flattened(read(text, "a.txt").tops)) == [path for path, _code in walk(forest)]


PIECES = [*'ab1A0,,;\t\n\n\n "#-.\0', " > ", "code", "name", "parent", "level 1", "level 2", "11"]


@given(st.lists(st.sampled_from(PIECES), max_size=30), st.sampled_from([None, *LAYOUTS]))
def test_any_text_is_read_or_refused(read, pieces, layout):
    with contextlib.suppress(InputError):
        xml = read("".join(pieces), layout=layout).to_xml("title")
        assert etree.fromstring(xml).tag == "level_a"


@pytest.mark.parametrize(
    ("file", "tops", "entries", "path"),
    [
        ("classifications/ksic-10.csv", 77, 2000, ("농업", "작물 재배업")),
        (
            "classifications/naics-2022-structure.csv",
            20,
            2125,
            ("Manufacturing", "Machinery Manufacturing"),
        ),
        ("classifications/google-product-taxonomy-2013.txt", 21, 5795, ("Media", "Books")),
        ("classifications/mesh-trees.txt.xz", 118, 59746, ("Body Regions", "Breast", "Nipples")),
        ("thesauri/csv/uat.csv", 11, 3297, ("Interstellar medium", "Interstellar scattering")),
    ],
)
def test_real_classifications(shared_data, file, tops, entries, path):
    with open_source(shared_data / file) as source:
        found = read_classification(source, ReadingOptions()).tops
    paths = list(flattened(found))
    assert (len(found), len(paths)) == (tops, entries) and path in paths
