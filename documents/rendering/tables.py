"""Works out where the cells of a CALS table stand, which XSLT 1.0 cannot do a row at a time."""

from lxml import etree

DODI = "{urn:dodi}"
MOST_COLUMNS = 1000  # As in HTML.


def place_cells(root: etree._Element) -> None:
    """Notes on each entry how many columns it spans, and skips before it."""
    for group in root.iter("tgroup"):
        _place_in(group)


def _place_in(group: etree._Element) -> None:
    columns, number = {}, 0
    for column in group.iterfind("colspec"):
        number = _number(column.get("colnum")) or min(number + 1, MOST_COLUMNS)
        columns[column.get("colname", "")] = number
    spans = {span.get("spanname", ""): span for span in group.iterfind("spanspec")}
    for rows in group:
        taken_until: dict[int, int] = {}  # By column: the last row that a cell above reaches.
        for row_number, row in enumerate(rows.iterfind("row")):
            following = 1
            for entry in row.iterfind("entry"):
                named = spans.get(entry.get("spanname"), entry)
                start = columns.get(named.get("namest") or named.get("colname"), 0)
                first = max(start, following)
                while taken_until.get(first, -1) >= row_number:
                    first += 1
                last = max(columns.get(named.get("nameend"), 0), first)
                gaps = [
                    at for at in range(following, first) if taken_until.get(at, -1) < row_number
                ]
                entry.set(DODI + "skips", str(len(gaps)))
                entry.set(DODI + "columns", str(last - first + 1))
                reach = row_number + _number(entry.get("morerows"))
                taken_until |= dict.fromkeys(range(first, last + 1), reach)
                following = last + 1


def _number(text: str | None) -> int:
    digits = (text or "").strip()[:9]
    return min(int(digits), MOST_COLUMNS) if digits.isdecimal() else 0
