"""Puts a shard's live partitions, from whichever segments hold them, back into document order.

After an edit only the changed documents are decoded; the others' arrays are copied.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from core.arrays import Ints, Mask, first_of_runs, joined, offsets
from documents.storage.skeleton import Skeleton, gathered
from search.index.layout import COUNTED, Layout, Sizes, Source
from search.index.numbering import Numbering
from search.storage.shards import shard_documents, shard_partitions

# Makes an array with an entry per element, which depends only on the element's own document.
TableMaker = Callable[[Skeleton], Ints]


@dataclass
class Text:
    """Where the words are: runs, passages, pieces and jumps in order, as `segment` defines them."""

    run_start: Ints
    run_length: Ints
    run_owner: Ints
    passage_position: Ints
    passage_seam: Ints
    passage_piece: Ints  # Its first.
    passage_pieces: Ints
    piece_start: Ints
    piece_length: Ints
    piece_seam: Ints
    piece_owner: Ints
    jump_source: Ints
    jump_target: Ints
    partition_position: Ints
    partition_key: Ints


@dataclass
class Assembly:
    documents: Ints
    generations: Ints
    starts: dict[str, Ints]  # Of each document's elements, runs and so on.
    skeleton: Skeleton
    text: Text
    tokens_before: Ints
    tables: dict[TableMaker, Ints] = field(default_factory=dict)
    sizes: Sizes = field(default_factory=dict)

    def per_element(self, make: TableMaker) -> Ints:
        """Made once, and after an edit again only for the changed documents."""
        if make not in self.tables:
            self.tables[make] = make(self.skeleton)
        return self.tables[make]


def assemble(shard: int, previous: Assembly | None) -> tuple[Assembly, list[Source]]:
    order, documents = shard_partitions(shard), shard_documents(shard)
    layout = Layout(shard, order[:, 0].copy(), previous.sizes if previous else {})
    firsts = np.append(np.flatnonzero(first_of_runs(order[:, 1])), len(order))
    assembly = _updated(previous, layout, documents, firsts)
    assembly.sizes = layout.sizes
    _sort_names(assembly.skeleton)
    return assembly, layout.sources()


def _sort_names(skeleton: Skeleton) -> None:
    """So that all processes number them alike, and none of a deleted document stays."""
    used = np.flatnonzero(np.bincount(skeleton.name)).tolist()
    used.sort(key=skeleton.names.__getitem__)
    if used != list(range(len(skeleton.names))):
        numbers = np.zeros(len(skeleton.names), dtype=np.min_scalar_type(len(used)))
        numbers[used] = np.arange(len(used))
        skeleton.name = numbers.take(skeleton.name)
        skeleton.names = [skeleton.names[number] for number in used]


def _updated(previous: Assembly | None, layout: Layout, documents: Ints, firsts: Ints) -> Assembly:
    is_new = np.ones(len(documents), dtype=bool)
    if previous is not None:
        place = previous.documents.searchsorted(documents[:, 0])
        is_new = previous.generations.take(place, mode="clip") != documents[:, 1]
    if previous is None or is_new.all():
        return _decode(layout, documents, firsts, is_new, [])

    names = previous.skeleton.names
    fresh = _decode(layout, documents, firsts, is_new, names) if is_new.any() else previous
    place[is_new] = np.arange(np.count_nonzero(is_new))
    breaks = first_of_runs(is_new) | first_of_runs(place - np.arange(len(place)))
    parts = [
        (fresh if is_new[low] else previous, place.item(low), place.item(high - 1) + 1)
        for low, high in pairwise([*np.flatnonzero(breaks).tolist(), len(place)])
    ]
    tables = {make: previous.tables[make] for make in list(previous.tables)}
    if fresh is not previous:
        fresh.tables = {make: make(fresh.skeleton) for make in tables}
    starts = {counted: offsets(layout.counts(counted))[firsts] for counted in COUNTED}
    whole = _join(parts, layout, documents, starts, fresh.skeleton.names)
    for make in tables:
        columns = [one.tables[make] for one, *_range in parts]
        whole.tables[make] = gathered(columns, _ranges(parts, "elements"))
    return whole


def count_tokens(text: Text, element_count: int) -> Ints:
    """For each element, the tokens that earlier elements own."""
    own = np.bincount(text.run_owner, text.run_length, element_count)
    return offsets(own.astype(np.int32))


def _decode(
    layout: Layout, documents: Ints, firsts: Ints, chosen: Mask, known_names: list[str]
) -> Assembly:
    """The chosen documents. `firsts` has each document's first partition."""
    partition_counts = np.diff(firsts)
    partitions = chosen.repeat(partition_counts)
    stretches = layout.stretches(partitions)
    counts = {counted: layout.counts(counted)[partitions] for counted in COUNTED}

    def gather(column: str, counted: str) -> Ints:
        parts = (getattr(layout.columns(at), column)[part] for at, part in stretches[counted])
        return np.concatenate(list(parts))

    names = Numbering()
    names.of(known_names)
    used = dict.fromkeys(at for at, _part in stretches["elements"])
    renamed = {at: names.of(layout.columns(at).names) for at in used}
    name = [renamed[at].take(layout.columns(at).name[part]) for at, part in stretches["elements"]]
    skeleton = Skeleton.build(
        gather("ids", "elements"),
        gather("depth", "elements"),
        gather("flags", "elements"),
        joined(name).astype(np.min_scalar_type(len(names))),
        list(names),
        documents[chosen, 2].astype(bool).tolist(),
    )
    text = _text(gather, counts, skeleton, layout.order[partitions])
    firsts = offsets(partition_counts[chosen])
    return Assembly(
        documents[chosen, 0],
        documents[chosen, 1],
        {counted: offsets(counts[counted])[firsts] for counted in COUNTED},
        skeleton,
        text,
        count_tokens(text, len(skeleton)),
    )


def _text(
    gather: Callable[[str, str], Ints],
    counts: dict[str, Ints],
    skeleton: Skeleton,
    partitions: Ints,
) -> Text:
    run_length = gather("run_length", "runs")
    opens = gather("run_opens_passage", "runs")
    run_start = offsets(run_length + opens)[1:] - run_length
    first_elements, first_positions = (
        offsets(counts[key])[:-1] for key in ("elements", "positions")
    )

    def owners(column: str, counted: str) -> Ints:
        first_element = first_elements.repeat(counts[counted])
        local = gather(column, counted)
        owner = local + first_element
        inherited = np.flatnonzero(local < 0)
        for code in np.unique(local[inherited]).tolist():
            some = inherited[local[inherited] == code]
            candidates = skeleton.at_depth(-1 - code)
            owner[some] = candidates[candidates.searchsorted(first_element[some]) - 1]
        return owner

    piece_counts = gather("passage_pieces", "passages")
    return Text(
        run_start,
        run_length,
        owners("run_owner", "runs"),
        run_start[opens.view(bool)],
        gather("passage_seam", "passages"),
        offsets(piece_counts)[:-1],
        piece_counts,
        gather("piece_start", "pieces"),
        gather("piece_length", "pieces"),
        gather("piece_seam", "pieces"),
        owners("piece_owner", "pieces"),
        gather("jump_source", "jumps") + first_positions.repeat(counts["jumps"]),
        gather("jump_target", "jumps") + first_positions.repeat(counts["jumps"]),
        first_positions,
        partitions,
    )


# An assembly, and a range of its documents.
Part = tuple[Assembly, int, int]


def _ranges(parts: list[Part], counted: str) -> list[slice]:
    return [slice(*one.starts[counted][[low, high]].tolist()) for one, low, high in parts]


def _join(
    parts: list[Part], layout: Layout, documents: Ints, starts: dict[str, Ints], names: list[str]
) -> Assembly:
    ranges = {counted: _ranges(parts, counted) for counted in COUNTED}

    def column(name: str, counted: str, numbering: str = "") -> Ints:
        arrays = [getattr(one.text, name) for one, *_range in parts]
        return gathered(arrays, ranges[counted], ranges.get(numbering))

    text = Text(
        column("run_start", "runs", "positions"),
        column("run_length", "runs"),
        column("run_owner", "runs", "elements"),
        column("passage_position", "passages", "positions"),
        column("passage_seam", "passages"),
        column("passage_piece", "passages", "pieces"),
        column("passage_pieces", "passages"),
        column("piece_start", "pieces"),
        column("piece_length", "pieces"),
        column("piece_seam", "pieces"),
        column("piece_owner", "pieces", "elements"),
        column("jump_source", "jumps", "positions"),
        column("jump_target", "jumps", "positions"),
        offsets(layout.counts("positions"))[:-1],
        layout.order,
    )
    elements = ranges["elements"]
    before = [one.tokens_before for one, *_range in parts]
    tokens = [
        slice(*sums[[at.start, at.stop]].tolist())
        for sums, at in zip(before, elements, strict=True)
    ]
    with_end = [*elements[:-1], slice(elements[-1].start, elements[-1].stop + 1)]
    skeleton = Skeleton.join([one.skeleton for one, *_range in parts], elements, names)
    return Assembly(
        documents[:, 0], documents[:, 1], starts, skeleton, text, gathered(before, with_end, tokens)
    )
