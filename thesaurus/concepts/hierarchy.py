"""Walks over broader and narrower. Imported files may hold cycles, so every walk guards."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.functions import Lower

from core.database import batches
from documents.access.rules import Access
from thesaurus.concepts.labels import label_in
from thesaurus.concepts.visibility import of_visible_concept, visible_concepts
from thesaurus.models import Concept, Relation, RelationKind, Thesaurus
from thesaurus.storage.concepts import broader_pairs

MAX_PATHS = 20
MAX_WALKED = 20_000
# Bounds the search for paths in a dense tangle of cycles.
MAX_PATH_STEPS = 10_000


def in_order(concepts: QuerySet[Concept], language: str = "") -> QuerySet[Concept]:
    return concepts.order_by(Lower(label_in(language) if language else "label"), "pk")


def broader_of(concept: Concept, access: Access) -> QuerySet[Concept]:
    return _targets(concept, RelationKind.BROADER, access)


def related_to(concept: Concept, access: Access) -> QuerySet[Concept]:
    return _targets(concept, RelationKind.RELATED, access)


def narrower_of(concept: Concept, access: Access) -> QuerySet[Concept]:
    sources = Relation.objects.filter(target=concept, kind=RelationKind.BROADER).values("source")
    return in_order(visible_concepts(access).filter(pk__in=sources))


def _targets(concept: Concept, kind: str, access: Access) -> QuerySet[Concept]:
    targets = Relation.objects.filter(source=concept, kind=kind).values("target")
    return in_order(visible_concepts(access).filter(pk__in=targets))


def has_narrower(access: Access) -> Exists:
    below = Relation.objects.filter(target=OuterRef("pk"), kind=RelationKind.BROADER)
    return Exists(below.filter(of_visible_concept(access, "source")))


def has_broader(access: Access) -> Exists:
    above = Relation.objects.filter(source=OuterRef("pk"), kind=RelationKind.BROADER)
    return Exists(above.filter(of_visible_concept(access, "target")))


def top_concepts(thesaurus: Thesaurus, access: Access) -> QuerySet[Concept]:
    """A deprecated concept is among them only while it is the way to others."""
    tops = visible_concepts(access).filter(~has_broader(access), thesaurus=thesaurus)
    return in_order(tops.exclude(~has_narrower(access), is_deprecated=True))


def edges_above(concept: int) -> dict[int, list[int]]:
    """The broader concepts of a concept and of each of its ancestors."""
    edges: dict[int, list[int]] = {}
    level = {concept}
    while level:
        edges.update((key, []) for key in level)
        found = broader_pairs(level)
        for source, target in found:
            edges[source].append(target)
        level = {target for _source, target in found} - edges.keys()
    return edges


def walk(
    concept: Concept, access: Access, is_upwards: bool, most: int = MAX_WALKED
) -> dict[int, list[int]]:
    """The concept and the nearest visible ones above or below, each with those that come next."""
    near, far = ("source", "target") if is_upwards else ("target", "source")
    relations = Relation.objects.filter(of_visible_concept(access, far), kind=RelationKind.BROADER)
    edges: dict[int, list[int]] = {concept.pk: []}
    level = [concept.pk]
    while level:
        following = []
        for some in batches(level):
            pairs = relations.filter(**{f"{near}__in": some}).values_list(near, far).order_by("pk")
            for key, other in pairs:
                if other not in edges and len(edges) < most:
                    edges[other] = []
                    following.append(other)
                if other in edges:
                    edges[key].append(other)
        level = following
    return edges


def paths_to(concept: Concept, access: Access) -> list[list[Concept]]:
    """Each line of ancestors, from the top down, without the concept itself."""
    edges = edges_above(concept.pk)
    visible = visible_concepts(access).defer("statements").in_bulk(edges)
    paths: list[list[Concept]] = []
    unfinished = [[concept.pk]]
    for _step in range(MAX_PATH_STEPS):
        if not unfinished or len(paths) == MAX_PATHS:
            break
        path = unfinished.pop()
        above = [key for key in edges[path[0]] if key in visible and key not in path]
        unfinished += ([key, *path] for key in reversed(above))
        if not above:
            paths.append([visible[key] for key in path[:-1]])
    return paths


def find_cycles(edges: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    """A cycle for each edge that closes one. Without those edges, none is left."""
    following = defaultdict(list)
    for source, target in edges:
        following[source].append(target)
    finished: set[int] = set()
    for start in list(following):
        # The path so far, in order, with the edges that each of its members has left to try.
        path = {} if start in finished else {start: iter(following[start])}
        while path:
            step = next(path[next(reversed(path))], None)
            if step is None:
                finished.add(path.popitem()[0])
            elif step in path:
                members = list(path)
                yield members[members.index(step) :]
            elif step not in finished:
                path[step] = iter(following[step])
