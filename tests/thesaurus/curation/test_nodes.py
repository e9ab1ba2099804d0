import pytest
from django.urls import reverse

from core.errors import InputError, NotFoundError
from documents.access.rules import Access
from documents.importer.removal import delete_document
from tests.thesaurus.curation.helpers import concept, labels, last_change, node, state, terms_of
from thesaurus.concepts import hierarchy
from thesaurus.concepts.si import node_si_records
from thesaurus.concepts.visibility import visible_changes
from thesaurus.curation import nodes
from thesaurus.curation.concepts import ConceptEdit, delete_concept, edit_concept
from thesaurus.curation.hierarchy import deprecate_concept
from thesaurus.curation.thesauri import derive_thesaurus
from thesaurus.curation.undo import undo
from thesaurus.models import Change, Concept, Thesaurus

ALL = Access.everything()
INTERNAL = "internal department(내과)"


def test_a_node_gets_one_concept_with_its_first_synonym(body):
    internal = node(body, INTERNAL)
    made = nodes.add_node_synonyms(internal, ["internal medicine"], "en", None)
    assert nodes.add_node_synonyms(internal, ["medicine", "내과"], "", None) == made
    assert node_si_records(internal, [made]) == [
        {"n": INTERNAL, "id": internal.nid, "use": None, "uf": "internal medicine"},
        {"n": "internal medicine", "id": internal.nid, "use": INTERNAL, "uf": "medicine"},
        {"n": "medicine", "id": internal.nid, "use": INTERNAL, "uf": None},
    ]
    assert ("hidden", "내과") in terms_of(made)


def test_a_node_synonym_goes_to_a_thesaurus_that_its_collection_uses(body):
    chosen = Thesaurus.objects.create(name="chosen", expands_by_default=False)
    chosen.collections.add(body.collection)
    assert nodes.add_node_synonyms(node(body, "asthma"), ["천식"]).thesaurus == chosen


def test_a_linked_concept_takes_the_synonyms(body):
    wheeze = concept("wheeze")
    nodes.link_node(None, node(body, "asthma"), wheeze)
    assert nodes.add_node_synonyms(node(body, "asthma"), ["천식"]) == wheeze


def test_renaming_a_dummy_renames_its_concept_and_can_be_undone(body):
    dummy = body.nodes.get(dummy_id=1)
    made = nodes.add_node_synonyms(dummy, ["wounds", "injuries"])
    before = state()
    nodes.name_dummy(None, dummy, "injuries")
    assert terms_of(made) == [("preferred", "injuries"), ("synonym", "wounds")]
    assert body.nodes.get(dummy_id=1).label == "injuries"
    undo(None, last_change())
    assert state() == before
    assert body.nodes.filter(dummy_id=1, label="surgery", is_renamed=False).exists()
    with pytest.raises(InputError, match="Only a dummy"):
        nodes.name_dummy(None, node(body, "asthma"), "other")


def test_a_derived_thesaurus_is_the_outline_without_its_dummies(body):
    derived = derive_thesaurus(None, body, "body")
    assert derived.concepts.count() == 7
    bruise = derived.concepts.get(label="bruise")
    assert list(map(labels, hierarchy.paths_to(bruise, ALL))) == [["body", "surgery"]]
    assert bruise.links.get().node == node(body, "bruise")
    undo(None, last_change())
    assert not Concept.objects.exists()


def test_a_curator_derives_and_edits_only_what_they_see(guarded_body, curator):
    assert derive_thesaurus(curator, guarded_body, "mine").concepts.count() == 3
    with pytest.raises(NotFoundError):
        nodes.add_node_synonyms(node(guarded_body, "asthma"), ["wheeze"], "", curator)
    hidden = nodes.add_node_synonyms(node(guarded_body, "asthma"), ["wheeze"])
    breath = concept("breath", related=[hidden], thesaurus=hidden.thesaurus)
    edit_concept(curator, breath, ConceptEdit(related=[]))
    assert labels(hierarchy.related_to(breath, ALL)) == ["asthma"]


def test_the_history_of_a_deleted_concept_is_as_private_as_its_node(guarded_body, curator):
    concept("bone")
    for label in ("asthma", "surgery"):
        delete_concept(None, nodes.add_node_synonyms(node(guarded_body, label), ["other"]))
    seen = visible_changes(Access.for_user(curator))
    assert labels(seen) == ["surgery", "surgery", "bone"]


def test_a_concept_outlives_its_document_but_is_no_longer_public(guarded_body, desk):
    made = nodes.add_node_synonyms(node(guarded_body, "surgery"), ["operations"])
    assert desk.get(made.get_absolute_url()).status_code == 200
    delete_document(guarded_body)
    assert terms_of(made) == [("preferred", "surgery"), ("synonym", "operations")]
    assert desk.get(made.get_absolute_url()).status_code == 404
    assert "surgery" not in desk.get("/admin/thesaurus/change/").text


def test_no_page_route_or_export_shows_a_hidden_label(guarded_body, desk, admin_user):
    derived = derive_thesaurus(None, guarded_body, "outline")
    hidden = nodes.add_node_synonyms(node(guarded_body, "asthma"), ["wheeze"])
    surgery = derived.concepts.get(label="surgery")
    edit_concept(None, surgery, ConceptEdit(related=[hidden], more_narrower=[hidden]))
    old = concept("old", thesaurus=derived)
    deprecate_concept(None, old, hidden)
    key, admin = derived.pk, "/admin/thesaurus"
    surgery_node = node(guarded_body, "surgery")
    urls = [
        *("/thesauri/?q=as", f"/thesauri/{key}/?q=whe", f"/thesauri/{key}/index/"),
        *(surgery.get_absolute_url(), old.get_absolute_url()),
        f"/thesauri/{key}/level/?under={surgery.pk}",
        *(
            "/api/v1/concepts/",
            "/api/v1/terms/",
            "/api/v1/terms/suggest/?q=whe",
            "/api/v1/changes/",
        ),
        *(f"/api/v1/concepts/{each.pk}/" for each in (surgery, old)),
        f"/api/v1/concepts/?broader={surgery.pk}",
        *(
            f"/api/v1/thesauri/{key}/export/?format={name}"
            for name in ("turtle", "csv", "solr", "dodi")
        ),
        f"/api/v1/thesauri/{key}/reconcile/suggest/?prefix=as",
        f'/api/v1/thesauri/{key}/reconcile/?queries={{"q":{{"query":"wheeze"}}}}',
        *(f"{admin}/concept/", f"{admin}/concept/pick/?term=as", f"{admin}/change/"),
        *(f"{admin}/concept/{each.pk}/change/" for each in (surgery, old)),
        *("/admin/documents/outlinenode/", "/admin/documents/outlinenode/?q=whe"),
    ]
    hidden_urls = [
        *(hidden.get_absolute_url(), f"/api/v1/concepts/{hidden.pk}/skos/"),
        f"/api/v1/terms/{hidden.terms.get(text='asthma').pk}/",
        f"{admin}/concept/{hidden.pk}/change/",
        f"{admin}/change/{Change.objects.get(concept=hidden).pk}/change/",
        reverse("admin:documents_outlinenode_change", args=[hidden.links.get().node_id]),
    ]
    for url in urls:
        response = desk.get(url)
        assert response.status_code == 200, url
        assert b"asthma" not in response.getvalue(), url
    assert {desk.get(url).status_code for url in hidden_urls} == {404}
    page = desk.get(reverse("admin:documents_outlinenode_change", args=[surgery_node.pk]))
    assert not page.context["children"]

    desk.force_login(admin_user)
    for url in [*urls, *hidden_urls]:
        assert b"asthma" in desk.get(url).getvalue(), url
