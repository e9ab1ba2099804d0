"""Plays random editions and acts of curation, against a ledger of what each act did."""

import random
from contextlib import suppress

import pytest

from core.errors import InputError
from tests.thesaurus.formats.helpers import PREFIXES
from thesaurus.concepts.hierarchy import find_cycles
from thesaurus.curation import concepts as editing
from thesaurus.curation import hierarchy
from thesaurus.curation.concepts import ConceptEdit
from thesaurus.curation.parts import Entry
from thesaurus.curation.undo import undo
from thesaurus.formats.identifiers import identifiers_of
from thesaurus.models import Change, Concept, Identifier, Note, Proposal, Relation, Term
from thesaurus.review.proposals import accept

SIZE = 7


class Publisher:
    """Its concepts draw on few words, so that it often meets the curators."""

    def __init__(self, dice):
        self.dice = dice
        self.concepts = {number: self.concept(number) for number in range(SIZE)}

    def concept(self, number):
        dice = self.dice
        first, *others = dice.sample([word(number, at) for at in range(5)], dice.randint(1, 3))
        return {
            "skos:prefLabel": [f'"{first}"@en', *dice.choice([[], [f'"mot{number}"@fr']])],
            "skos:altLabel": [f'"{text}"@en' for text in others],
            "skos:definition": [f'"text {dice.randrange(3)}"'] * dice.randrange(2),
            "skos:notation": [f'"{number}.{dice.randrange(2)}"'],
            "skos:broader": [
                f":c{dice.randrange(number)}" for _ in range(min(number, dice.randrange(3)))
            ],
            "skos:related": [f":c{dice.randrange(SIZE)}"] * dice.randrange(2),
            "owl:deprecated": ["true"] * (dice.random() < 0.1),
        }

    def edition(self):
        for number in self.dice.sample(range(SIZE), 4):
            if self.dice.random() < 0.2 and len(self.concepts) > 3:
                self.concepts.pop(number, None)
            else:
                changes = self.concept(number)
                names = self.dice.sample(list(changes), 3)
                self.concepts.setdefault(number, changes).update({it: changes[it] for it in names})
        present = {f":c{number}" for number in self.concepts}
        return PREFIXES + "".join(
            f":c{number} {name} {value}.\n"
            for number, concept in self.concepts.items()
            for name, values in concept.items()
            for value in values
            if value[0] != ":" or value in present
        )


def word(number, at):
    return f"word{number}{'abcdef'[at]}"


def act(dice, load):
    concept, other = (dice.choice(list(Concept.objects.order_by("pk"))) for _ in range(2))
    term = dice.choice(list(concept.terms.order_by("pk")))
    text = term.text[:-1] + dice.choice("abcdef")
    note = concept.notes.order_by("pk").first()

    def edit(**changes):
        editing.edit_concept(None, concept, ConceptEdit(**changes))

    def spreadsheet():
        load(f"URI,synonyms@en,term@en\n{concept.uri},{text},{concept.label}", as_edits=True)

    def settle():
        if waiting := list(Proposal.objects.filter(state="open").order_by("pk")):
            accept(None, dice.choice(waiting))

    acts = [
        lambda: edit(synonyms=[text], language="en"),
        lambda: edit(terms=[Entry("", id=term.pk)]),
        lambda: edit(terms=[Entry("", id=term.pk)]),
        lambda: edit(label=text),
        lambda: edit(preferred=term.pk),
        lambda: edit(notes=[Entry(dice.choice(["", "ours"]), "", "definition", note and note.pk)]),
        lambda: edit(related=dice.choice([[], [other]])),
        lambda: edit(notations=dice.choice([[], ["ours"]])),
        lambda: hierarchy.move_concept(None, concept, dice.choice([other, other, None])),
        lambda: hierarchy.deprecate_concept(None, concept, dice.choice([other, None])),
        lambda: hierarchy.restore_concept(None, concept),
        lambda: hierarchy.merge_concepts(None, concept, other),
        lambda: Concept.objects.count() > 4 and editing.delete_concept(None, concept),
        lambda: editing.create_concept(None, ConceptEdit(f"own{dice.random()}", broader=[other])),
        spreadsheet,
        settle,
    ]
    chosen = dice.choice(acts)
    with suppress(InputError):
        chosen()
    return chosen is not settle


def facts():
    """Each starts with the URI of its concept."""
    terms = Term.objects.values_list("concept__uri", "text", "language", "kind")
    notes = Note.objects.values_list("concept__uri", "text")
    concepts = Concept.objects.values_list("uri", "is_deprecated")
    return {
        *((uri, "exists") for uri, _state in concepts),
        *((uri, "deprecated") for uri, is_deprecated in concepts if is_deprecated),
        *((uri, "term", text, language) for uri, text, language, _kind in terms),
        *(
            (uri, kind, text, language)
            for uri, text, language, kind in terms
            if kind == "preferred"
        ),
        *((uri, "note", text) for uri, text in notes),
        *Relation.objects.values_list("source__uri", "kind", "target__uri"),
        *Identifier.objects.values_list("concept__uri", "kind", "value"),
    }


def rows():
    concepts = Concept.objects.values_list(
        "pk", "uri", "label", "is_deprecated", "replaced_by", "statements"
    )
    parts = [list(model.objects.order_by("pk").values_list()) for model in (Term, Note, Relation)]
    return [list(concepts.order_by("pk")), *parts, facts(), Proposal.objects.count()]


def check_integrity():
    relations = set(Relation.objects.values_list("source", "kind", "target"))
    assert all((b, kind, a) in relations for a, kind, b in relations if kind == "related")
    assert not list(find_cycles((a, b) for a, kind, b in relations if kind == "broader"))
    for concept in Concept.objects.prefetch_related("terms", "identifiers"):
        terms = concept.terms.all()
        languages = [term.language for term in terms if term.kind == "preferred"]
        assert len(languages) == len(set(languages)) > 0
        assert len({(term.text, term.language) for term in terms}) == len(terms)
        assert concept.label in [term.text for term in terms if term.kind == "preferred"]
        indexed = {(each.kind, each.value) for each in concept.identifiers.all()}
        assert indexed == set(identifiers_of(concept.statements))


def play(seed, load):
    dice = random.Random(seed)
    publisher = Publisher(dice)
    load(publisher.edition())
    start, ledger = rows(), {}
    for _round in range(4):
        for _act in range(4):
            before = facts()
            is_own_work = act(dice, load)
            after = facts()
            for fact in before ^ after:
                is_taken_back = ledger.get(fact, False)  # An edition is free to add it later.
                ledger[fact] = fact in after
                # An edition may give a term that was renamed away another part to play.
                was_preferred = fact[1] == "term" and (fact[0], "preferred", *fact[2:]) in before
                if not is_own_work or was_preferred or is_taken_back:
                    del ledger[fact]
            if not is_own_work:
                touched = {fact[0] for fact in before ^ after}
                ledger = {fact: it for fact, it in ledger.items() if fact[0] not in touched}
        text, before = publisher.edition(), facts()
        load(text)
        now = facts()
        check_integrity()
        # What was only taken from a concept is forgotten with it.
        dropped = {fact[0] for fact in before - now if fact[1] == "exists"}
        ledger = {fact: it for fact, it in ledger.items() if it or dropped.isdisjoint(fact)}
        assert {fact for fact, holds in ledger.items() if (fact in now) != holds} == set()
        assert load(text, dry_run=True).differences == []
    end = rows()
    for change in Change.objects.exclude(action="import"):
        undo(None, change)
    assert rows() == start
    for change in Change.objects.filter(action="undo"):
        undo(None, change)
    assert rows() == end


@pytest.mark.parametrize("seed", range(4))
def test_no_act_is_lost_and_undoing_everything_restores_the_start(load, seed):
    play(seed, load)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4, 60))
def test_many_more_histories(load, seed):
    play(seed, load)
