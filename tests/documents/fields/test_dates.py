import pytest
from hypothesis import given
from hypothesis import strategies as st

from documents.fields.dates import days_of, read_dates
from documents.fields.names import shown_date

READ = {
    "1942-45": "1942/1945",
    "1901-09": "1901-09",
    "1898-03": "1898-03",
    "1999-2001": "1999/2001",
    "1942–5": "1942/1945",
    "circa 1920s": "1920/1929~",
    "1920's-30s": "1920/1939",
    "1950s-1960s": "1950/1969",
    "[ca. 1850]": "1850~",
    "c1905": "1905~",
    "[1876?]": "1876~",
    "[187-?]": "1870/1879~",
    "19uu": "1900/1999",
    "1894년": "1894",
    "1894년 7월 25일": "1894-07-25",
    "1930년대": "1930/1939",
    "1894~1895년": "1894/1895",
    "１８９４年": "1894",
    "19세기": "1800/1899",
    "late 19th century": "1800/1899",
    "18th-19th centuries": "1700/1899",
    "20210126": "2021-01-26",
    "2016-3-4": "2016-03-04",
    "2016-03-04T10:00:00Z": "2016-03-04",
    "19120705/19121226": "1912-07-05/1912-12-26",
    "July 5, 1912 - December 26, 1912": "1912-07-05/1912-12-26",
    "1912 July 5-26": "1912-07-05/1912-07-26",
    "3-5 May 1901": "1901-05-03/1901-05-05",
    "January-March 1950": "1950-01/1950-03",
    "1998 Dec-1999 Jan": "1998-12/1999-01",
    "2000 Jan-Feb": "2000-01/2000-02",
    "Sept. 21st, 1938": "1938-09-21",
    "12. März 1781": "1781-03-12",
    "25.7.1894": "1894-07-25",
    "7/25/1894": "1894-07-25",
    "3/4/1950": "1950",
    "5/1950": "1950-05",
    "between 1900 and 1910": "1900/1910",
    "Spring 1965": "1965",
    "1901, 1950-1955, undated": "1901 1950/1955",
    "1973/74": "1973/1974",
    "1950-": "1950",
    "-0472": "-0472",
    "472 BC": "-0472",
    "5th century B.C.": "-0500/-0401",
    "44 BC - AD 14": "-0044/0014",
    "850": "0850",
    "February 30, 1950": "1950-02",
}


@pytest.mark.parametrize("typed", READ)
def test_a_date_is_read_as_people_type_it(typed):
    assert " ".join(read_dates(typed)) == READ[typed]


def test_two_digits_after_a_year_end_a_range_in_prose_where_they_can():
    assert read_dates("1901-09", is_prose=True) == ("1901/1909",)
    assert read_dates("1950-09", is_prose=True) == ("1950-09",)


@pytest.mark.parametrize(
    "typed", ["undated", "n.d.", "Haas – Hurley", "May", "0000", "9999", "1950/1940", "Box 12", ""]
)
def test_what_is_no_date_is_left_out(typed):
    assert read_dates(typed) == ()


PIECES = [
    "1942",
    "45",
    "5",
    "0",
    "-",
    "/",
    " ",
    ",",
    "s",
    "May",
    "th century",
    "BC",
    "년",
    "?",
    "٣",
]


@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_whatever_is_read_is_a_range_that_reads_as_itself(typed):
    for date in read_dates(typed):
        first, last = days_of(date)
        assert first <= last and shown_date(date)
        assert read_dates(date) == (date,)
