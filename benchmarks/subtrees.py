"""An NTP subtree as XML, against a recursive join over a table with a row for each element."""

import json
import sqlite3
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree

from benchmarks.asking import visitor, warm_median
from documents.access.content import Content
from documents.models import Document

EVERY = 8  # Of the articles, this share is asked for. The table holds them all.
# Without a type, `parent` would not be looked up by its index.
TABLE = "CREATE TABLE elements (id INTEGER PRIMARY KEY, parent INT, tag, attributes, text, tail)"
JOIN = """
WITH RECURSIVE subtree AS (
    SELECT * FROM elements WHERE id = ?
    UNION ALL SELECT elements.* FROM elements JOIN subtree ON elements.parent = subtree.id
) SELECT * FROM subtree ORDER BY id"""


def measure_subtrees() -> dict[str, float]:
    """Mean milliseconds for a child of an article's root. The join does not even write XML."""
    ours, joins = [], []
    with TemporaryDirectory() as folder:
        table = sqlite3.connect(Path(folder, "elements.sqlite3"))
        table.execute(TABLE)
        asked, first = [], 0
        for number, document in enumerate(Document.objects.all()):
            content = Content(document, visitor())
            root = etree.fromstring("".join(content.element_xml(None)))
            keys = {element: at for at, element in enumerate(root.iter(etree.Element), 1)}
            table.executemany("INSERT INTO elements VALUES (?, ?, ?, ?, ?, ?)", _rows(keys, first))
            if number % EVERY == 0:
                asked += [(content, keys[top], first) for top in root.iterchildren(etree.Element)]
            first += len(keys)
        table.execute("CREATE INDEX children ON elements (parent)")
        table.commit()
        for content, element, first in asked:
            read, join = partial(_xml, content, element), partial(_collect, table, first + element)
            if len(join()) != len(list(etree.fromstring(read()).iter(etree.Element))):
                raise RuntimeError("The two sides collected different elements.")
            ours.append(warm_median(read, 3))
            joins.append(warm_median(join, 3))
        table.close()
    return {"ms": sum(ours) / len(ours), "join": sum(joins) / len(joins)}


def _rows(keys: dict[etree._Element, int], first: int) -> Iterator[tuple]:
    for element, key in keys.items():
        parent = first + keys[element.getparent()] if key > 1 else None
        attributes = json.dumps(dict(element.attrib)) if element.attrib else None
        yield first + key, parent, element.tag, attributes, element.text, element.tail


def _xml(content: Content, element: int) -> str:
    return "".join(content.element_xml(element))


def _collect(table: sqlite3.Connection, key: int) -> list[tuple]:
    return table.execute(JOIN, [key]).fetchall()
