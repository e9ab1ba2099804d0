"""Finds a thesaurus's terms in a text: all of a term's words in one sentence, in any order."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.analysis.words import SYLLABIC
from search.subjects.tokens import Token, tokenise

# Tokens that may stand between those of a term.
SLACK = 3
_SYLLABLE = re.compile(f"[{SYLLABIC}]")


class Term(NamedTuple):
    subject: int
    text: str
    is_preferred: bool


@dataclass
class Mention:
    """How a text names one subject."""

    term: str
    start: int
    stop: int
    length: int  # Of the term, in tokens.
    senses: int  # How many subjects have that term.
    is_preferred: bool = False
    count: int = 0
    phrases: int = 0  # Times that the words stand together, in the term's order.
    free: int = 0  # Times that they are not part of a longer term.
    neighbours: int = 0  # Broader, narrower and related subjects that the text names too.


class TermIndex:
    def __init__(
        self, terms: Iterable[Term], links: Iterable[tuple[int, int]], language: str
    ) -> None:
        by_stems: dict[tuple[str, ...], dict[int, Term]] = defaultdict(dict)
        self.words: dict[int, list[frozenset[str]]] = defaultdict(list)
        for term in terms:
            if stems := tuple(token.stem for token in tokenise(term.text, language)):
                if term.is_preferred or term.subject not in by_stems[stems]:
                    by_stems[stems][term.subject] = term
                self.words[term.subject].append(frozenset(stems))
        # Under its rarest word, a term is seldom tried in vain.
        uses = Counter(stem for stems in by_stems for stem in stems)
        self._by_word: dict[str, list[tuple[tuple[str, ...], list[Term]]]] = defaultdict(list)
        for stems, senses in by_stems.items():
            self._by_word[min(stems, key=uses.__getitem__)].append((stems, [*senses.values()]))
        self._neighbours: dict[int, set[int]] = defaultdict(set)
        for one, other in links:
            self._neighbours[one].add(other)
            self._neighbours[other].add(one)

    def mentions(
        self, tokens: Sequence[Token], hidden: frozenset[int] = frozenset()
    ) -> dict[int, Mention]:
        stems = [token.stem for token in tokens]
        matches = []
        for at, stem in enumerate(stems):
            for wanted, terms in self._by_word.get(stem, ()):
                senses = [term for term in terms if term.subject not in hidden]
                if senses and (places := _places(wanted, at, stems, tokens)):
                    matches.append((places, senses))
        longest = Counter[int]()
        for places, _senses in matches:
            for place in places:
                longest[place] = max(longest[place], len(places))
        found: dict[int, Mention] = {}
        for places, senses in matches:
            start, stop = tokens[min(places)].start, tokens[max(places)].stop
            for term in senses:
                fresh = Mention(term.text, start, stop, len(places), len(senses))
                mention = found.setdefault(term.subject, fresh)
                mention.is_preferred |= term.is_preferred
                mention.count += 1
                mention.phrases += places == list(range(places[0], places[0] + len(places)))
                mention.free += any(longest[place] == len(places) for place in places)
        for subject, mention in found.items():
            mention.neighbours = len(self._neighbours.get(subject, set()) & found.keys())
        return found


def _places(
    wanted: tuple[str, ...], at: int, stems: list[str], tokens: Sequence[Token]
) -> list[int]:
    """Where each of the term's words stands, around the one at `at`; or nothing."""
    start = at - wanted.index(stems[at])
    if start >= 0 and tuple(stems[start : start + len(wanted)]) == wanted:
        places = list(range(start, start + len(wanted)))
    elif _SYLLABLE.match(stems[at]):  # In another order, syllables are another word.
        return []
    else:
        reach = len(wanted) - 1 + SLACK
        around = range(max(at - reach, 0), min(at + reach + 1, len(stems)))
        nearest = {stems[i]: i for i in sorted(around, key=lambda i: -abs(i - at))}
        if len(set(wanted)) < len(wanted) or not nearest.keys() >= set(wanted):
            return []
        places = [nearest[stem] for stem in wanted]
        if max(places) - min(places) > reach:
            return []
    return places if tokens[min(places)].sentence == tokens[max(places)].sentence else []


def plain_score(mention: Mention, text_length: int) -> float:
    """From 0 to 1, with nothing learnt: often, early, whole, specific and well connected."""
    times = mention.free + 0.3 * (mention.count - mention.free)
    weight = math.log2(1 + times) * (2 - mention.start / text_length)
    weight *= min(mention.length, 3) ** 0.5 * (1 if mention.phrases else 0.7)
    weight *= (1 + 0.3 * math.log2(1 + mention.neighbours)) / mention.senses**0.5
    weight *= 1 if mention.is_preferred else 0.8
    return weight / (weight + 2)
