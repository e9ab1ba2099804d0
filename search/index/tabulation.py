"""Makes the arrays of a `PostingsTable`, of live partitions only: not even the key of a deleted
word is kept."""

from collections.abc import Sequence
from itertools import compress, pairwise

import numpy as np

from core.arrays import Ints, first_of_runs, joined, offsets, ranges
from core.files.mapped import Arrays
from search.index.assembly import Assembly
from search.index.impacts import find_impacts
from search.index.keys import FORM
from search.index.layout import Source
from search.index.postings import ELEMENT_KEYS, WORD_KEYS, read_keys
from search.index.postings_table import head_of

_LOW_HALF = 2**32 - 1


def tabulate_stems(assembly: Assembly, sources: Sequence[Source]) -> Arrays:
    # A position's rank is its place in the order of elements.
    text = assembly.text
    runs = text.run_owner.argsort(kind="stable")
    ranked = ranges(text.run_start[runs], text.run_length[runs])
    rank = np.zeros(assembly.starts["positions"].item(-1), dtype=np.int32)
    rank[ranked] = np.arange(len(ranked), dtype=np.int32)
    arrays, ranks = _tabulate(assembly, sources, rank)
    owners = text.run_owner[runs].repeat(text.run_length[runs])
    arrays |= {"elements": owners.take(ranks), "positions": ranked.take(ranks)}
    weights = np.broadcast_to(1.0, len(ranks))
    return arrays | find_impacts(assembly, arrays["starts"], arrays["elements"], weights)._asdict()


def tabulate_element_keys(assembly: Assembly, sources: Sequence[Source]) -> Arrays:
    """Attributes, values and namespaces."""
    arrays, elements = _tabulate(assembly, sources, None)
    return arrays | {"elements": elements.astype(np.int32)}


def _tabulate(
    assembly: Assembly, sources: Sequence[Source], rank: Ints | None
) -> tuple[Arrays, Ints]:
    """Also gives each entry's sorted numbers in turn: for words, the `rank` of each position."""
    numbering, kinds = ("elements", ELEMENT_KEYS) if rank is None else ("positions", WORD_KEYS)
    shifts = [getattr(source, numbering) for source in sources]
    lists = [read_keys(source.segment, kinds) for source in sources]
    held: list[str] = []
    for moves, (keys, counts, numbers) in zip(shifts, lists, strict=True):
        numbers += moves.at(numbers)
        if keys:
            held += compress(keys, np.maximum.reduceat(numbers, offsets(counts)[:-1]) >= 0)
    ordered = list(dict.fromkeys(sorted(held)))
    opens = np.ones(len(ordered), dtype=bool)
    if rank is not None:
        opens = first_of_runs(np.array([key[: key.index(FORM)] for key in ordered], dtype=object))
    entry_of = dict(zip(ordered, (np.cumsum(opens) - 1).tolist(), strict=True))

    parts = []
    while lists:
        keys, counts, numbers = lists.pop()
        entries = np.array([entry_of.get(key, 0) for key in keys], dtype=np.int64)
        live = numbers[is_live := numbers >= 0]
        parts.append(
            (entries << 32).repeat(counts)[is_live] | (live if rank is None else rank[live])
        )
    postings = joined(parts)
    del parts
    postings.sort()
    postings = postings[first_of_runs(postings)]
    starts = postings.searchsorted(np.arange(np.count_nonzero(opens) + 1) << 32)
    postings &= _LOW_HALF

    encoded = list(map(str.encode, ordered))
    bounds = offsets([len(moves.starts) for moves in shifts]).tolist()
    segments = [
        (source.segment.id, *some, assembly.sizes[source.segment.id][numbering].sum())
        for source, some in zip(sources, pairwise(bounds), strict=True)
    ]
    arrays: Arrays = {
        "keys": np.frombuffer(b"".join(encoded), np.uint8),
        "heads": np.fromiter(map(head_of, compress(encoded, opens.tolist())), np.int64),
        "key_start": offsets(list(map(len, encoded))),
        "first_key": np.append(np.flatnonzero(opens), len(ordered)).astype(np.int32),
        "starts": starts.astype(np.int32),
        "documents": assembly.documents,
        "length": assembly.starts[numbering][-1:],
        "segments": np.array(segments, dtype=np.int64),
        "shifts": np.concatenate(list(map(np.array, shifts)), axis=1),
    }
    return arrays, postings
