"""Tells which stored concept an entry is, where its URI cannot: a term is a concept's only
identity in many files, and WordNet numbers its synsets anew in each edition."""

from collections.abc import Callable, Hashable, Iterable

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from core.analysis.words import name_key
from core.errors import InputError
from thesaurus.editions.baseline import Baseline, entry_in
from thesaurus.formats import wordnet
from thesaurus.formats.identifiers import NOTATION, values_of
from thesaurus.formats.links import implied_problem
from thesaurus.formats.vocabulary import PREFERRED, Entry, TermEntry, Vocabulary, minted_uri
from thesaurus.models import Concept, Identifier, Term
from thesaurus.storage.rows import in_batches

_BY_TERM, _BY_CODE, _BY_URI = range(3)
Signature = Callable[[Entry], Iterable[Hashable]]


def _strength(entry: Entry) -> int:
    if entry.uri.startswith(wordnet.URI_START) or entry.uri == minted_uri("term", entry.name):
        return _BY_TERM
    return _BY_CODE if entry.uri.startswith("urn:uuid:") else _BY_URI


def _point_to(entry: Entry, uris: dict[str, str]) -> Entry:
    """Makes it name concepts by their other URIs."""
    for links in entry.broader, entry.related:
        links[:] = dict.fromkeys(uris.get(uri, uri) for uri in links)
    entry.replaced_by = uris.get(entry.replaced_by, entry.replaced_by)
    for place, each in enumerate(entry.statements):
        if each.needs and each.needs[0] == "concept" and (uri := uris.get(each.needs[1])):
            entry.statements[place] = each._replace(object=f"<{uri}>", needs=["concept", uri])
    return entry


def _give_uris(edition: Vocabulary, uris: dict[str, str]) -> None:
    """An entry whose new URI is another entry's is folded into that one."""
    if not uris:
        return
    entries, edition.concepts = edition.concepts, {}
    for entry in sorted(entries.values(), key=lambda entry: entry.uri in edition.implied):
        was, entry.uri = entry.uri, uris.get(entry.uri, entry.uri)
        kept = edition.concepts.setdefault(entry.uri, _point_to(entry, uris))
        for own, more in (kept.broader, entry.broader), (kept.related, entry.related):
            own[:] = [uri for uri in dict.fromkeys([*own, *more]) if uri != kept.uri]
        if was in uris and (name := edition.implied.pop(was, None)) is not None:
            edition.warnings.discard(implied_problem(), name)
            if kept is entry:
                edition.implied[entry.uri] = name


def _holders(names: set[str], concepts: QuerySet[Concept]) -> list[dict[str, set[str]]]:
    """The URIs that each name may mean: as a notation, a preferred term, or another term."""
    found: list[dict[str, set[str]]] = [{}, {}, {}]
    for some in in_batches(Identifier, names, "value"):
        rows = some.filter(kind=NOTATION, concept__in=concepts).values_list("value", "concept__uri")
        for name, uri in rows:
            found[0].setdefault(name, set()).add(uri)
    in_use = concepts.filter(is_deprecated=False)
    for some in in_batches(Term, names, "text"):
        terms = some.filter(concept__in=in_use).values_list("text", "kind", "concept__uri")
        for name, kind, uri in terms:
            found[1 if kind == PREFERRED else 2].setdefault(name, set()).add(uri)
    return found


def _holders_in_any_case(names: set[str], concepts: QuerySet[Concept]) -> dict[str, set[str]]:
    """The URIs by preferred term, in small letters."""
    found: dict[str, set[str]] = {}
    for some in in_batches(Term, set(map(name_key, names)), "key"):
        terms = some.filter(kind=PREFERRED, concept__in=concepts.filter(is_deprecated=False))
        for name, uri in terms.values_list("text", "concept__uri"):
            found.setdefault(name.casefold(), set()).add(uri)
    return found


def _ambiguity(name: str) -> InputError:
    return InputError(_("“%s” may mean several concepts. Give its URI.") % name)


def resolve_former_names(
    edition: Vocabulary, concepts: QuerySet[Concept], stored: dict[str, int]
) -> None:
    """A relation that names a concept of the edition by a term that it had goes to that concept."""
    names = {uri: name for uri, name in edition.implied.items() if uri not in stored}
    holders, uris = _holders(set(names.values()), concepts), {}
    for uri, name in names.items():
        found = next(filter(None, (each.get(name) for each in holders)), set())
        if len(found) == 1 and (other := min(found)) in edition.concepts:
            uris[uri] = other
    _give_uris(edition, uris)


def resolve_edits(edits: Vocabulary, concepts: QuerySet[Concept], stored: dict[str, int]) -> None:
    """A curator's file may name any concept by its URI, its notation or its preferred term."""
    unknown = [entry for uri, entry in edits.concepts.items() if uri not in stored]
    codes = {entry.uri: values_of(entry.statements, NOTATION)[:1] for entry in unknown}
    names = {name for entry in unknown for name in (entry.name, *codes[entry.uri])}
    by_code, by_preferred, by_other = _holders(names, concepts)
    uris, rows = {}, {uri for uri in edits.concepts if uri not in edits.implied}
    for entry in (entry for entry in unknown if _strength(entry) != _BY_URI):
        name, is_implied = entry.name, entry.uri in edits.implied
        if is_implied and name in stored:
            uris[entry.uri] = name
            continue
        choices = [*map(by_code.get, codes[entry.uri]), by_preferred.get(name)]
        choices += [by_code.get(name), by_other.get(name)] * is_implied
        found = next(filter(None, choices), set())
        if len(found) > 1 or (found & rows and not is_implied):
            raise _ambiguity(name)
        if found:
            uris[entry.uri] = min(found)
            rows |= set() if is_implied else found
    # After the others, since a file with both "turkey" and "Turkey" means two concepts.
    left = [it for it in unknown if it.uri not in uris and _strength(it) == _BY_TERM]
    by_folded = _holders_in_any_case({entry.name for entry in left}, concepts)
    for entry in left:
        is_implied = entry.uri in edits.implied
        found = by_folded.get(entry.name.casefold(), set()) - (set() if is_implied else rows)
        if len(found) > 1:
            raise _ambiguity(entry.name)
        if found:
            uris[entry.uri] = min(found)
            rows |= set() if is_implied else found
    _give_uris(edits, uris)
    for uri in edits.implied.keys() & stored.keys():
        edits.warnings.discard(implied_problem(), edits.implied[uri])


def follow_concepts(edition: Vocabulary, base: Baseline, local: dict[str, str]) -> dict[str, str]:
    """Pairs the concepts that have left the file with those that are new in it, and with `local`
    ones (labels by URI). Each pair keeps the better URI. Returns the stored URIs that change."""
    new = {uri: it for uri, it in edition.concepts.items() if uri not in base and uri not in local}
    if not new:
        return {}
    gone = {uri: entry_in(uri, line) for uri, line in base.items() if uri not in edition.concepts}
    pairs = []
    if next(iter(new)).startswith(wordnet.URI_START):
        for signature in (
            lambda it: [(*_texts(it), *it.notes)],
            lambda it: [note for note in it.notes if note.text],
            lambda it: [(it.uri[-1], *_texts(it))] * (len(it.terms) > 1),
        ):
            pairs += _pair(gone, new, signature, signature, lambda *_pair: True)
        moved = {old.uri: entry.uri for old, entry in pairs}
        pairs += _pair(gone, new, lambda it: _in_place(it, moved), _in_place, lambda *_pair: True)
    else:
        pairs += _pair(gone, new, _notations, _notations, lambda a, b: _strength(a) != _strength(b))
        pairs += _pair(gone, new, _unpadded, _unpadded, lambda _old, it: _strength(it) == _BY_CODE)
        for uri in local.keys() - base.keys() - edition.concepts.keys():
            gone[uri] = Entry(uri, [TermEntry(local[uri])], is_local=True)
        for signature in _names, lambda it: [it.name.casefold()]:
            pairs += _pair(gone, new, signature, signature, _may_pair)
        for old, entry in _renamed(edition, base, gone, new):
            pairs.append((old, entry))
            problem = _("Concepts that were taken as renamed, not as removed and added")
            edition.warnings.add(problem, f"{old.name} → {entry.name}")
    keeps = {old.uri for old, it in pairs if old.uri in local or _strength(old) > _strength(it)}
    changing = {old.uri: entry.uri for old, entry in pairs if old.uri not in keeps}
    _give_uris(edition, {entry.uri: old.uri for old, entry in pairs if old.uri in keeps})
    return changing


def _renamed(
    edition: Vocabulary, base: Baseline, gone: dict[str, Entry], new: dict[str, Entry]
) -> list[tuple[Entry, Entry]]:
    """The new one has the old term as a synonym, or all else of it, or all its children."""

    def rest(entry: Entry) -> list[Hashable]:
        others = frozenset([*entry.terms[1:], *entry.notes])
        return [others] if others else []

    def children(entries: Iterable[Entry]) -> Signature:
        below: dict[str, set[str]] = {}
        for entry in entries:
            for uri in entry.broader:
                below.setdefault(uri, set()).add(entry.uri)
        return lambda it: [frozenset(below[it.uri])] if len(below.get(it.uri, ())) > 1 else []

    gone = {uri: entry for uri, entry in gone.items() if not entry.is_local}
    pairs = _pair(gone, new, _names, _texts, _may_pair) + _pair(gone, new, rest, rest, _may_pair)
    if gone and new:
        before = children(entry_in(uri, line) for uri, line in base.items())
        pairs += _pair(gone, new, before, children(edition.concepts.values()), _may_pair)
    return pairs


def _may_pair(old: Entry, new: Entry) -> bool:
    return _strength(new) == _BY_TERM or (_strength(old) == _BY_TERM and not old.is_local)


def _names(entry: Entry) -> list[str]:
    return [entry.name]


def _texts(entry: Entry) -> list[str]:
    return sorted({term.text for term in entry.terms})


def _in_place(entry: Entry, uris: dict[str, str] | None = None) -> list[Hashable]:
    """Its words, with the concepts that it is under or related to."""
    around = frozenset((uris or {}).get(uri, uri) for uri in (*entry.broader, *entry.related))
    return [(*_texts(entry), around)] if around else []


def _notations(entry: Entry) -> list[str]:
    return values_of(entry.statements, NOTATION)[:1]


def _unpadded(entry: Entry) -> list[Hashable]:
    """A spreadsheet drops the zeros at the start of a code."""
    return [(code.lstrip("0"), entry.name) for code in _notations(entry)]


def _pair(
    gone: dict[str, Entry],
    new: dict[str, Entry],
    of_old: Signature,
    of_new: Signature,
    is_allowed: Callable[[Entry, Entry], bool],
) -> list[tuple[Entry, Entry]]:
    """Takes out of both sides the entries that alone share a signature."""
    holders: list[dict[Hashable, Entry | None]] = [{}, {}]
    for own, entries, signature in zip(holders, (gone, new), (of_old, of_new), strict=True):
        for entry in entries.values():
            for key in signature(entry):
                own[key] = None if key in own else entry
    pairs = []
    for key, old in holders[0].items():
        other = holders[1].get(key)
        if old and other and old.uri in gone and other.uri in new and is_allowed(old, other):
            pairs.append((gone.pop(old.uri), new.pop(other.uri)))
    return pairs
