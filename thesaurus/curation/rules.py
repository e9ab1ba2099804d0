"""What curation refuses. Only what a change adds is judged, so that the flaws of an imported
file do not block other work on its concepts."""

import re
import unicodedata
from collections.abc import Iterable

from django.utils.translation import gettext as _
from pyoxigraph import NamedNode

from core.analysis.words import is_acronym, name_key
from core.errors import InputError
from documents.access.rules import Access
from thesaurus.concepts.hierarchy import edges_above
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.formats.vocabulary import UNWRITABLE, language_tag
from thesaurus.models import Relation, RelationKind, Term, TermKind
from thesaurus.models.vocabulary import URI_LENGTH

TERM_LENGTH = 1000


def clean_text(text: str) -> str:
    if found := UNWRITABLE.search(text):
        raise InputError(_("The text holds the control character U+%04X.") % ord(found.group()))
    return text.replace("\r\n", "\n").strip()


def clean_term(text: str) -> str:
    term = " ".join(clean_text(text).split())
    if len(term) > TERM_LENGTH:
        raise InputError(_("A term can have at most %d characters.") % TERM_LENGTH)
    if not name_key(term):
        raise InputError(_("“%s” has no letter or digit, so no search could find it.") % term)
    return term


def clean_language(language: str) -> str:
    tag = language_tag(clean_text(language))
    # A longer first part is a name such as `korean`, which no other program would understand.
    if tag is None or len(tag.partition("-")[0]) > 3:
        raise InputError(_("“%s” is not a language code such as en, ko or en-GB.") % language)
    return tag


def clean_uri(uri: str) -> str:
    uri = clean_text(uri)
    if len(uri) > URI_LENGTH:
        raise InputError(_("A URI can have at most %d characters.") % URI_LENGTH)
    try:
        return NamedNode(uri).value
    except ValueError:
        raise InputError(_("“%s” is not a URI such as https://example.org/skull.") % uri) from None


def split_pasted(pasted: str) -> list[str]:
    """A term per line, or per cell of a spreadsheet."""
    return [text for text in re.split(r"[\r\n\t]", pasted) if text.strip()]


def spelling(text: str) -> str:
    """Equal for the same term. `C` is not `C++`, and `AIDS` is not `aids`."""
    if text.isascii() and text.islower():
        return " ".join(text.split())
    words = unicodedata.normalize("NFC", text).split()
    return " ".join(word if is_acronym(word) else word.casefold() for word in words)


def share_language(one: str, other: str) -> bool:
    return not one or not other or one.lower() == other.lower()


def check_terms(terms: list[Term], changed: set[int]) -> None:
    """`terms` are all those of one concept."""
    first_preferred: dict[str, Term] = {}
    alike: dict[str, list[Term]] = {}
    for term in sorted(terms, key=lambda term: term.pk in changed):
        earlier = alike.setdefault(spelling(term.text), [])
        if term.pk in changed:
            for other in earlier:
                _check_pair(term, other)
        earlier.append(term)
        if term.kind == TermKind.PREFERRED:
            other = first_preferred.setdefault(term.language.lower(), term)
            if other is not term and term.pk in changed:
                raise InputError(
                    _(
                        "“%(one)s” and “%(other)s” cannot both be the preferred term in one "
                        "language. Make one of them a synonym."
                    )
                    % {"one": other.text, "other": term.text}
                )


def _check_pair(term: Term, other: Term) -> None:
    if (term.kind == TermKind.PREFERRED) != (other.kind == TermKind.PREFERRED):
        if share_language(term.language, other.language):
            raise InputError(
                _("“%s” cannot be both the preferred term and a synonym of one concept.")
                % term.text
            )
    elif term.language.lower() == other.language.lower():
        raise InputError(_("This concept already has the term “%s”.") % term.text)


def check_relations(relations: Iterable[Relation], access: Access) -> None:
    """`relations` are already saved, so that a cycle that takes two of them is seen."""
    ancestors: dict[int, dict[int, list[int]]] = {}
    for relation in relations:
        source, target = relation.source_id, relation.target_id
        if source == target:
            raise InputError(
                _("“%s” cannot be broader than, narrower than or related to itself.")
                % _name(source, access)
            )
        if relation.kind != RelationKind.BROADER:
            continue
        if target not in ancestors:
            ancestors[target] = edges_above(target)
        if source in ancestors[target]:
            raise InputError(
                _(
                    "“%(narrower)s” cannot go under “%(broader)s”, which is itself under "
                    "“%(narrower)s”. That would make a cycle."
                )
                % {"narrower": _name(source, access), "broader": _name(target, access)}
            )


def _name(concept: int, access: Access) -> str:
    labels = visible_concepts(access).filter(pk=concept).values_list("label", flat=True)
    return labels.first() or _("a hidden concept")
