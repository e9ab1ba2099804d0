"""Editing a concept's notations, mappings and collections."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.curation import rules
from thesaurus.curation.collections import collections_in
from thesaurus.curation.journal import Journal
from thesaurus.formats.collections import describe_collection
from thesaurus.formats.identifiers import (
    COLLECTION,
    MAPPING_KINDS,
    NOTATION,
    identifier_of,
    statement_for,
)
from thesaurus.formats.vocabulary import Statement, minted_uri
from thesaurus.models import Concept
from thesaurus.models.vocabulary import URI_LENGTH


def set_identifiers(
    journal: Journal,
    concept: Concept,
    kinds: Iterable[str],
    wanted: list[tuple[str, str]],
    descriptions: Iterable[Statement] = (),
) -> None:
    """Replaces those of these kinds. One that stays keeps its statement, datatype and all."""
    had = [(identifier_of(each), each) for each in concept.statements]
    going = [each for found, each in had if found and found[0] in kinds and found not in wanted]
    left = {each[0] for each in going if each[0]}  # Collections, with what is said of them here.
    kept = [each for _found, each in had if each not in going and each[0] not in left]
    known = {found for found, _each in had}
    new = [statement_for(*each) for each in dict.fromkeys(wanted) if each not in known]
    more = [list(each) for each in [*new, *descriptions] if list(each) not in kept]
    journal.update(concept, statements=kept + more)


def set_notations(journal: Journal, concept: Concept, notations: list[str]) -> None:
    texts = [" ".join(rules.clean_text(text).split()) for text in notations]
    if any(len(text) > URI_LENGTH for text in texts):
        raise InputError(_("A notation can have at most %d characters.") % URI_LENGTH)
    set_identifiers(journal, concept, [NOTATION], [(NOTATION, text) for text in texts if text])


def set_mappings(journal: Journal, concept: Concept, mappings: list[dict[str, str]]) -> None:
    wanted = [(each["kind"], rules.clean_uri(each["uri"])) for each in mappings]
    set_identifiers(journal, concept, MAPPING_KINDS, wanted)


def set_collections(journal: Journal, concept: Concept, names: list[str]) -> None:
    """Each is a collection's URI or label. An unknown label makes a collection."""
    known = collections_in(concept.thesaurus, journal.access)
    own = {uri for _kind, uri in filter(None, map(identifier_of, concept.statements))}
    wanted, descriptions = [], []
    for name in filter(None, (" ".join(rules.clean_text(each).split()) for each in names)):
        named = [each for each in known.values() if name == each.uri or name in dict(each.labels)]
        found = min(named, key=lambda each: each.uri not in own, default=None)
        uri = found.uri if found else minted_uri("collection", rules.clean_term(name))
        wanted.append((COLLECTION, uri))
        # The next edition replaces the thesaurus's statements, so the members describe this one.
        if not found or found.is_local:
            descriptions += describe_collection(uri, found.labels if found else [(name, "")])
    set_identifiers(journal, concept, [COLLECTION], wanted, descriptions)
