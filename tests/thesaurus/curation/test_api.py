import json
from urllib.parse import urlencode

import pytest
from django.contrib.auth.models import Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from tests.thesaurus.curation.helpers import (
    concept,
    last_change,
    make_curator,
    node,
    state,
    terms_of,
)
from thesaurus.curation.parts import Entry
from thesaurus.models import Term, Thesaurus

pytestmark = pytest.mark.django_db


class Api(APIClient):
    default_format = "json"

    def generic(self, method, path, *args, **options):
        return super().generic(method, f"/api/v1/{path}", *args, **options)


@pytest.fixture
def api(curator):
    client = Api()
    client.force_authenticate(curator)
    return client


def upload(api, content=b"skull, cranium\n", **more):
    file = SimpleUploadedFile("anatomy.txt", content)
    return api.post("thesauri/", {"file": file, **more}, format="multipart")


def test_simple_bodies_just_work(api):
    made = api.post("concepts/", {"label": "skull", "synonyms": ["cranium"]})
    assert (made.status_code, made["ETag"]) == (201, '"1"')
    key = made.data["id"]
    term = api.post("terms/", {"concept": key, "text": "pate"})
    assert (term.status_code, term.data["kind"]) == (201, "synonym")
    api.patch(f"terms/{term.data['id']}/", {"text": "brainpan"})
    api.post(f"terms/{term.data['id']}/prefer/")
    jaw = api.post("concepts/", {"label": "jaw", "broader": [key], "thesaurus": "local"}).data
    assert jaw["broader"] == [{"id": key, "label": "brainpan"}]
    skull = Api().get(f"concepts/{key}/").json()
    assert [record["n"] for record in skull["si"]] == ["brainpan", "skull", "cranium"]
    assert skull["narrower_count"] == 1
    for query, label in {
        "q=crani": "brainpan",
        f"broader={key}": "jaw",
        "top=1": "brainpan",
    }.items():
        assert [each["label"] for each in Api().get(f"concepts/?{query}").data["results"]] == [
            label
        ]


def test_a_patch_leaves_alone_what_it_does_not_name(api):
    skull = concept("skull", "cranium", language="en", under=[concept("bone")])
    api.patch(f"concepts/{skull.pk}/", {"label": "head bone"}, format="multipart")
    cranium = skull.terms.get(text="cranium")
    api.patch(f"concepts/{skull.pk}/", {"terms": [{"id": cranium.pk, "text": "pate"}]})
    assert set(skull.terms.values_list("text", "language")) == {("head bone", "en"), ("pate", "en")}
    assert skull.outgoing.exists()


def test_a_stale_if_match_gives_412(api):
    skull, bone = concept("skull", "pate"), concept("bone")
    stale = {"If-Match": api.get(f"concepts/{skull.pk}/")["ETag"]}
    assert api.patch(f"concepts/{skull.pk}/", {"synonyms": ["x"]}, headers=stale).status_code == 200
    before = state()
    for response in [
        api.patch(f"concepts/{skull.pk}/", {"label": "head"}, headers=stale),
        api.delete(f"concepts/{skull.pk}/", headers=stale),
        api.post(f"concepts/{skull.pk}/merge/", {"into": bone.pk}, headers=stale),
        api.post("terms/", {"concept": skull.pk, "text": "y"}, headers=stale),
        api.delete(f"terms/{skull.terms.get(text='pate').pk}/", headers={"If-Match": "nonsense"}),
    ]:
        assert response.status_code == 412
    assert state() == before


def test_acts_are_in_the_history_and_can_be_undone(api, body):
    skull, bone = concept("skull"), concept("bone")
    before = state()
    for address, values in [
        (f"concepts/{skull.pk}/merge/", {"into": bone.pk}),
        (f"concepts/{skull.pk}/move/", {"broader": bone.pk}),
        (f"concepts/{skull.pk}/deprecate/", {}),
        (f"concepts/{skull.pk}/link/", {"node": node(body, "asthma").pk}),
        ("terms/", {"node": node(body, "asthma").pk, "text": "천식"}),
        ("thesauri/derive/", {"document": body.pk, "name": "outline"}),
    ]:
        assert api.post(address, values).status_code in (200, 201)
        assert state() != before
        change = api.get("changes/").data["results"][0]
        assert change["author"] == "mina"
        assert api.post(f"changes/{change['id']}/undo/").status_code == 204
        assert state() == before


def test_writes_need_a_login_and_a_right():
    skull = concept("skull")
    stranger = Api()
    stranger.force_authenticate(User.objects.create_user("stranger"))
    for client, status in [(Api(), 401), (stranger, 403)]:
        for response in [
            client.post("terms/", {"concept": skull.pk, "text": "pate"}),
            client.post(f"concepts/{skull.pk}/deprecate/"),
            client.delete(f"thesauri/{skull.thesaurus_id}/"),
            upload(client),
            client.get("changes/"),
            client.get("proposals/"),
        ]:
            assert response.status_code == status


def test_import_export_and_delete(api, admin_user):
    assert upload(api, dry_run=True).data["terms"] == 2
    assert not Thesaurus.objects.exists()
    made = upload(api)
    assert made.status_code == 201
    address = f"thesauri/{made.data['id']}/"
    assert Api().get(address).data["concepts"] == 1
    assert b"skull, cranium" in Api().get(address + "export/?format=solr").getvalue()
    assert api.patch(address, {"title": "Bones"}).data["expands_by_default"] is True
    assert api.delete(address).status_code == 403
    api.force_authenticate(admin_user)
    assert api.delete(address).status_code == 204
    assert not Term.objects.exists()


def test_a_curator_can_undo_only_their_own_import(api):
    upload(api)
    address = f"changes/{last_change().pk}/undo/"
    other = Api()
    other.force_authenticate(make_curator("joon"))
    assert other.post(address).status_code == 403
    assert api.post(address).status_code == 204
    assert not Thesaurus.objects.exists()


def test_a_new_edition_needs_the_right_to_change(api):
    upload(api)
    adder = User.objects.create_user("adder")
    adder.user_permissions.add(Permission.objects.get(codename="add_thesaurus"))
    api.force_authenticate(adder)
    assert upload(api, b"jaw, mandible\n", name="anatomy").status_code == 403
    assert not Term.objects.filter(text="jaw").exists()


def test_bad_bodies_get_a_detail(api):
    skull = concept("skull")
    for address, values in [
        ("terms/", {"concept": skull.pk, "text": "Skull"}),
        ("terms/", {"concept": 10**30, "text": "pate"}),
        ("terms/", {"concept": skull.pk, "text": "a\0"}),
        ("terms/", {"text": "pate"}),
        ("terms/", []),
        ("concepts/", {}),
        ("concepts/", {"label": "jaw", "uri": "no uri"}),
        ("concepts/", {"label": "jaw", "uri": skull.uri}),
        ("concepts/", {"label": "jaw", "thesaurus": "absent"}),
        ("thesauri/", {"name": "local"}),
        ("thesauri/", {"file": "text"}),
    ]:
        response = api.post(address, values)
        assert (response.status_code, "detail" in response.data) == (400, True), values
    assert terms_of(skull) == [("preferred", "skull")]


def test_suggestions_point_to_the_preferred_term():
    concept("skull", "cranium", terms=[Entry("crane-ium", "", "hidden")]), concept("crane")
    concept("crank", thesaurus=Thesaurus.objects.create(name="unused", expands_by_default=False))
    assert Api().get("terms/suggest/?q=Cran").data["results"] == [
        {"value": "crane", "label": "crane"},
        {"value": "skull", "label": "skull"},
        {"value": "cranium", "label": "cranium → skull"},
    ]


def test_reconciliation():
    skull = concept("skull", "cranium", under=[concept("bone")])
    concept("mercury"), concept("Mercury")
    service = f"thesauri/{skull.thesaurus_id}/reconcile/"
    manifest = Api().get(service)
    assert (manifest.data["versions"], manifest["Access-Control-Allow-Origin"]) == (["0.2"], "*")

    cells = ["Cranium", "skulls", "craniun", "mercury", "zebra"]
    queries = json.dumps({cell: {"query": cell, "limit": 3} for cell in cells})
    body, form = urlencode({"queries": queries}), "application/x-www-form-urlencoded"
    answer = Api().post(service, body, content_type=form).json()
    assert {cell: [(c["name"], c["match"]) for c in answer[cell]["result"]] for cell in cells} == {
        "Cranium": [("skull", True)],
        "skulls": [("skull", False)],
        "craniun": [("skull", False)],
        "mercury": [("mercury", False), ("Mercury", False)],
        "zebra": [],
    }

    entity = manifest.data["suggest"]["entity"]
    suggest = (entity["service_url"] + entity["service_path"]).partition("/v1/")[2]
    [found] = Api().get(suggest, {"prefix": "cran"}).data["result"]
    assert (found["id"], found["description"]) == (skull.uri, "bone")
    view = manifest.data["view"]["url"].replace("{{id}}", found["id"]).partition("/v1/")[2]
    assert Api().get(view).url == skull.get_absolute_url()

    for bad in ["{", "[]", '{"q": 1}', '{"q": {"limit": "x"}}', '{"\\ud800": {}}']:
        refused = Api().get(service, {"queries": bad})
        assert (refused.status_code, refused["Access-Control-Allow-Origin"]) == (400, "*")
