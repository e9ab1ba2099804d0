"""What processes share of a shard: its assembly and its stem table, as view files."""

import json
from dataclasses import fields

import numpy as np

from core.arrays import among
from core.cache import cache, is_mapped
from core.files import mapped
from core.files.mapped import Arrays, ViewFile
from documents.storage.skeleton import Skeleton
from search.index.assembly import Assembly, Text, assemble
from search.index.layout import COUNTED, Shifts, Source
from search.index.postings import SegmentFile
from search.index.postings_table import PostingsTable
from search.index.tabulation import tabulate_stems
from search.storage.shards import shard_source

_ASSEMBLY, _STEMS = "assembly-3", "stems-3"
# In positions and elements. A smaller shard is decoded at once, and a map takes a file descriptor.
LEAST_SHARED = 30_000
# To make a stem table takes about 40 bytes a position.
MOST_TABULATED = 16_000_000
# The stem table is made again when it has less than this share of the shard's positions.
LEAST_COVERED = 0.75


def load_assembly(
    shard: int, generation: int, previous: Assembly | None
) -> tuple[Assembly, list[Source]]:
    """From its file; or from an earlier generation, by decoding only the changed documents.

    What follows from `previous` is not written yet, since more edits are likely to come.
    """
    if arrays := mapped.read(_assembly_file(shard, generation)):
        return _unpacked(arrays)
    if previous:
        return assemble(shard, previous)
    if (earlier := mapped.newest(shard_source(shard), _ASSEMBLY)) and (
        arrays := mapped.read(earlier)
    ):
        previous = _unpacked(arrays)[0]
    assembly, sources = assemble(shard, previous)
    return shared_assembly(shard, generation, assembly, sources), sources


def shared_assembly(
    shard: int, generation: int, assembly: Assembly, sources: list[Source]
) -> Assembly:
    """The same arrays on a map, if they can be had so."""
    if not is_worth_a_file(assembly) or not mapped.may_write(shard_source(shard)):
        return assembly
    arrays = mapped.mapped(_assembly_file(shard, generation), lambda: _packed(assembly, sources))
    shared = _unpacked(arrays)[0]
    shared.tables = assembly.tables
    return shared if is_mapped(shared.tokens_before) else assembly


def may_have_stem_table(shard: int, assembly: Assembly) -> bool:
    length = assembly.starts["positions"].item(-1)
    is_fit = is_worth_a_file(assembly) and 0 < length <= MOST_TABULATED
    return is_fit and mapped.may_write(shard_source(shard), 12 * length)


def stem_table(
    shard: int, generation: int, assembly: Assembly, sources: list[Source]
) -> PostingsTable:
    def serves(table: PostingsTable) -> bool:
        # A document may have been purged on another machine, which removed only its own files.
        if not among(table.documents, assembly.documents).all():
            return False
        wanted = LEAST_COVERED * assembly.starts["positions"][-1]
        return bool(table.cover(sources).size >= wanted)

    def find() -> PostingsTable:
        if (held := cache.find(key)) and serves(held[1]):
            return held[1]
        if (file := mapped.newest(shard_source(shard), _STEMS)) and (arrays := mapped.read(file)):
            written = PostingsTable(file.generation, arrays)
            if serves(written):
                return written
        file = ViewFile(shard_source(shard), _STEMS, generation)
        return PostingsTable(generation, mapped.write(file, tabulate_stems(assembly, sources)))

    key = ("stems", shard)
    return cache.latest(key, generation, find)


def is_worth_a_file(assembly: Assembly) -> bool:
    return len(assembly.skeleton) + assembly.starts["positions"].item(-1) >= LEAST_SHARED


def _assembly_file(shard: int, generation: int) -> ViewFile:
    return ViewFile(shard_source(shard), _ASSEMBLY, generation)


def _packed(assembly: Assembly, sources: list[Source]) -> Arrays:
    facts = json.dumps([assembly.skeleton.names, [source.segment for source in sources]])
    groups = {
        "skeleton": assembly.skeleton.arrays(),
        "text": vars(assembly.text),
        "starts": assembly.starts,
    }
    for source in sources:
        shifts = {"moves": np.array(source.positions), "element_moves": np.array(source.elements)}
        groups[str(source.segment.id)] = assembly.sizes[source.segment.id] | shifts
    return {
        "facts": np.frombuffer(facts.encode(), np.uint8),
        "documents": assembly.documents,
        "generations": assembly.generations,
        "tokens_before": assembly.tokens_before,
    } | {f"{group}.{name}": some[name] for group, some in groups.items() for name in some}


def _unpacked(arrays: Arrays) -> tuple[Assembly, list[Source]]:
    names, segments = json.loads(arrays["facts"].tobytes())
    sources = [
        Source(
            SegmentFile(key, first_block),
            Shifts(*arrays[f"{key}.moves"]),
            Shifts(*arrays[f"{key}.element_moves"]),
        )
        for key, first_block in segments
    ]
    assembly = Assembly(
        arrays["documents"],
        arrays["generations"],
        {name: arrays[f"starts.{name}"] for name in COUNTED},
        Skeleton.of_arrays(lambda name: arrays[f"skeleton.{name}"], names),
        Text(*(arrays[f"text.{field.name}"] for field in fields(Text))),
        arrays["tokens_before"],
    )
    for key, _first_block in segments:
        assembly.sizes[key] = {name: arrays[f"{key}.{name}"] for name in ("keys", *COUNTED)}
    return assembly, sources
