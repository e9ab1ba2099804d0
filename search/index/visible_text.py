"""A shard's text as if its hidden elements had never been there."""

import numpy as np

from core.arrays import Ints, covered, first_of_runs, offsets
from documents.storage.flags import BLOCK
from documents.storage.skeleton import Skeleton
from search.index.assembly import Text
from search.index.layout import DEAD, Shifts


def visible_text(text: Text, skeleton: Skeleton, ordinals: Ints) -> tuple[Text, Shifts | None]:
    """With new positions, and how to get them. `ordinals` has -1 for each hidden element."""
    owner = ordinals[text.run_owner]
    shown = owner >= 0
    run_passage = text.passage_position.searchsorted(text.run_start, "right") - 1
    passages = run_passage[shown]
    opens = first_of_runs(passages)
    kept = passages[opens]
    is_kept = np.zeros(len(text.passage_position), dtype=bool)
    is_kept[kept] = True
    tokens, gaps = offsets(text.run_length * shown), offsets(is_kept)
    run_start = tokens[:-1] + gaps[run_passage + 1]

    places = np.stack([text.jump_source, text.jump_target])
    run = text.run_start.searchsorted(places, "right") - 1
    places = run_start[run] + (places - text.run_start[run]) * shown[run]
    source, target = places[:, is_kept[run_passage[run]].all(axis=0) & (places[0] != places[1])]

    piece_owner = ordinals[text.piece_owner]
    is_read = piece_owner >= 0
    unsealed = run_passage[_beside_unsealed(skeleton, ordinals)[text.run_owner]]
    first = text.passage_piece[unsealed]
    is_read &= covered(first, first + text.passage_pieces[unsealed], len(is_read)) == 0
    starts = text.partition_position
    visible = Text(
        run_start=run_start[shown],
        run_length=text.run_length[shown],
        run_owner=owner[shown],
        passage_position=run_start[shown][opens],
        passage_seam=text.passage_seam[kept],
        passage_piece=text.passage_piece[kept],
        passage_pieces=text.passage_pieces[kept],
        piece_start=text.piece_start,
        piece_length=text.piece_length * is_read,
        piece_seam=text.piece_seam,
        piece_owner=piece_owner,
        jump_source=source,
        jump_target=target,
        partition_position=tokens[text.run_start.searchsorted(starts, "right")]
        + gaps[text.passage_position.searchsorted(starts, "right")],
        partition_key=text.partition_key,
    )
    if shown.all():
        return visible, None
    shifts = np.where(shown, run_start - text.run_start, DEAD).astype(np.int32)
    changes = first_of_runs(shifts)
    return visible, Shifts(np.append(0, text.run_start[changes][1:]), shifts[changes])


def _beside_unsealed(skeleton: Skeleton, ordinals: Ints) -> Ints:
    """Which visible elements have a hidden inline child, as one after a hidden heading is.

    That child's text is no piece of its own, so the text around it cannot be shown either.
    """
    is_parent = np.zeros(len(skeleton), dtype=bool)
    is_parent[skeleton.parent[(ordinals < 0) & (skeleton.flags & BLOCK == 0)]] = True
    return is_parent & (ordinals >= 0)
