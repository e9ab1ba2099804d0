import contextlib
import csv
import datetime
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import limits
from core.errors import InputError, LimitError
from core.files.tables import is_spreadsheet, read_table, split_table, spreadsheet_cell
from core.files.text import read_text

ROWS = [["code", "name"], ["01", "농업, 임업"], ["011", 'the "best"; or\nnot'], ["012", "똠"]]


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def cells(rows):
    return [row.cells for row in rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp949"])
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_delimiters_and_encodings(saved, delimiter, encoding):
    text = "A made-up table, with a title\r\n\r\n" + written(ROWS, delimiter=delimiter)
    table = read_table(saved(text.encode(encoding)))
    assert cells(table.rows[1:]) == ROWS
    assert [row.line for row in table.rows] == [1, 3, 4, 5, 7]
    assert bool(table.warnings) == (encoding == "cp949")


def test_a_stated_delimiter_and_rows_quoted_twice():
    assert [(row.line, row.cells) for row in split_table("sep=:\na,b:c")] == [(2, ["a,b", "c"])]
    assert cells(split_table(written([written([row]).strip()] for row in ROWS))) == ROWS


def test_commas_inside_names_do_not_outvote_semicolons():
    assert cells(split_table("Glands, Human;A1\nBones, Long;A2"))[1] == ["Bones, Long", "A2"]


def test_cells_are_trimmed_and_unprotected():
    assert cells(split_table(' a\xa0, "b, c" ,="007"\n , ,\n')) == [["a", "b, c", "007"]]


def test_quotation_marks_inside_a_cell_are_kept():
    assert cells(split_table('"Big" apples\t"a ""b"""\t')) == [['"Big" apples', 'a "b"', ""]]


def test_an_open_quotation_is_refused(saved):
    with pytest.raises(InputError, match=r"sample.xml, line 2: .*quotation"):
        read_table(saved('a,b\nc,"d\ne,f\n'))


def test_the_encoding_option_settles_a_doubt(saved):
    source = saved("Привет, дорогой мир\r".encode("cp1251"))
    with pytest.raises(InputError, match="option “encoding”"):
        read_text(source)
    assert read_text(source, "windows-1251") == ("Привет, дорогой мир\n", [])


def test_workbooks(saved):
    workbook = openpyxl.Workbook()
    sheet = workbook.create_sheet("Terms")
    sheet.append([])
    sheet.append([1, 1.1, 2.0, None, " 천식 ", datetime.datetime(2020, 1, 2)])
    sheet["A2"].number_format, sheet["B2"].number_format = "000", "0.00"
    sheet.append(["second"])
    workbook.create_sheet("Other", 0).append(["A cover sheet"])
    content = io.BytesIO()
    workbook.save(content)
    source = saved(content.getvalue(), "upload")
    table = read_table(source)
    assert is_spreadsheet(source) and "Other" in table.warnings[0]
    assert table.rows[0].line == 2
    assert cells(table.rows[:1]) == [["001", "1.10", "2", "", "천식", "2020-01-02"]]
    with pytest.raises(InputError, match=r"damaged"):
        read_table(saved(content.getvalue()[:900]))


def test_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 10)
    with pytest.raises(LimitError):
        split_table("a,b\n" * 10)


CELLS = st.text("='+-@\"a천,;\t\n ", min_size=1, max_size=6).map(str.strip).filter(bool)


@given(st.lists(st.lists(CELLS, min_size=2, max_size=2), min_size=1, max_size=5))
def test_guarded_cells_are_no_formulas_and_read_back(rows):
    guarded = [[spreadsheet_cell(cell) for cell in row] for row in rows]
    assert not any(cell[0] in "=+-@" for row in guarded for cell in row)
    assert cells(split_table(written([["one", "two"], *guarded]))[1:]) == rows


@given(st.lists(st.sampled_from([*'a,;|\t"\n \0', "sep=", '""']), max_size=20).map("".join))
def test_any_text_is_split_or_refused(text):
    with contextlib.suppress(InputError):
        assert all(any(row.cells) for row in split_table(text))
