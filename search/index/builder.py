"""Builds a segment from windows. No step loops over postings in Python."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, compress

import numpy as np

from core.arrays import Ints, first_of_runs, gaps, joined, offsets, ranges
from documents.storage.flags import SPANS
from documents.storage.markup import Markup, unescape
from documents.storage.partition import DecodedPartition
from documents.storage.window import Window
from documents.text.items import Seam
from search.index import keys
from search.index.key_table import KeyTable
from search.index.numbering import Numbering
from search.index.passages import find_pieces, jump_columns, place_jumps
from search.index.word_keys import analyse_words, word_varieties
from search.index.words import Words, find_words
from search.storage.segment import Columns, PackedSegment, pack_segment


class Builder:
    def __init__(self) -> None:
        self._names, self._keys = Numbering(), KeyTable()
        self._spaced: list[bytes] = []
        self._arrays: dict[str, list[Ints]] = defaultdict(list)
        self._element_count = self._word_count = 0

    def add(self, window: Window, partitions: Sequence[DecodedPartition]) -> None:
        markup = window.markup
        bounds = window.begin + offsets([len(partition.xml) for partition in partitions])
        element_bounds = markup.start.searchsorted(bounds)
        own = np.arange(element_bounds[0], element_bounds[-1])
        flags = joined([partition.flags for partition in partitions])
        self._append(
            elements=np.diff(element_bounds),
            ids=window.ids[own],
            depth=markup.depth[own].astype(np.uint8),
            flags=flags,
            name=self._names.of(markup.names)[markup.name[own]],
        )
        words = find_words(markup, window.flags, bounds)
        self._add_words(window, words, bounds, element_bounds)
        shift = self._element_count - element_bounds[0]
        for key_numbers, elements in (
            self._attributes(markup, own),
            self._values(markup, own[(flags & SPANS) == 0]),
            self._namespaces(markup, own),
        ):
            self._append(element_key=key_numbers, element=(elements + shift).astype(np.int32))
        self._element_count += len(own)

    def _append(self, **arrays: Ints) -> None:
        for name, array in arrays.items():
            self._arrays[name].append(array)

    def _add_words(self, window: Window, found: Words, bounds: Ints, element_bounds: Ints) -> None:
        markup, spans = window.markup, found.spans
        span_bounds = spans.event.searchsorted(markup.event_start.searchsorted(bounds))
        word_bounds = found.span.searchsorted(span_bounds)
        low, high = word_bounds[0], word_bounds[-1]
        span, owner = found.span[low:high], found.owner[low:high]
        is_boundary = spans.seam >= Seam.BLOCK
        boundaries = np.flatnonzero(is_boundary)
        passage = is_boundary.cumsum().take(span) - 1
        opens_passage = first_of_runs(passage)
        runs = np.flatnonzero(opens_passage | first_of_runs(owner))
        run_counts = np.diff(runs.searchsorted(word_bounds - low))
        passages = np.flatnonzero(opens_passage)
        pieces = find_pieces(spans, found.is_seam_shown, boundaries, passage[passages])
        piece_counts = np.diff(pieces.first.searchsorted(span_bounds))

        def local(elements: Ints, counts: Ints) -> Ints:
            first = element_bounds[:-1].repeat(counts)
            inherited = -1 - markup.depth[elements]
            return np.where(elements >= first, elements - first, inherited).astype(np.int32)

        self._spaced.append(found.spaced(low, high).encode())
        self._append(
            variety=word_varieties(window.flags[owner], found.sign[low:high]),
            run_words=gaps(runs, high - low).astype(np.int32),
            runs=run_counts,
            run_owner=local(owner[runs], run_counts),
            run_opens_passage=opens_passage[runs].view(np.uint8),
            passages=np.diff(passages.searchsorted(word_bounds - low)),
            passage_seam=spans.seam[boundaries[passage[passages]]].view(np.uint8),
            passage_pieces=pieces.counts,
            pieces=piece_counts,
            piece_start=spans.start[pieces.first] - bounds[:-1].repeat(piece_counts),
            piece_length=pieces.length,
            piece_seam=spans.seam[pieces.first].view(np.uint8),
            piece_owner=local(spans.owner[pieces.first], piece_counts),
            jump_places=place_jumps(spans, span, passage, boundaries) + 2 * self._word_count,
        )
        self._word_count += len(span)

    def _attributes(self, markup: Markup, own: Ints) -> tuple[Ints, Ints]:
        tag_keys = [
            _attribute_keys(tag.attributes) if tag.attributes else () for tag in markup.tags
        ]
        counts = np.fromiter(map(len, tag_keys), np.int32)
        numbers = self._keys.add(list(chain.from_iterable(tag_keys)))
        tag = markup.element_tag[own]
        return numbers[ranges(offsets(counts)[tag], counts[tag])], np.repeat(own, counts[tag])

    def _values(self, markup: Markup, whole: Ints) -> tuple[Ints, Ints]:
        parted = markup.parted_text.encode()
        places = (np.frombuffer(parted, np.uint8) == 0).nonzero()[0]
        before = places - np.arange(len(places))
        start, stop = before.take(markup.open_event[whole]), before.take(markup.close_event[whole])
        content = parted.replace(b"\0", b"")
        continuing = (np.frombuffer(content, np.int8) < -64).nonzero()[0]
        length = stop - start - (continuing.searchsorted(stop) - continuing.searchsorted(start))
        short = (length <= keys.LONGEST_VALUE).nonzero()[0]
        return self._keys.add_slices(keys.VALUE, content, start[short], stop[short]), whole[short]

    def _namespaces(self, markup: Markup, own: Ints) -> tuple[Ints, Ints]:
        key = np.full(len(markup.depth), -1, dtype=np.int32)
        uris = Numbering()
        declares = np.array([bool(tag.declarations) for tag in markup.tags])
        if declares.any():
            prefixes = Numbering()
            prefix = prefixes.of([tag.prefix for tag in markup.tags])[markup.element_tag]
            for element in np.flatnonzero(declares[markup.element_tag]).tolist():
                below = slice(element, markup.end[element])
                for name, uri in markup.tags[markup.element_tag[element]].declarations:
                    if name in prefixes:
                        number = uris[keys.namespace_key(unescape(uri))] if uri else -1
                        key[below][prefix[below] == prefixes[name]] = number
        named = own[key[own] >= 0]
        return self._keys.add(list(uris)).take(key[named]), named

    def finish(self) -> PackedSegment:
        arrays = {name: joined(self._arrays.pop(name)) for name in list(self._arrays)}
        word_key, position = self._word_postings(arrays)
        texts, rank = self._keys.sorted()
        # One sort orders the postings by key, and within a key by place.
        entries = rank[np.concatenate([word_key, arrays.pop("element_key")])] << 32
        entries |= np.concatenate([position, arrays.pop("element")])
        entries.sort()
        counts = np.bincount(entries >> 32, minlength=len(texts))
        used = list(compress(texts, (counts > 0).tolist()))
        columns = Columns(list(self._names), **arrays)
        return pack_segment(columns, used, counts[counts > 0], entries.astype(np.int32))

    def _word_postings(self, arrays: dict[str, Ints]) -> tuple[Ints, Ints]:
        """The key and position of every token. Completes the columns that count positions."""
        analysed = analyse_words(b" ".join(self._spaced), arrays.pop("variety"))
        self._spaced.clear()
        word, width, pair_count, pair_offset, texts = analysed
        pair_key = self._keys.add(texts)

        run_words = arrays.pop("run_words")
        before = offsets(width[word])
        arrays["run_length"] = np.diff(before[offsets(run_words)])
        skipped = np.cumsum(arrays["run_opens_passage"], dtype=np.int32)
        position = before[:-1] + np.repeat(skipped, run_words)
        taken = offsets(arrays["run_length"] + arrays["run_opens_passage"])
        arrays["positions"] = np.diff(taken[offsets(arrays["runs"])])
        places = arrays.pop("jump_places")
        arrays |= jump_columns(places, position, width[word], arrays["positions"])

        counts = pair_count[word]
        pair = ranges(offsets(pair_count)[word], counts)
        return pair_key[pair], np.repeat(position, counts) + pair_offset[pair]


@lru_cache(maxsize=4_000)
def _attribute_keys(attributes: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    found = {}
    for qualified, value in attributes:
        name = qualified.rpartition(":")[2]
        found[keys.attribute_key(name)] = found[keys.attribute_key(name, unescape(value))] = True
    return tuple(found)
