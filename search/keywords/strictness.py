"""Tells questions from keywords, and for `match=auto` whether all words have found enough."""

import re

import numpy as np

from core.analysis.words import SYLLABIC
from search.keywords.ranking import Ranking
from search.keywords.units import Fragment, Unit
from search.query.plan import Plan
from search.query.questions import LONGEST_UNSPACED_WORD

# So many words, besides small ones, are seldom all in the text that is sought.
MANY_WORDS = 4
ENOUGH_ANSWERS = 10
# In tokens. Many words meet by chance in any long file.
LONGEST_ANSWER = 1000

_INSISTS = re.compile(r'(?:^|[\s(])(?:AND\s|@\w|[^\W\d][\w.\-]*:[\w"“(])')
_UNSPACED = re.compile(f"[{SYLLABIC}]{{{LONGEST_UNSPACED_WORD + 1}}}")


def is_question(query: str, plan: Plan) -> bool:
    """Of a search for any word: whether it is more than a few keywords."""
    return len(plan.wanted) >= (2 if _is_sentence(query, plan) else MANY_WORDS)


def _is_sentence(query: str, plan: Plan) -> bool:
    has_small_words = any(group not in plan.groups for run in plan.runs for group in run)
    return has_small_words or query.endswith(("?", "؟", "？"))


def wanted_hits(query: str, plan: Plan) -> int:
    """One for keywords, a page for a sentence, and none where operators say what is required."""
    if len(plan.wanted) >= MANY_WORDS and _is_sentence(query, plan):
        return ENOUGH_ANSWERS
    # One word of unspaced text may be a whole question.
    is_one_word = len(plan.wanted) == 1 and not _UNSPACED.search(query)
    return 0 if is_one_word or _INSISTS.search(query) else 1


def telling_hits(ranking: Ranking, plan: Plan, unit: Unit) -> int:
    if len(plan.wanted) < MANY_WORDS or type(unit) not in (Fragment, Unit):
        return ranking.count
    lengths = (searched.part.view.token_counts(*hits) for searched, hits in ranking.hits)
    return sum(int(np.count_nonzero(some <= LONGEST_ANSWER)) for some in lengths)
