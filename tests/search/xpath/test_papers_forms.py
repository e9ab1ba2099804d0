"""`Text` and `Distance` against brute force."""

import operator
import random
import re

import pytest

from tests import generated
from tests.search.xpath.helpers import ask
from tests.search.xpath.test_against_lxml import path_of, stored_articles

pytestmark = pytest.mark.django_db


def found(expression):
    return [(hit["document"]["name"], hit["path"]) for hit in ask(expression)["results"]]


def where(roots, test):
    return [
        (name, path_of(one)) for name, root in roots.items() for one in root.iter("*") if test(one)
    ]


def random_words(chance, depth=2):
    kind = chance.choice(["word", "and", "or", "not"]) if depth else "word"
    if kind == "word":
        word = chance.choice(generated.WORDS)
        return f"'{word}'", lambda words: word in words
    (one, first), (two, second) = (random_words(chance, depth - 1) for _ in range(2))
    if kind == "not":
        return f"{chance.choice(['!', 'not '])}{one}", lambda words: not first(words)
    sign, combine = ("&", all) if kind == "and" else ("|", any)
    text = f"({one} {chance.choice([sign, kind])} {two})"
    return text, lambda words: combine([first(words), second(words)])


def words_in(element, path):
    return set(re.findall(r"\w+", " ".join(element.xpath(path))))


def own_words(element):
    if element.tag in generated.INLINE:
        return set()
    return words_in(element, "text() | italic/text() | bold/text()")


@pytest.mark.parametrize("seed", range(2))
def test_text_equals_brute_force(small_partitions, seed):
    chance = random.Random(seed)
    roots = stored_articles(chance)

    def check(text, holds):
        leaves = where(roots, lambda one: own_words(one) and holds(own_words(one)))
        assert found(f"Text({text})") == leaves, text
        holders = where(roots, lambda one: one.tag == "p" and holds(words_in(one, ".//text()")))
        assert found(f"//p[Text({text})]") == holders, text
        assert found(f"//p[string-length() >= 0 and Text({text})]") == holders, text
        return len(leaves)

    assert sum(check(*random_words(chance)) for _ in range(8))


def edges_between(one, other):
    return len({one, *one.iterancestors()} ^ {other, *other.iterancestors()})


@pytest.mark.parametrize("seed", range(2))
def test_distance_equals_brute_force(small_partitions, seed):
    chance = random.Random(seed)
    roots = stored_articles(chance)
    signs = {"<": operator.lt, "=": operator.eq, ">=": operator.ge, "!=": operator.ne}

    def check(first, second, sign, bound):
        def is_near(one):
            others = [other for other in one.getroottree().iter(second) if other is not one]
            edges = [edges_between(one, other) for other in others]
            return one.tag == first and edges and signs[sign](min(edges), bound)

        test, wanted = f"Distance('{first}','{second}') {sign} {bound}", where(roots, is_near)
        assert found(test) == wanted, test
        holders = where(roots, lambda one: one.tag == "sec" and any(map(is_near, one.iter())))
        assert found(f"//sec[{test}]") == holders, test
        return len(wanted)

    names = ["sec", "p", "note", "italic"]
    assert sum(
        check(*chance.choices(names, k=2), chance.choice(list(signs)), chance.randint(1, 5))
        for _ in range(15)
    )
