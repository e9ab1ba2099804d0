"""Three words in a row, as the reader shows them, are a phrase in real TEI files."""

import lzma
import random
from math import ceil

import pytest
from lxml import html

from core.analysis.words import split_words
from documents.access.rules import Access
from documents.export.service import ExportParameters, export_document
from tests.support import find, store

pytestmark = [pytest.mark.django_db, pytest.mark.slow]

SAMPLE, FILES = 2000, 13
BLOCKS = {"p", "div", "li", "td", "th", "blockquote", "figure", "section", "dd", "dt", "summary"}
BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "pre", "aside", "caption", "figcaption"}
# Words that the stylesheet adds, and text that the reader sees beside the running text.
ADDED, APART = {"generated"}, {"note", "remark", "alternative", "apparatus"}
END = "\ue000"


def shown_blocks(document):
    parameters = ExportParameters.read({"format": "html"})
    page = b"".join(export_document(document, Access.everything(), parameters).chunks)
    [main] = html.fromstring(page.decode()).iter("main")
    for element in main.iter("br"):
        element.tail = " " + (element.tail or "")
    apart = []
    for element in list(main.iter("*"))[1:]:
        classes = set(element.classes)
        if element.tag in BLOCKS:
            element.text = END + (element.text or "")
            element.tail = END + (element.tail or "")
        if classes & ADDED and "apparatus" in element.getparent().classes:
            element.tail = END + (element.tail or "")  # It stands between two readings.
        if classes & (ADDED | APART):
            apart += [element] * classes.isdisjoint(ADDED)
            element.drop_tree()
    return [text for one in (main, *apart) for text in one.text_content().split(END)]


@pytest.mark.parametrize("place", range(FILES))
def test_a_sample_of_phrases_is_found(shared_data, place):
    path = sorted((shared_data / "documents/tei").iterdir())[place]
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    phrases = [
        " ".join(words[at : at + 3])
        for words in map(split_words, shown_blocks(store(content.decode())))
        for at in range(len(words) - 2)
    ]
    sample = random.Random(1).sample(phrases, ceil(SAMPLE / FILES))
    misses = [phrase for phrase in sample if not find(f'"{phrase}"', limit=0)["count"]]
    assert not misses, "; ".join(misses)
