"""Every phrase of every reading is found, and no other."""

import random
import re

import pytest
from django.contrib.auth.models import AnonymousUser
from lxml import etree

from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.index.merges import renew_index
from search.matching.finder import find_occurrences
from search.query import patterns
from search.query.patterns import Alternative
from search.query.plan import Group
from tests.documents.editing.mirror import Mirror
from tests.documents.editing.test_properties import seeds
from tests.documents.text import editions
from tests.support import find, store

pytestmark = pytest.mark.django_db


def assert_like_the_oracle(root, chance):
    wanted = [editions.phrases(division) for division in root.iter("div")]
    true = sorted(set().union(*wanted))
    # Wrong phrases are most likely among words that stand near one another.
    near = [sorted(one for one in some if " " not in one) for some in wanted]
    doubtful = [
        " ".join(chance.choices(words, k=chance.choice([2, 2, 3])))
        for words in filter(None, near)
        for _ in range(40)
    ]
    texts = sorted({*true, *doubtful})
    groups = [Group(text, (Alternative(patterns.phrase(text)),)) for text in texts]
    [part] = open_corpus(Access.everything())
    skeleton = part.view.skeleton
    divisions = (skeleton.name == skeleton.names.index("div")).nonzero()[0]
    for group, found in find_occurrences(part, groups).items():
        places = set((divisions.searchsorted(found.elements, "right") - 1).tolist())
        assert places == {at for at, some in enumerate(wanted) if group.label in some}, group.label
    assert 50 < len(true) < len(texts)
    return true


@pytest.mark.parametrize("is_cut", [False, True])
@pytest.mark.parametrize("seed", seeds(3, 60))
def test_phrases_and_snippets_follow_the_readings(request, seed, is_cut):
    if is_cut:
        request.getfixturevalue("small_partitions")
    chance = random.Random(seed)
    xml = editions.edition(chance)
    store(xml)
    true = assert_like_the_oracle(etree.fromstring(xml), chance)
    words = {one for one in true if " " not in one}
    for phrase in chance.sample(true, 15):
        for hit in find(f'"{phrase}"')["results"]:
            assert set(editions.marked_words(hit["snippet"])) == set(phrase.split()), phrase
            assert set(re.findall(r"\w+", re.sub("</?mark>", "", hit["snippet"]))) <= words, phrase


@pytest.mark.parametrize("seed", seeds(2, 30))
def test_edits_keep_the_index_and_the_oracle_equal(small_partitions, seed):
    chance = random.Random(seed)
    mirror = Mirror(editions.edition(chance, 8))
    for _ in range(8):
        element = chance.choice(
            mirror.root.xpath("//lg/* | (//p | //l)/*[not(self::lb or self::pb or self::fw)]")
        )
        new = (
            editions.line(chance)
            if element.getparent().tag == "lg"
            else editions.element(chance, 1)
        )
        operation = chance.choice(["insert_before", "insert_after", "replace", "remove"])
        mirror.edit(operation, element, "" if operation == "remove" else new)
    mirror.check()
    assert_like_the_oracle(mirror.root, chance)
    renew_index()
    mirror.undo()
    assert_like_the_oracle(mirror.root, chance)


@pytest.mark.parametrize("seed", seeds(2, 30))
def test_a_visitor_gets_the_answers_of_a_file_without_its_restricted_parts(small_partitions, seed):
    chance = random.Random(seed)

    def text():
        parts = [f" {editions.letters(chance)} ", f" {editions.element(chance, 1)} ", " HIDDEN "]
        return "".join(chance.choices(parts, k=6))

    def hidden(_found):
        name = chance.choice(["emph", "persname", "note"])
        return f'<{name} audience="internal">secret; {editions.running_text(chance, 1)}</{name}>'

    paragraphs = "".join(f"<p>{text()}</p>" for _ in range(12))
    xml = f"<ead><archdesc><scopecontent>{paragraphs}</scopecontent></archdesc></ead>"
    store(re.sub("HIDDEN", hidden, xml), collection="whole")
    store(xml.replace("HIDDEN", ""), collection="bare")

    def answer(query, collection):
        hits = find(query, Access.for_user(AnonymousUser()), collection=collection)["results"]
        return [(hit["path"], hit["snippet"], hit["score"]) for hit in hits]

    assert find("secret")["count"] and not answer("secret", "whole")
    pairs = [" ".join(chance.choices(editions.LETTERS, k=2)) for _ in range(8)]
    for query in [*editions.LETTERS, *pairs, *(f'"{pair}"' for pair in pairs)]:
        assert answer(query, "whole") == answer(query, "bare"), query
