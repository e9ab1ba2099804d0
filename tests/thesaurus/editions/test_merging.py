import csv
import io
import json

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.management import call_command

from core.errors import InputError
from documents.access.rules import Access
from tests.thesaurus.formats.helpers import PREFIXES, content, exported
from thesaurus.curation import concepts as editing
from thesaurus.curation import hierarchy
from thesaurus.curation.concepts import ConceptEdit
from thesaurus.curation.differences import differences_of
from thesaurus.curation.parts import Entry
from thesaurus.curation.thesauri import delete_thesaurus
from thesaurus.curation.undo import can_undo, undo
from thesaurus.models import Change, Concept, Edition, Patch, Proposal, Term
from thesaurus.review.proposals import accept, reject

HEAD = "code,term,synonyms,broader\n"
FIRST = HEAD + "1,organ,,\n2,lung,pulmo|lights,1\n3,liver,hepar,1\n4,chest,,\n"
FIRST_STATE = ["chest", "liver = hepar < organ", "lung = lights, pulmo < organ", "organ"]


def named(label):
    return Concept.objects.get(label=label)


def state():
    def line(concept):
        others = sorted(term.text for term in concept.terms.exclude(kind="preferred"))
        above = sorted(it.target.label for it in concept.outgoing.filter(kind="broader"))
        parts = (
            f" {sign} {', '.join(names)}" for sign, names in [("=", others), ("<", above)] if names
        )
        return concept.label + "".join(parts)

    return sorted(map(line, Concept.objects.filter(is_deprecated=False)))


def edit(name, **changes):
    editing.edit_concept(None, named(name), ConceptEdit(**changes))


def curate():
    edit("lung", terms=[Entry("", id=Term.objects.get(text="lights").pk)], synonyms=["bellows"])
    edit("liver", label="jecur")
    hierarchy.move_concept(None, named("lung"), named("chest"))


CURATED = ["chest", "jecur = hepar < organ", "lung = bellows, pulmo < chest", "organ"]


def test_an_edition_may_be_the_first_to_state_its_language(load):
    load(FIRST)
    curate()
    report = load(FIRST, language="en")
    assert (state(), report.conflicts) == (CURATED, 0)
    assert [term.text for term in Term.objects.exclude(language="en")] == ["bellows"]
    assert (load(FIRST, language="en").differences, state()) == ([], CURATED)


def test_a_translation_gives_no_language_to_the_other_terms(load):
    load(FIRST)
    load("code,term@de\n1,organ\n2,Lunge\n3,Leber\n4,Brust\n")
    assert Term.objects.exclude(language="").count() == 4


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("code,term\n01,organ\n02,lung\n", "code,term\n1,organ\n2,lung\n"),
        ("term,broader\nlung,organ\n", "term,broader\nLung,Organ\n"),
    ],
)
def test_a_concept_outlasts_its_zeros_and_its_letter_case(load, first, second):
    load(first)
    edit("lung", synonyms=["bellows"])
    load(second)
    assert (Concept.objects.count(), Concept.objects.filter(is_deprecated=True).count()) == (2, 0)
    assert Term.objects.get(text="bellows").concept.label.lower() == "lung"


def test_where_both_changed_a_thing_the_curators_stand_until_they_accept(load):
    load(FIRST)
    curate()
    second = FIRST.replace("liver", "gland").replace("lights,1", "lights,5") + "5,airway,,\n"
    report = load(second)
    assert state() == ["airway", CURATED[0], "jecur = gland, hepar < organ", *CURATED[2:]]
    assert [(it.label, it.change) for it in report.differences] == [
        ("lung", "conflict"),
        ("jecur", "conflict"),
        ("airway", "added"),
    ]
    assert report.differences[0].details == [("broader", "", "chest", "airway", True)]
    assert load(second).conflicts == 0
    moved, renamed = Proposal.objects.filter(kind="conflict").order_by("pk")
    reject(None, renamed)
    accept(None, moved)
    assert "lung = bellows, pulmo < airway" in state()
    undo(None, Change.objects.first())
    assert "lung = bellows, pulmo < chest" in state()
    load(second.replace("lights,5", "lights,4"))
    assert not Proposal.objects.filter(state="open")


def test_a_deleted_concept_stays_away_unless_its_change_is_accepted(load):
    load(FIRST)
    editing.delete_concept(None, named("liver"))
    load(FIRST.replace("3,liver,hepar,1\n", ""))
    assert load(FIRST).differences == []
    load(FIRST.replace("hepar", "jecur"))
    assert not Concept.objects.filter(label="liver")
    accept(None, Proposal.objects.get())
    assert "liver = jecur < organ" in state()


def test_an_edition_does_not_close_a_cycle_with_a_curators_move(load):
    load(FIRST)
    hierarchy.move_concept(None, named("chest"), named("lung"))
    report = load(FIRST.replace("1,organ,,", "1,organ,,4"))
    assert (report.conflicts, report.warnings) == (1, [])
    assert {"organ", "chest < lung"} < set(state())


def test_discarding_local_work_keeps_only_additions(load):
    load(FIRST)
    curate()
    editing.delete_concept(None, named("chest"))
    hierarchy.deprecate_concept(None, named("organ"), None)
    before = state()
    report = load(FIRST, discard_local=True)
    assert state() == [
        "chest",
        "liver = hepar, jecur < organ",
        "lung = bellows, lights, pulmo < organ",
        "organ",
    ]
    undo(None, report.change)
    assert state() == before


def test_a_missing_column_changes_nothing_and_an_empty_one_does(load):
    load(FIRST)
    assert load("code,term\n1,organ\n2,lung\n3,liver\n4,chest").differences == []
    assert load("term\norgan\nlung\nliver\nchest", file="terms.csv").differences == []
    load("code,term,synonyms\n1,organ\n2,lung\n3,liver\n4,chest")
    assert state() == ["chest", "liver < organ", "lung < organ", "organ"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("code,term,broader\n1,organ,\n2,lung,organ", "code,term,broader\n1,viscus,\n2,lung,organ"),
        (
            "term,broader\norgan,\nlung,organ\ngut,organ",
            "term,broader\nviscus,\nlung,viscus\ngut,viscus",
        ),
        ("term,UF,BT\norgan,\nlung,,organ", "term,UF,BT\nviscus,organ\nlung,,viscus"),
    ],
)
def test_a_renamed_concept_keeps_its_id_children_and_old_term(load, first, second):
    load(first)
    organ = named("organ")
    editing.create_concept(None, ConceptEdit("ear", broader=[organ]))
    for _twice in range(2):
        assert "became concepts" not in str(load(second).warnings)
        assert named("viscus") == organ
        assert {"viscus = organ", "lung < viscus", "ear < viscus"} <= set(state())


def test_a_spreadsheet_of_edits_names_concepts_in_any_way(load):
    thesaurus = load(
        PREFIXES + ':o skos:prefLabel "organ"@en, "Organ"@de; skos:notation "1".'
        ':l skos:prefLabel "lung"@en; skos:altLabel "pulmo"@en, "Lunge"@de; skos:related :o.'
    ).thesaurus
    before = content(thesaurus)
    assert load(exported(thesaurus, "csv"), as_edits=True).differences == []
    report = load("term,synonyms,BT,RT\nlung,bellows,1,\ngill,,organ,lung", as_edits=True)
    assert state() == ["gill < organ", "lung = Lunge, bellows < organ", "organ"]
    assert (Term.objects.get(text="bellows").language, report.warnings) == ("en", [])
    assert not named("organ").outgoing.exists()
    undo(None, report.change)
    assert content(thesaurus) == before
    with pytest.raises(InputError, match="cycle"):
        load("term,BT\nlung,organ\norgan,lung", as_edits=True)
    with pytest.raises(InputError, match="No thesaurus"):
        load("term,BT\nlung,organ", "other", as_edits=True)


@pytest.mark.parametrize(
    "first",
    [
        "term,BT\nlung,organ\norgan,",
        PREFIXES + ':l skos:prefLabel "lung". :o skos:prefLabel "organ".',
    ],
)
def test_a_spreadsheet_of_edits_names_concepts_in_any_case(load, first):
    concepts = load(first).thesaurus.concepts
    lung = named("lung")
    load("term,synonyms,BT\nLung,bellows,Organ", as_edits=True)
    assert (concepts.count(), named("Lung")) == (2, lung)
    assert lung.outgoing.get().target == named("organ")
    load("term,synonyms\nOrgan,harmonium\norgan,viscus", as_edits=True)
    assert concepts.count() == 3


def test_an_edition_is_undone_beside_later_work_but_not_under_it(load):
    load(FIRST)
    second = load(FIRST.replace("organ", "viscus") + "5,gut,,1\n").change
    edit("viscus", synonyms=["innards"])
    edit("gut", synonyms=["bowel"])
    with pytest.raises(InputError, match="Later changes"):
        undo(None, second)
    undo(None, Change.objects.first())
    third = load(FIRST.replace("organ", "viscus") + "5,gut,,1\n6,ear,,\n").change
    with pytest.raises(InputError, match="Later changes"):
        undo(None, second)
    undo(None, third)
    undo(None, second)
    assert state() == [*FIRST_STATE[:3], "organ = innards"]


def test_a_thesaurus_with_no_edition_on_record_merges_by_its_history(load):
    load(FIRST)
    unrecorded = load(FIRST + "5,ear,,\n").change
    curate()
    editing.delete_concept(None, named("ear"))
    Edition.objects.all().delete()
    Patch.objects.all().delete()
    assert not can_undo(unrecorded)
    report = load(FIRST.replace("hepar", "gland") + "5,ear,,\n")
    assert state() == [CURATED[0], "jecur = gland < organ", *CURATED[2:]]
    assert report.conflicts == 0
    undo(None, report.change)
    assert state() == CURATED


def test_wordnets_that_share_offsets_are_told_apart(load):
    def wordnet(year, *synsets):
        notice = f"  1 Open English Wordnet {year}, made up\n  2 WordNet 3.1 Copyright\n"
        lines = (f"{at:08} 03 n 01 {word} 0 000 | a {word}\n" for at, word in enumerate(synsets))
        return notice + "".join(lines)

    load(wordnet(2021, "lung", "ear"))
    edit("lung", synonyms=["bellows"])
    report = load(wordnet(2022, "gill", "lung"))
    assert state() == ["gill", "lung = bellows"]
    assert vars(report.changes) == {"added": 1, "changed": 1, "removed": 1, "deprecated": 0}


def test_differences_leave_out_hidden_concepts(load):
    load(FIRST)
    Concept.objects.filter(label="chest").update(from_outline=True)
    change = load(FIRST.replace("hepar,1", "hepar,4").replace("pulmo|", "")).change
    assert len(differences_of(change, Access.everything())) == 2
    assert [it.label for it in differences_of(change, Access.for_user(AnonymousUser()))] == ["lung"]


def test_the_command_reports_and_writes_the_differences(load, write, tmp_path):
    load(FIRST)
    output, listing = io.StringIO(), tmp_path / "differences.csv"
    path = write(FIRST.replace("lights", "=1+1"), "second.csv")
    arguments = ["--name", "sample", "--dry-run", "--json", "--differences", listing]
    call_command("import_thesaurus", path, *arguments, stdout=output, stderr=io.StringIO())
    [change] = json.loads(output.getvalue())["changes"]
    assert (change["label"], change["differences"][0]["before"]) == ("lung", "lights")
    rows = list(csv.reader(listing.read_text("utf-8-sig").splitlines()))
    assert rows[1][:6] == ["lung", "changed", "synonym", "", "lights", "'=1+1"]
    assert state() == FIRST_STATE


def test_editions_and_conflicts_come_back_from_the_trash(load):
    thesaurus = load(FIRST).thesaurus
    curate()
    edition = load(FIRST.replace("liver", "gland")).change.pk
    delete_thesaurus(None, thesaurus)
    call_command("trash", "restore", "sample", stdout=io.StringIO())
    assert Proposal.objects.get().name == "gland"
    undo(None, Change.objects.get(pk=edition))
    assert state() == CURATED
    assert load(FIRST).differences == []
