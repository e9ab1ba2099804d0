import random

import pytest

from core.errors import InputError, StaleVersionError
from documents.access.rules import Access
from tests.thesaurus.curation.helpers import concept, labels, last_change, state, terms_of
from thesaurus.concepts import hierarchy
from thesaurus.concepts.si import si_records
from thesaurus.curation import hierarchy as reshaping
from thesaurus.curation import thesauri
from thesaurus.curation.concepts import ConceptEdit, delete_concept, edit_concept, save_term
from thesaurus.curation.descriptions import describe
from thesaurus.curation.parts import Entry
from thesaurus.curation.undo import undo
from thesaurus.models import Change, Concept, Relation, Term, Thesaurus

pytestmark = pytest.mark.django_db
ALL = Access.everything()


def edit(target, user=None, version=None, **changes):
    return edit_concept(user, target, ConceptEdit(**changes), version)


def test_the_first_concept_needs_no_thesaurus(curator):
    skull = concept("skull", "cranium", "Brain  Pans")
    assert (skull.thesaurus.name, skull.version, skull.is_local) == ("local", 1, True)
    assert skull.terms.filter(key="brain pans", stem_key="brain pan", text="Brain Pans").exists()
    assert si_records(skull) == [
        {"n": "skull", "id": skull.pk, "use": None, "uf": "cranium"},
        {"n": "cranium", "id": skull.pk, "use": "skull", "uf": "Brain Pans"},
        {"n": "Brain Pans", "id": skull.pk, "use": "skull", "uf": None},
    ]


def test_a_change_has_its_author(curator):
    skull = concept("skull")
    edit(skull, curator, synonyms=["두개골"], language="KO")
    assert last_change().author_name == "mina"
    assert describe(last_change(), ALL) == ["Added synonym “두개골” (ko)"]


def test_saving_what_is_there_records_nothing():
    skull = concept("skull", "cranium")
    assert edit(skull, label="skull", synonyms=["Cranium"], broader=[]).version == 1
    assert Change.objects.count() == 1


def test_terms_that_only_look_alike_are_kept():
    made = concept("C", "C++", "AIDS", "aids", "AIDS")
    assert [text for _kind, text in terms_of(made)] == ["C", "AIDS", "C++", "aids"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"synonyms": ["fine", "Skull"]}, "both the preferred term and a synonym"),
        ({"terms": [Entry("head bone", "en", "preferred")]}, "preferred term in one language"),
        ({"terms": [Entry("cranium", "en")]}, "already has"),
        ({"synonyms": ["?!"]}, "no letter or digit"),
        ({"synonyms": ["a\0b"]}, "U\\+0000"),
        ({"synonyms": ["x" * 1001]}, "at most 1000"),
        ({"synonyms": ["두개골"], "language": "korean"}, "not a language code"),
    ],
)
def test_refusals_say_why_and_change_nothing(changes, words):
    skull = concept("skull", "cranium", language="en")
    before = state()
    with pytest.raises(InputError, match=words):
        edit(skull, **changes)
    assert state() == before


def test_the_preferred_term_cannot_go():
    skull = concept("skull", "cranium")
    with pytest.raises(InputError, match="needs a preferred term"):
        save_term(None, skull, Entry("", id=skull.terms.get(text="skull").pk))


def test_cycles_self_relations_and_other_thesauri_are_refused():
    bone = concept("bone")
    jaw = concept("jaw", under=[concept("skull", under=[bone])])
    stranger = concept("star", thesaurus=Thesaurus.objects.create(name="sky"))
    before = state()
    for changes, words in [
        ({"broader": [jaw]}, "cycle"),
        ({"broader": [bone]}, "itself"),
        ({"related": [bone]}, "itself"),
        ({"related": [stranger]}, "different thesauri"),
    ]:
        with pytest.raises(InputError, match=words):
            edit(bone, **changes)
    with pytest.raises(InputError, match="cycle"):
        concept("tooth", under=[jaw], more_narrower=[bone])
    assert state() == before


def test_an_imported_flaw_blocks_neither_other_work_nor_its_own_return():
    one = concept("one")
    two = concept("two", under=[one])
    Relation.objects.create(source=one, target=two, kind="broader")
    twin = Term.objects.create(concept=one, text="one")
    edit(one, synonyms=["single"], broader=[two])
    before = state()
    edit(one, terms=[Entry("", id=twin.pk)], broader=[])
    undo(None, last_change())
    assert state() == before


def test_related_holds_both_ways():
    skull = concept("skull")
    brain = concept("brain", related=[skull])
    assert labels(hierarchy.related_to(skull, ALL)) == ["brain"]
    edit(skull, related=[])
    assert not hierarchy.related_to(brain, ALL)


def test_a_stale_edit_is_refused_and_names_the_other_curator(curator):
    skull = concept("skull")
    edit(skull, curator, version=1, synonyms=["cranium"])
    with pytest.raises(StaleVersionError, match="mina last saved it"):
        edit(skull, version=1, label="head")
    assert terms_of(skull) == [("preferred", "skull"), ("synonym", "cranium")]


def test_make_preferred_swaps_within_the_language():
    skull = concept("skull", "cranium", language="en", terms=[Entry("두개골", "ko", "preferred")])
    assert edit(skull, preferred=skull.terms.get(text="cranium").pk).label == "cranium"
    assert terms_of(skull) == [
        ("preferred", "cranium"),
        ("preferred", "두개골"),
        ("synonym", "skull"),
    ]


def test_merge_moves_everything_and_leaves_a_pointer():
    bone, brain = concept("bone"), concept("brain")
    skull = concept("skull", "brainpan", under=[bone])
    cranium = concept(
        "cranium",
        "brainpan",
        "pate",
        language="en",
        under=[bone],
        related=[brain, skull],
        terms=[Entry("두개골", "ko", "preferred")],
        notes=[Entry("Of the head.")],
    )
    concept("vault", under=[cranium])
    before = state()
    assert reshaping.merge_concepts(None, cranium, skull).label == "skull"
    assert terms_of(skull) == [
        *[("preferred", text) for text in ("skull", "두개골")],
        *[("synonym", text) for text in ("brainpan", "cranium", "pate")],
    ]
    assert labels(hierarchy.narrower_of(skull, ALL)) == ["vault"]
    assert labels(hierarchy.narrower_of(bone, ALL)) == ["skull"]
    assert labels(hierarchy.related_to(brain, ALL)) == ["skull"]
    assert skull.notes.get().text == "Of the head."
    assert Concept.objects.get(is_deprecated=True, replaced_by=skull) == cranium
    undo(None, last_change())
    assert state() == before


def test_merge_into_an_ancestor_makes_no_cycle():
    bone = concept("bone")
    jaw = concept("jaw", under=[concept("skull", under=[bone])])
    reshaping.merge_concepts(None, jaw, bone)
    assert not hierarchy.broader_of(bone, ALL)


def test_move_takes_the_branch_along():
    bone, head, part = concept("bone"), concept("head"), concept("part")
    skull = concept("skull", under=[bone, part])
    jaw = concept("jaw", under=[skull])
    reshaping.move_concept(None, skull, head, leaving=bone)
    assert sorted(map(labels, hierarchy.paths_to(jaw, ALL))) == [
        ["head", "skull"],
        ["part", "skull"],
    ]
    reshaping.move_concept(None, skull, None)
    assert list(map(labels, hierarchy.paths_to(jaw, ALL))) == [["skull"]]


def test_a_replacement_is_always_in_use():
    old, newer, newest = concept("old"), concept("newer"), concept("newest")
    reshaping.deprecate_concept(None, old, newer)
    with pytest.raises(InputError, match="is deprecated"):
        reshaping.deprecate_concept(None, newer, old)
    reshaping.deprecate_concept(None, newer, newest)
    assert sorted(labels(newest.replaces.all())) == ["newer", "old"]
    assert labels(hierarchy.top_concepts(old.thesaurus, ALL)) == ["newest"]


def test_an_earlier_change_can_be_undone_unless_later_ones_build_on_it():
    skull = concept("skull")
    creation = last_change()
    edit(skull, synonyms=["cranium"])
    first = last_change()
    edit(skull, synonyms=["pate"])
    with pytest.raises(InputError, match="Later changes"):
        undo(None, creation)
    undo(None, first)
    assert terms_of(skull) == [("preferred", "skull"), ("synonym", "pate")]
    with pytest.raises(InputError, match="undone already"):
        undo(None, first)
    undo(None, last_change())
    assert ("synonym", "cranium") in terms_of(skull)


def test_an_undo_cannot_make_a_cycle():
    bone = concept("bone")
    skull = concept("skull", under=[bone])
    reshaping.move_concept(None, skull, None)
    moved = last_change()
    reshaping.move_concept(None, bone, skull)
    with pytest.raises(InputError, match="cycle"):
        undo(None, moved)


def test_settings_and_a_new_thesaurus_can_be_undone():
    sky = thesauri.create_thesaurus(None, {"name": "sky"})
    creation = last_change()
    thesauri.change_settings(None, sky, {"name": "stars", "expands_by_default": False})
    with pytest.raises(InputError, match="Later changes"):
        undo(None, creation)
    undo(None, last_change())
    assert Thesaurus.objects.filter(name="sky", expands_by_default=True).exists()
    undo(None, creation)
    assert not Thesaurus.objects.exists()


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 12))]
)
def test_any_run_of_acts_keeps_the_rules_and_can_be_undone_step_by_step(seed):
    chance = random.Random(seed)
    words = [f"word{number}" for number in range(9)]
    for word in words[:7]:
        concept(word)
    acts = [
        lambda a, b: edit(a, synonyms=chance.sample(words, 2), language=chance.choice(["", "ko"])),
        lambda a, b: edit(a, preferred=chance.choice(list(a.terms.order_by("pk"))).pk),
        lambda a, b: edit(a, related=[b], notes=[Entry(b.label)]),
        lambda a, b: edit(a, more_narrower=[b]),
        lambda a, b: reshaping.move_concept(None, a, b),
        lambda a, b: reshaping.merge_concepts(None, a, b),
        lambda a, b: reshaping.deprecate_concept(None, a, b),
        lambda a, b: reshaping.restore_concept(None, a),
        lambda a, b: Concept.objects.count() > 4 and delete_concept(None, a),
    ]
    done = []
    for _round in range(40):
        before, latest = state(), last_change()
        try:
            chance.choice(acts)(*chance.choices(list(Concept.objects.order_by("pk")), k=2))
        except InputError:
            assert (state(), last_change()) == (before, latest)
        if last_change() != latest:
            done.append((last_change(), before))
        rows = set(Relation.objects.values_list("source", "kind", "target"))
        assert all((b, kind, a) in rows for a, kind, b in rows if kind == "related")
        assert not list(hierarchy.find_cycles((a, b) for a, kind, b in rows if kind == "broader"))
    assert len(done) > 15
    for change, before in reversed(done):
        undo(None, change)
        assert state() == before


@pytest.mark.parametrize("seed", range(30))
def test_find_cycles_agrees_with_peeling_off_the_tops(seed):
    chance = random.Random(seed)
    edges = {(chance.randrange(9), chance.randrange(9)) for _edge in range(chance.randrange(14))}

    def has_cycle(left):
        while tops := {edge for edge in left if all(other[0] != edge[1] for other in left)}:
            left = left - tops
        return bool(left)

    found = list(hierarchy.find_cycles(sorted(edges)))
    assert bool(found) == has_cycle(edges)
    assert all({*zip(ring, [*ring[1:], ring[0]], strict=True)} <= edges for ring in found)
    assert not has_cycle(edges - {(ring[-1], ring[0]) for ring in found})
