"""Reads SKOS and SKOS-XL. Every statement is either modelled or kept as a `Statement`."""

import hashlib
from collections import Counter

from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.formats import links
from thesaurus.formats import skos_terms as skos
from thesaurus.formats.collections import split_memberships
from thesaurus.formats.rdf import Graph, iri, literal
from thesaurus.formats.rules import tidy_terms
from thesaurus.formats.skos_concepts import RELATIONS, concept_uris, scheme_of
from thesaurus.formats.vocabulary import (
    PREFERRED,
    Entry,
    NoteEntry,
    Statement,
    TermEntry,
    Vocabulary,
    Warnings,
    language_tag,
    note_text,
    term_text,
)

_LITERAL_FORM, _VALUE, _LABEL = iri("skosxl:literalForm"), iri("rdf:value"), iri("rdfs:label")


def read_skos(graph: Graph, warnings: Warnings, language: str = "") -> Vocabulary:
    return _Reader(graph, warnings, language).read()


def owl_refusal() -> InputError:
    return InputError(
        _(
            "This is an OWL ontology with no SKOS concept. To read its classes as concepts, set "
            "the option “format” to owl (--format owl)."
        )
    )


class _Reader:
    def __init__(self, graph: Graph, warnings: Warnings, language: str) -> None:
        self.graph, self.language = graph, language
        self.vocabulary = Vocabulary(warnings=warnings)
        self.entries = {
            node: self.vocabulary.concept(uri) for node, uri in concept_uris(graph).items()
        }
        self.mentions = Counter(
            value for pairs in graph.about.values() for _name, value in pairs if value[0] == "_"
        )
        self.blank_names: dict[str, str] = {}
        self.blanks_owned: Counter[str] = Counter()
        self.owned: set[str] = set(self.entries)

    def read(self) -> Vocabulary:
        vocabulary = self.vocabulary
        if not self.entries:
            raise self._why_empty()
        for node, entry in self.entries.items():
            for name, value in self.graph.about.get(node, []):
                if name in RELATIONS and value in self.entries and value != node:
                    links.join(entry, RELATIONS[name], self.entries[value])
        for node, entry in self.entries.items():
            self._read_concept(node, entry)
        vocabulary.uri, vocabulary.title = scheme_of(self.graph)
        vocabulary.statements = [
            self._statement("", self._name("", node), name, value)
            for node, pairs in self.graph.about.items()
            if node not in self.owned
            for name, value in pairs
        ]
        vocabulary.statements, memberships = split_memberships(vocabulary.statements)
        for uri, own in memberships.items():
            vocabulary.concepts[uri].statements += own
        return vocabulary

    def _why_empty(self) -> InputError:
        owl = (skos.TYPE, iri("owl:Class")), (skos.TYPE, iri("owl:Ontology"))
        if any(pair in owl for pairs in self.graph.about.values() for pair in pairs):
            return owl_refusal()
        return InputError(_("This RDF holds no SKOS concept."))

    def _read_concept(self, node: str, entry: Entry) -> None:
        pairs = self.graph.about.get(node, [])
        labels = {pair: term for pair in pairs if (term := self._term(*pair))} or {
            (name, value): term
            for name, value in pairs
            if name == _LABEL and (term := self._term(skos.LABELS[PREFERRED], value))
        }
        entry.terms = list(dict.fromkeys(labels.values()))
        tidy_terms(entry, self.vocabulary.warnings)
        terms = {(term.text, term.language): term for term in entry.terms}
        by_text = {term.text: term for term in reversed(entry.terms)}
        # A term or note that the writer would not give back exactly keeps all its statements.
        irregular = {
            found[:2]
            for pair, found in labels.items()
            if pair[0] in skos.LABEL_KINDS
            and pair != (skos.LABELS[terms[found[:2]].kind], literal(*found[:2]))
        }
        notes = {pair: note for pair in pairs if (note := self._note(*pair))}
        reworded = {
            note
            for (_name, value), note in notes.items()
            if value != literal(note.text, note.language)
        }
        for name, value in pairs:
            needs = None
            if found := labels.get((name, value)):
                if name in skos.LABEL_KINDS and found[:2] not in irregular:
                    continue
                needs = ["term", *terms[found[:2]][:3]]
            elif note := notes.get((name, value)):
                entry.notes.append(note)
                if note not in reworded:
                    continue
                needs = ["note", note.text, note.language, note.kind]
            elif self._is_modelled(entry, name, value):
                continue
            elif name == skos.DEPRECATED and entry.is_deprecated:
                needs = ["deprecated"]
            elif name == skos.TOP_CONCEPT_OF and not entry.broader:
                needs = ["top", entry.uri]
            elif name != skos.NOTATION and (text := self._text(value)):
                key = term_text(text[0]), text[1]
                if repeated := terms.get(key) or by_text.get(key[0]):
                    needs = ["term", *repeated[:3]]
            self._keep(entry, name, value, needs)

    def _is_modelled(self, entry: Entry, name: str, value: str) -> bool:
        other = self.entries.get(value)
        if name in RELATIONS:
            if other is entry:
                problem = _("Relations of a concept to itself are not used")
                self.vocabulary.warnings.add(problem, entry.name)
            elif other is None:
                problem = _("Relations to concepts that the file lacks are kept for export only")
                self.vocabulary.warnings.add(problem, value)
            return other not in (None, entry) and name in (
                skos.BROADER,
                skos.NARROWER,
                skos.RELATED,
            )
        if name == skos.DEPRECATED and (text := self._text(value)) and text[0] in ("true", "1"):
            entry.is_deprecated = True
            return value == skos.TRUE
        if name == skos.REPLACED_BY and other and other is not entry and not entry.replaced_by:
            entry.is_deprecated, entry.replaced_by = True, other.uri
            return True
        return (name, value) == (skos.TYPE, skos.CONCEPT)

    def _text(self, value: str, through: str = "") -> tuple[str, str] | None:
        """The text and language of a literal, or of the one that a resource holds `through`."""
        if through and value not in self.entries:
            held = (inner for name, inner in self.graph.about.get(value, []) if name == through)
            value = next(held, value)
        text = self.graph.texts.get(value)
        return (text.value, language_tag(text.language) or self.language) if text else None

    def _term(self, name: str, value: str) -> TermEntry | None:
        kind = skos.LABEL_KINDS.get(name) or skos.XL_LABEL_KINDS.get(name)
        if not kind:
            return None
        text = self._text(value, _LITERAL_FORM)
        if not text or not term_text(text[0]):
            self.vocabulary.warnings.add(_("Labels with no text are kept for export only"), value)
            return None
        return TermEntry(term_text(text[0]), text[1], kind)

    def _note(self, name: str, value: str) -> NoteEntry | None:
        text = self._text(value, _VALUE) if name in skos.NOTE_NAMES else None
        if not text or not note_text(text[0]):
            return None
        return NoteEntry(skos.NOTE_NAMES[name], text[1], note_text(text[0]))

    def _keep(self, entry: Entry, name: str, value: str, needs: list[str] | None) -> None:
        """Keeps a statement, with the label, note or blank nodes that belong to it."""
        entry.statements.append(self._statement(entry.uri, "", name, value, needs))
        is_part = needs and needs[0] in ("term", "note")
        pending = [value] if is_part or self.mentions[value] == 1 else []
        seen = set(pending)
        while pending:
            node = pending.pop()
            if node in self.entries:
                continue
            self.owned.add(node)
            subject = self._name(entry.uri, node)
            for inner_name, inner in self.graph.about.get(node, []):
                entry.statements.append(self._statement(entry.uri, subject, inner_name, inner))
                if self.mentions[inner] == 1 and inner not in seen:
                    seen.add(inner)
                    pending.append(inner)

    def _statement(
        self, owner: str, subject: str, name: str, value: str, needs: list[str] | None = None
    ) -> Statement:
        if not needs and (other := self.entries.get(value)):
            is_top = name == skos.HAS_TOP_CONCEPT and not other.broader
            needs = ["top" if is_top else "concept", other.uri]
        return Statement(subject, name, self._name(owner, value), needs)

    def _name(self, owner: str, node: str) -> str:
        """Blank nodes are named after their concept, so that editions can be compared."""
        if node[0] != "_":
            return node
        if node in self.entries:
            return f"<{self.entries[node].uri}>"
        if node not in self.blank_names:
            self.blanks_owned[owner] += 1
            digest = hashlib.blake2s(owner.encode(), digest_size=8).hexdigest()
            self.blank_names[node] = f"_:b{digest}n{self.blanks_owned[owner]}"
        return self.blank_names[node]
