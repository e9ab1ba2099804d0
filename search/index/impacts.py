"""What a word is worth in each document that has it, so that a budget need not look inside.

A block's *impact* is the word's BM25 score there, less its idf. Stem tables store these, so a
change to them needs a new kind of file.
"""

import numpy as np

from core.arrays import Floats, Ints
from core.compiled.kernel import Int32s, SpacedFloat64s, UInt16s, kernel
from core.compiled.ordered import count_distinct, seek
from documents.storage.flags import BLOCK
from search.index.assembly import Assembly
from search.index.emphasis import standings, weight_between
from search.index.postings import Impacts

SATURATION = 2.0  # BM25’s k1, at the top of its usual range since emphasis inflates frequencies.
LENGTH_EFFECT = 0.75  # BM25's b.
# In tokens. Fragments are of every size, so they have no telling mean.
USUAL_FRAGMENT = 60
# Of the best impact in its document: a block with so much is in the signature.
STRONG = 0.9
# The sum of impacts at which a word's spread over a document is half of what it can be.
HALF_SPREAD = 8.0


def find_impacts(assembly: Assembly, starts: Ints, elements: Ints, weights: Floats) -> Impacts:
    """Each word's occurrences are a range between `starts`, in the order of their documents."""
    skeleton = assembly.skeleton
    tree = skeleton.document_edges, skeleton.flags, skeleton.parent, skeleton.end
    sizes = assembly.tokens_before, standings(assembly)
    return Impacts(*_impacts(starts, elements, weights, *tree, *sizes))


@kernel
def _impacts(
    starts: Int32s,
    elements: Int32s,
    weights: SpacedFloat64s,
    edges: Int32s,
    flags: Int32s,
    parent: Int32s,
    end: Int32s,
    tokens_before: Int32s,
    standing: UInt16s,
) -> tuple[Ints, ...]:
    holders, first = np.empty(len(starts) - 1, np.int32), np.zeros(len(starts), np.int32)
    documents, bests = np.empty(len(elements), np.int32), np.empty(len(elements), np.float32)
    spreads = np.empty(len(elements), np.float32)
    signatures, by_bit = np.empty(len(elements), np.int64), np.empty(64, np.float32)
    count = 0
    for word in range(len(holders)):
        at, stop, document = starts[word], starts[word + 1], 0
        holders[word] = count_distinct(elements[at:stop])
        while at < stop:
            document = seek(edges, elements[at] + 1, document) - 1
            last, used = -1, 0
            frequency = impact = best = total = 0.0
            while at < stop and elements[at] < edges[document + 1]:
                block = elements[at]
                while not flags[block] & BLOCK:
                    block = parent[block]
                weight = weights[at] * weight_between(standing[elements[at]], standing[block])
                if block != last:
                    last, frequency, total = block, 0.0, total + impact
                frequency += weight
                length = (tokens_before[end[block]] - tokens_before[block]) / USUAL_FRAGMENT
                norm = SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * length)
                impact = frequency * (SATURATION + 1) / (frequency + norm)
                bit = (block - edges[document]) * 0x9E3779B1 >> 16 & 63
                by_bit[bit] = max(impact, by_bit[bit]) if used >> bit & 1 else impact
                at, best, used = at + 1, max(best, impact), used | 1 << bit
            signature = 0
            for place in range(64):
                signature |= (by_bit[place] >= STRONG * best) << place
            documents[count], bests[count], signatures[count] = document, best, signature & used
            spreads[count] = (total + impact) * (SATURATION + 1) / (total + impact + HALF_SPREAD)
            count += 1
        first[word + 1] = count
    return holders, first, documents[:count], bests[:count], spreads[:count], signatures[:count]
