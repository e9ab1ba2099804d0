"""Subjects that are terms of a thesaurus."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.analysis.words import name_key
from core.database import batches
from core.errors import NotFoundError
from documents.access.rules import Access
from search.index.fields.table import fields_of
from search.index.view import View
from search.storage.vocabulary import Vocabulary
from thesaurus.concepts.visibility import visible_concepts, visible_terms
from thesaurus.models import Concept, TermKind


def _names(subject: str) -> list[str]:
    """`Nursing--Michigan` is also a subdivision of `Nursing`."""
    return list(dict.fromkeys(map(name_key, [subject, subject.partition("--")[0]])))


def subjects_by_name(view: View) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for (field, text), key in fields_of(view).keys.items():
        for name in _names(text) if field == "subject" else ():
            found.setdefault(name, []).append(key)
    return found


def find_concept(key: str, access: Access) -> Concept:
    is_key = key.isascii() and key.isdigit() and len(key) < 19
    if found := is_key and visible_concepts(access).filter(pk=int(key)).first():
        return found
    raise NotFoundError(_("There is no such concept."))


def concept_names(key: str, with_narrower: bool, access: Access) -> frozenset[str]:
    concept = find_concept(key, access)
    vocabulary = Vocabulary(access, [concept.thesaurus_id])
    reached = {concept.pk}.union(*(vocabulary.levels_below([concept.pk]) if with_narrower else ()))
    entries = vocabulary.of_concepts(reached).values()
    return frozenset(entry.key for some in entries for entry in some)


def concepts_of(subjects: Iterable[str], access: Access) -> dict[str, int]:
    """The concept of each subject that has one; of several, one whose preferred term it is."""
    names = {subject: _names(subject) for subject in subjects}
    found: dict[str, tuple[bool, bool, int]] = {}
    for some in batches({name for own in names.values() for name in own}):
        terms = visible_terms(access).filter(key__in=some)
        for name, kind, is_deprecated, concept in terms.values_list(
            "key", "kind", "concept__is_deprecated", "concept"
        ):
            rank = (is_deprecated, kind != TermKind.PREFERRED, concept)
            found[name] = min(found.get(name, rank), rank)
    return {
        subject: known[0]
        for subject, own in names.items()
        if (known := [found[name][2] for name in own if name in found])
    }
