"""A thesaurus as a levelled DODI tree: its title is the root, and every leaf is at one level."""

from collections.abc import Iterator, Mapping

import numpy as np
from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from documents.outline.paper_form import PaperNode, write_paper_form
from documents.outline.shape import shape_tree
from thesaurus.formats.format import Format
from thesaurus.formats.vocabulary import Vocabulary

# With several broader concepts, the number of paths can grow exponentially.
NODES_PER_CONCEPT = 20

_Place = tuple[str, int]  # A concept's URI and its depth.


def levelled_nodes(vocabulary: Vocabulary, labels: Mapping[str, str], dtid: int) -> list[PaperNode]:
    places = _places(vocabulary)
    depths = np.array([0, *(depth for _uri, depth in places)])
    if depths.max() >= limits.NESTING:
        raise LimitError(_("The hierarchy is more than %d levels deep.") % limits.NESTING)
    names = [vocabulary.title, *(labels[uri] for uri, _depth in places)]
    shape = shape_tree(depths, aligned=True)
    nids = shape.first_nids()
    # A dummy has its parent's label.
    named_by = np.where(shape.source < 0, shape.source[shape.real_parent], shape.source)
    columns = named_by, nids, shape.level, shape.etids(nids), shape.kind
    return [
        PaperNode(names[source], "", dtid, *record)
        for source, *record in zip(*(column.tolist() for column in columns), strict=True)
    ]


def _places(vocabulary: Vocabulary) -> list[_Place]:
    """A concept stands under each of its broader ones. If repeating its branch there makes the
    tree too large, the branch is written only under the first."""
    concepts = {uri: entry for uri, entry in vocabulary.concepts.items() if not entry.is_deprecated}
    narrower: dict[str, list[str]] = {uri: [] for uri in concepts}
    tops = []
    for uri, entry in concepts.items():
        above = [other for other in entry.broader if other in concepts]
        for other in above:
            narrower[other].append(uri)
        if not above:
            tops.append(uri)
    places = []
    for place in _walk(tops, narrower, repeats_branches=True):
        places.append(place)
        if len(places) > NODES_PER_CONCEPT * len(concepts):
            return list(_walk(tops, narrower, repeats_branches=False))
    return places


def _walk(
    tops: list[str], narrower: dict[str, list[str]], *, repeats_branches: bool
) -> Iterator[_Place]:
    seen: set[str] = set()
    # After the top concepts come those of cycles that no top concept reaches.
    for start in [*tops, *(uri for uri in narrower if narrower[uri])]:
        if start in seen:
            continue
        path = {"": iter([start])}
        while path:
            uri = next(path[next(reversed(path))], None)
            if uri is None:
                path.popitem()
            elif uri not in path:
                yield uri, len(path)
                if repeats_branches or uri not in seen:
                    path[uri] = iter(narrower[uri])
                seen.add(uri)


def _write(vocabulary: Vocabulary) -> Iterator[bytes]:
    labels = {uri: entry.label for uri, entry in vocabulary.concepts.items()}
    return write_paper_form(levelled_nodes(vocabulary, labels, vocabulary.id))


FORMAT = Format("dodi", "DODI XML", (".xml",), write=_write, media_type="application/xml")
