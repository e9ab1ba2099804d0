import csv
import io
from unicodedata import normalize

import openpyxl
import pytest

from core.errors import InputError
from tests.thesaurus.formats.helpers import exported, pairs, terms, warnings

LAYOUTS = {
    "columns": "Term,Synonyms,Broader,Related\norgan,,,\nlung,pulmo; lights,organ,air\nair,,,",
    "codes": "ID\tLabel\tUF\tparent ID\tRT\n01\torgan\n02\tlung\tpulmo|lights\t01\t03\n03\tair",
    "commas": 'Organ,Synonyms,NT,RT\norgan,,lung\nlung,"pulmo, lights"\nair,,,lung',
    "numbered": "name,synonym 1,synonym 2,BT,RT\norgan\nlung,pulmo,lights,Organ,air\nair",
    "use": "term,USE,BT,RT\npulmo,lung\nlights,lung\nlung,,organ,air\norgan\nair",
    "merged cells": "term,UF,BT,RT\norgan\nlung,pulmo,organ,air\n,lights\nair",
    "relations": "term,relation,term\nlung,UF,pulmo\nlights,USE,lung\norgan,NT,lung\nair,RT,lung",
    "reversed": "related,relation,term\npulmo,UF,lung\nlights,UF,lung\norgan,BT,lung\nair,RT,lung",
    "as typed": "term,UF,BT,RT\nlung,pulmo|lights,ＯＲＧＡＮ,air.\norgan\nair",
    "bare relations": "lung,UF,pulmo\nlung,UF,lights\nlung,BT,organ\nair,RT,lung",
    "levels": "level 1,level 2,synonyms,related\norgan\n,lung,pulmo|lights,air\nair",
    "korean": "우선어;동의어;상위어;관련어\norgan;;;\nlung;pulmo|lights;organ;air\nair;;;",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_thesaurus(read, layout):
    found = read(LAYOUTS[layout], "sample.csv")
    assert {name: set(rest) for name, rest in terms(found).items()} == {
        "organ": set(),
        "lung": {"pulmo", "lights"},
        "air": set(),
    }
    assert pairs(found) == {("lung", "organ")}
    assert pairs(found, "related") == {("lung", "air"), ("air", "lung")}


def test_a_title_semicolons_cp949_leading_zeros_and_formulas(load):
    text = "한의학 용어집\r\n코드;용어;동의어\r\n007;천식;=효천\r\n7;똠방각하;+기관지염\r\n"
    report = load(text.encode("cp949"))
    rows = list(csv.reader(io.StringIO(exported(report.thesaurus, "csv").decode("utf-8-sig"))))
    assert [row[1:4] for row in rows[1:]] == [
        ["007", "천식", "'=효천"],
        ["7", "똠방각하", "'+기관지염"],
    ]
    assert any("한의학 용어집" in warning for warning in report.warnings)


def test_a_workbook_is_read_whatever_its_name(read):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    for row in ["Glossary"], ["Term (English)", "용어 (한국어)", "Synonyms"], ["lung", "폐", 12]:
        workbook.active.append(row)
    workbook.save(file)
    for name in "terms.xlsx", "upload":
        [entry] = read(file.getvalue(), name).concepts.values()
        assert [term[:3] for term in entry.terms] == [
            ("lung", "en", "preferred"),
            ("폐", "ko", "preferred"),
            ("12", "", "synonym"),
        ]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ('a,"1,2-diol, glycol (vicinal, old)"', ["1,2-diol", "glycol (vicinal, old)"]),
        ('a,"Attack, Heart; MI"', ["Attack, Heart", "MI"]),
        ('a,"Attack, Heart"\na,MI', ["Attack, Heart", "MI"]),
    ],
)
def test_commas_split_only_where_nothing_else_lists(read, cells, expected):
    assert terms(read("term,synonyms\n" + cells)) == {"a": expected}


def test_what_was_assumed_is_reported(read):
    found = read("id,term,broader,Source\n1,lung,organ,Atlas\n1,heart,,\n,,,Lost", "a.csv")
    assert set(terms(found)) == {"lung", "heart", "organ"}
    assert next(iter(found.concepts.values())).notes[0].text == "Source: Atlas"
    for part in "became concepts: organ", "concepts: 1", "notes: Source", "left out: line 4":
        assert part in warnings(found)


def test_composed_and_decomposed_hangul_name_one_concept(read):
    found = read(f"term,synonyms\n천식,효천\n{normalize('NFD', '천식')},asthma")
    assert terms(found) == {"천식": ["효천", "asthma"]}


@pytest.mark.parametrize("text", ["# a\nlung; pulmo", "lung\tpulmo", '"lung","pulmo"'])
def test_a_list_that_a_spreadsheet_saved(read, text):
    assert terms(read(text, "list.txt")) == {"lung": ["pulmo"]}


def test_an_error_below_the_headings_has_its_line(read):
    with pytest.raises(InputError, match="line 3: A quotation"):
        read('term,synonyms\nlung,pulmo\nheart,"cor\n')


def test_a_language_suffix_does_not_make_a_french_heading(read):
    [entry] = read("TERM,TERM-ES\nlung,pulmón", "a.csv").concepts.values()
    assert [term[:2] for term in entry.terms] == [("lung", ""), ("pulmón", "es")]


def test_rows_in_several_languages_join_by_code(read):
    [entry] = read("id,language,term\n1,en,lung\n1,ko,폐").concepts.values()
    assert [term[:2] for term in entry.terms] == [("lung", "en"), ("폐", "ko")]


def test_a_table_with_no_headings_is_read_as_synonyms_unless_it_is_data(read):
    found = read("lung;pulmo\nheart;cor;ticker", "a.csv")
    assert terms(found) == {"lung": ["pulmo"], "heart": ["cor", "ticker"]}
    assert "No headings" in warnings(found)
    with pytest.raises(InputError, match="No heading names"):
        read("year,sales\n2001,5\n2002,7", "a.csv")
