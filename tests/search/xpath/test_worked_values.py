"""The papers' own examples, run through the code that answers queries."""

import numpy as np
import pytest

from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.xpath import signatures
from search.xpath.parser import parse_xpath
from search.xpath.paths import PathTable
from search.xpath.words import WordBitmaps
from tests.search.xpath.helpers import ask, paths
from tests.support import store, store_all

pytestmark = pytest.mark.django_db

SIGNATURES = {"A": "01010010", "B": "10001010", "C": "01001001", "D": "00101010", "E": "01000011"}


def bits(values):
    return "".join(str(int(value)) for value in values)


def first_byte(signature):
    return bits(np.unpackbits(signature.view(np.uint8))[:8])


@pytest.fixture
def table(monkeypatch):
    def papers_signature(name):
        return bytes([int(SIGNATURES[name], 2)]).ljust(signatures.WIDTH // 8, b"\0")

    monkeypatch.setattr(signatures, "name_signature", papers_signature)
    signatures.query_signature.cache_clear()
    store("<A><B/><C><D/><E/></C></A>")
    yield open_corpus(Access.everything())[0].view.derived(PathTable)
    signatures.query_signature.cache_clear()


def test_a_documents_signature_is_the_or_of_its_names(table):
    assert first_byte(table.document_signatures[0]) == "11111011"


@pytest.mark.parametrize(
    ("query", "signature", "selected", "plan", "found"),
    [
        ("/A/C", "01011011", "00111", [1, 1, 1, 1, 0], ["/A[1]/C[1]"]),
        ("/E/A/B", "11011011", "00000", [1, 1, 0, 0, 0], []),
        ("/C/A", "01011011", "00111", [1, 1, 0, 0, 0], []),
    ],
)
def test_bit_slices_select_paths_and_false_hits_go(table, query, signature, selected, plan, found):
    wanted = signatures.query_signature(tuple(("child", name) for name in query.split("/")[1:]))
    assert first_byte(wanted) == signature
    assert bits(table.slices.covering(wanted)) == selected
    assert list(ask(query)["plan"].values()) == plan
    assert paths(query) == found


def test_bitmap_invert_finds_a_document_but_no_single_element():
    store_all({"1": "<d><p>hello</p></d>", "2": "<d><p>world</p><p>hello</p></d>"})
    view = open_corpus(Access.everything())[0].view
    leaves = view.skeleton.children(view.skeleton.roots[1])

    def bitmaps(words):
        found = WordBitmaps(view, parse_xpath(f"Text({words})").steps[0].predicates[0].plan)
        return bits(found.documents()), bits(found.leaves(leaves))

    assert bitmaps("'hello'") == ("11", "01")
    assert bitmaps("'world'") == ("01", "10")
    assert bitmaps("'hello' & 'world'") == ("01", "00")
    answer = ask("Text('hello' & 'world')")
    assert (answer["plan"]["after_values"], answer["count"]) == (1, 0)
