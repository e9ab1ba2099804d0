"""How much a word counts for where it stands, by the weights in its document's profile."""

import numpy as np

from core.arrays import Floats, Ints, covered
from core.compiled.kernel import Int32s, UInt16s, kernel
from documents.storage.flags import BLOCK
from documents.storage.roles import WEIGHTS, weight_steps
from documents.storage.skeleton import Skeleton
from search.index.assembly import Assembly

# A word's score falls by this for each level of blocks between it and the hit.
DECAY = 0.85
_WEIGHTS = np.array(WEIGHTS)
_DECAYS = DECAY ** np.arange(256)


def standings(assembly: Assembly) -> Ints:
    """For each element: its index in `WEIGHTS` in the high byte, and its block's depth below."""
    return assembly.per_element(_standings)


@kernel
def weight_between(own: int, above: int) -> float:
    """What a word counts for in a hit. Takes the standings of its element, and of the hit."""
    return _WEIGHTS[own >> 8] * _DECAYS[max((own & 255) - (above & 255), 0)]


def weights_below(assembly: Assembly, elements: Ints, hits: Ints) -> Floats:
    """For words in these elements, what they count for in these hits."""
    return _weights_below(standings(assembly), elements, hits)


@kernel
def _weights_below(standing: UInt16s, elements: Int32s, hits: Int32s) -> Floats:
    weights = np.empty(len(elements))
    for at in range(len(elements)):
        weights[at] = weight_between(standing[elements[at]], standing[hits[at]])
    return weights


def blocks_of(skeleton: Skeleton, elements: Ints) -> Ints:
    """Each element, lifted out of inline markup."""
    blocks = elements.copy()
    inline = ((skeleton.flags.take(blocks) & BLOCK) == 0).nonzero()[0]
    while len(inline):
        blocks[inline] = lifted = skeleton.parent.take(blocks.take(inline))
        inline = inline[(skeleton.flags.take(lifted) & BLOCK) == 0]
    return blocks


def _standings(skeleton: Skeleton) -> Ints:
    own, depth = weight_steps(skeleton.flags), skeleton.depth.copy()
    kind = own.copy()
    inline = np.flatnonzero(~skeleton.flags & BLOCK)
    blocks = blocks_of(skeleton, inline)
    kind[inline], depth[inline] = kind[blocks], depth[blocks]
    # A weight below 1 holds for all that is inside, and the least counts.
    for step in np.flatnonzero(_WEIGHTS < 1)[::-1].tolist():
        if len(light := np.flatnonzero(own == step)):
            kind[covered(light, skeleton.end[light], len(skeleton)) > 0] = step
    return kind.astype(np.uint16) << 8 | depth.astype(np.uint16)
