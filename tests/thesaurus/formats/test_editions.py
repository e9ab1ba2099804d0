import io
import json
import zipfile

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.management import CommandError, call_command

from core.errors import InputError
from documents.access.rules import Access
from documents.importer.run import ImportOptions, import_paths
from documents.models import OutlineNode
from tests.thesaurus.formats.helpers import PREFIXES, content, exported
from thesaurus.curation.concepts import ConceptEdit, create_concept, edit_concept
from thesaurus.curation.hierarchy import deprecate_concept
from thesaurus.exchange.exporter import EXPORT_FORMATS
from thesaurus.models import Change, Concept, NodeLink, Relation, Term, Thesaurus

FIRST = (
    PREFIXES
    + """
:organ skos:prefLabel "organ"; skos:exactMatch :other; skos:editorialNote [ :by "someone" ].
:lung skos:prefLabel "lung"; skos:altLabel "pulmo", "lights"; skos:broader :organ.
:gill skos:prefLabel "gill"; skos:broader :organ; skos:related :lung.
:fin skos:prefLabel "fin"; skos:broader :organ; skos:scopeNote "Of fish.".
"""
)
SECOND = (
    PREFIXES
    + """
:organ skos:prefLabel "organ"; skos:exactMatch :other; skos:editorialNote [ :by "someone" ].
:lung skos:prefLabel "pulmo"; skos:altLabel "lung"; skos:broader :chest.
:chest skos:prefLabel "chest".
"""
)


def concept(name):
    return Concept.objects.get(uri=f"http://example.org/{name}", thesaurus__name="sample")


def test_a_new_edition_equals_a_fresh_import_and_keeps_ids(load):
    load(FIRST)
    lung, organ, pulmo = concept("lung"), concept("organ"), Term.objects.get(text="pulmo")
    report = load(SECOND)
    assert vars(report.changes) == {"added": 1, "changed": 1, "removed": 2, "deprecated": 0}
    now = concept("lung")
    assert (now.pk, now.label, now.version) == (lung.pk, "pulmo", lung.version + 1)
    assert now.terms.get(kind="preferred").pk == pulmo.pk
    assert concept("organ").version == organ.version
    assert content(report.thesaurus) == content(load(SECOND, "fresh").thesaurus)
    assert not any(vars(load(SECOND).changes).values())


def test_local_work_survives(load, write):
    thesaurus = load(FIRST).thesaurus
    import_paths([write("<doc><title>Gills</title></doc>", "doc.xml")], ImportOptions())
    NodeLink.objects.create(node=OutlineNode.objects.first(), concept=concept("gill"))
    edit_concept(None, concept("lung"), ConceptEdit(label="bellows", synonyms=["폐"]))
    own = create_concept(None, ConceptEdit(label="lobe", broader=[concept("lung")]), thesaurus)
    deprecate_concept(None, concept("organ"), own)

    report = load(SECOND)

    assert (report.changes.removed, report.changes.deprecated) == (1, 1)
    assert dict(concept("lung").terms.values_list("text", "kind")) == {
        "bellows": "preferred",
        "폐": "synonym",
        "pulmo": "synonym",
        "lung": "synonym",
    }
    assert concept("lung").label == "bellows"
    assert concept("organ").replaced_by == own
    gill = concept("gill")
    assert (gill.is_deprecated, gill.links.count()) == (True, 1)
    assert set(Relation.objects.values_list("source__label", "target__label")) == {
        ("lobe", "bellows"),
        ("bellows", "chest"),
    }
    load(FIRST)
    assert not concept("gill").is_deprecated


def test_editing_the_csv_export_keeps_the_rdf_that_it_cannot_hold(load):
    thesaurus = load(FIRST).thesaurus
    report = load(exported(thesaurus, "csv").replace(b"lights", b"lites"))
    assert vars(report.changes) == {"added": 0, "changed": 1, "removed": 0, "deprecated": 0}
    assert b"exactMatch" in exported(report.thesaurus, "turtle")


def test_a_list_with_no_uris_keeps_its_ids(load):
    load("lung, pulmo\nheart, cor")
    lung = Concept.objects.get(label="lung")
    load("gill, branchia\nlung, lights")
    assert [term.text for term in lung.terms.order_by("pk")] == ["lung", "lights"]


def test_a_dry_run_reports_the_same_and_changes_nothing(load):
    assert load(FIRST, dry_run=True).to_json()["id"] is None
    assert not Thesaurus.objects.exists()
    thesaurus = load(FIRST).thesaurus
    before = content(thesaurus)
    rehearsal = load(SECOND, dry_run=True).to_json()
    assert (content(thesaurus), Change.objects.count()) == (before, 1)
    stored = load(SECOND).to_json()
    assert rehearsal | {"dry_run": False, "change": Change.objects.first().pk} == stored


def test_a_failure_half_way_leaves_the_old_edition(load, monkeypatch):
    thesaurus = load(FIRST).thesaurus
    before = content(thesaurus)
    monkeypatch.setattr("thesaurus.exchange.merge.find_cycles", lambda edges: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        load(SECOND)
    assert content(thesaurus) == before


def test_a_file_never_replaces_an_unrelated_thesaurus_unasked(load):
    assert load(FIRST, None, "body.ttl").name == "body"
    assert load("lung, pulmo", None, "body.txt").name == "body.txt"
    assert load(SECOND, None, "body.ttl").name == "body"
    with pytest.raises(InputError, match="shares no concept"):
        load("heart, cor", None, "body.txt")


def unpacked(file):
    if not file.startswith(b"PK"):
        return file
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


@pytest.mark.parametrize("format", EXPORT_FORMATS)
def test_exports_leave_out_hidden_concepts(load, format):
    thesaurus = load(FIRST).thesaurus
    Concept.objects.filter(label="gill").update(from_outline=True)
    Concept.objects.filter(label="fin").update(replaced_by=concept("gill"))
    whole, limited = (
        unpacked(exported(thesaurus, format, access))
        for access in (Access.everything(), Access.for_user(AnonymousUser()))
    )
    assert b"gill" in whole
    assert b"lung" in limited
    assert b"gill" not in limited


def test_commands(db, write):
    def run(*arguments):
        output = io.StringIO()
        call_command(*arguments, stdout=output, stderr=io.StringIO())
        return output.getvalue()

    path = write(FIRST, "body.ttl")
    answer = json.loads(run("import_thesaurus", path, "--json"))
    assert [answer[key] for key in ("concepts", "terms", "relations", "warnings")] == [4, 6, 4, []]
    assert "0 added" in run("import_thesaurus", path, "--name", "body")
    assert "lung, pulmo, lights\n" in run("export_thesaurus", "body", "--format", "solr")
    with pytest.raises(CommandError, match="There are: body"):
        run("export_thesaurus", "other")
    with pytest.raises(CommandError, match="no such file"):
        run("import_thesaurus", path.with_name("absent"))
