"""`inherit`: a word in a title above a part counts for the part."""

import random

import pytest
from lxml import etree

from documents.editing import edit_document
from tests.documents.fields.samples import AID, STATUTE
from tests.support import find, store

pytestmark = pytest.mark.django_db

PLAY = """<PLAY><TITLE>The Harbour</TITLE><ACT><TITLE>First</TITLE><SCENE><TITLE>A pier</TITLE>
<SPEECH><SPEAKER>PILOT</SPEAKER><LINE>The tide is out.</LINE></SPEECH>
<SPEECH><SPEAKER>MATE</SPEAKER><LINE>Then we wait.</LINE></SPEECH></SCENE></ACT></PLAY>"""
WORDS = ["oak", "elm", "ash", "fir", "yew", "box"]


def tags(query, **parameters):
    return [hit["tag"] for hit in find(query, inherit=True, **parameters)["results"]]


def test_a_plays_title_with_a_speaker_gives_the_speech():
    store(PLAY)
    assert find("harbour pilot")["results"][0]["tag"] == "PLAY"
    assert tags("harbour pilot") == ["SPEECH"]
    assert tags("harbour pier wait") == ["LINE"]


def test_a_statutes_name_with_a_number_gives_the_article_before_those_that_refer_to_it():
    store(STATUTE)
    assert [hit["breadcrumb"][-1] for hit in find("항구법 제2조", inherit=True)["results"]] == [
        "제2조",
        "제1조",
    ]


def test_it_serves_a_unit_and_follows_an_edit(small_partitions):
    aid = store(AID)
    assert tags("harbour staff ledger", unit="level:file") == ["c"]
    title = find("staff")["results"][0]["element"]
    edit_document(aid, "replace", title, "<unittitle>Crew</unittitle>")
    assert (tags("staff ledger"), tags("crew ledger")) == ([], ["unittitle"])


def sections(chance, depth):
    def text():
        return " ".join(chance.sample(WORDS, chance.randrange(1, 3)))

    return "".join(
        f"<sec><title>{text()}</title><p>{text()}</p>{sections(chance, depth - 1)}</sec>"
        for _ in range(chance.randrange(1, 3) if depth else 0)
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_smallest_elements_are_those_of_a_walk_over_the_tree(small_partitions, seed):
    chance = random.Random(seed)
    xml = f"<article><body>{sections(chance, 4)}</body></article>"
    store(xml)
    elements = list(etree.fromstring(xml).iter())
    for _ in range(15):
        *wanted, unwanted = chance.sample(WORDS, chance.randrange(3, 5))
        excluded = {unwanted} if chance.random() < 0.3 else set()

        def holds(element, wanted=frozenset(wanted), excluded=excluded):
            own = set(" ".join(element.itertext()).split())
            every = own | set(" ".join(element.xpath("ancestor::sec/title/text()")).split())
            return own & wanted and wanted <= every and not excluded & every

        expected = {
            key
            for key, element in enumerate(elements, 1)
            if holds(element) and not any(map(holds, element.iterdescendants()))
        }
        query = " ".join([*wanted, *(f"-{word}" for word in excluded)])
        hits = find(query, inherit=True, unit="smallest")["results"]
        assert {hit["element"] for hit in hits} == expected
