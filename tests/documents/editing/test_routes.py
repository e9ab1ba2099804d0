"""Edits through the API, the history page and the command."""

import json

import pytest
from django.contrib.auth.models import Permission, User
from django.core.management import CommandError

from tests.documents.api.test_routes import basic, run
from tests.documents.editing.test_terms import PLANTS, tree
from tests.support import exported, grant, node, store

pytestmark = pytest.mark.django_db

NEW = {"operation": "append", "element": 1, "xml": "<p>yew</p>"}


@pytest.fixture
def editor(client):
    user = User.objects.create_user("mina")
    user.user_permissions.add(Permission.objects.get(codename="change_document"))
    client.force_login(user)
    return client


def send(call, url, body=None, **headers):
    return call(url, body or {}, content_type="application/json", headers=headers)


def test_an_edit_its_history_and_its_undo(editor):
    url = f"/api/v1/documents/{store('<r><p>oak</p></r>').pk}/"
    tag = editor.get(url + "export/")["ETag"]
    made = send(editor.post, url + "edits/", NEW, if_match=tag)
    assert (made.json()["element"], made.json()["version"], made["ETag"]) == (3, 2, '"2"')
    assert editor.get("/api/v1/search/?q=yew").json()["results"][0]["element"] == 3
    assert editor.get(made.json()["url"]).status_code == 200
    assert send(editor.post, url + "edits/", NEW, if_match=tag).status_code == 412

    undo = f"{url}edits/{made.json()['id']}/undo/"
    assert [send(editor.post, undo).status_code for _ in range(2)] == [200, 409]
    listed = editor.get(url + "edits/").json()["results"]
    assert [(one["operation"], one["author"], one["can_undo"], one["url"]) for one in listed] == [
        ("undo", "mina", True, None),
        ("append", "mina", False, None),
    ]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (NEW | {"xml": "<p>\n<b></p>"}, 400),
        (NEW | {"xml": "<p>\0</p>"}, 400),
        (NEW | {"xml": "<p>\ud800</p>"}, 400),
        (NEW | {"xml": None}, 400),
        (NEW | {"element": 10**30}, 400),
        (NEW | {"element": 99}, 404),
        ([1], 400),
    ],
)
def test_bad_requests(editor, body, status):
    answer = send(editor.post, f"/api/v1/documents/{store('<r/>').pk}/edits/", json.dumps(body))
    assert (answer.status_code, bool(answer.json()["detail"])) == (status, True)


def test_terms(editor):
    document = store(PLANTS)
    url = f"/api/v1/documents/{document.pk}/terms/"
    added = send(editor.post, url, {"target": node("Herbs").pk, "label": "Sage", "code": "H2"})
    term = f"{url}{added.json()['node']}/"
    send(editor.patch, term, {"label": "Larch"})
    send(editor.post, term + "move/", {"target": node("Yew").pk, "position": "before"})
    editor.delete(f"{url}{node('Herbs').pk}/")
    assert tree(document) == "0Plants 1Trees 2Oaks 3Holm 2* 3Larch 3Yew"
    [found] = editor.get(url + "?q=lar").json()["results"]
    assert (found["code"], found["breadcrumb"]) == ("H2", ["Plants", "Trees"])
    assert editor.delete(f"{url}{10**30}/").status_code == 404


@pytest.mark.parametrize(
    ("rights", "is_private", "status"), [((), False, 403), (("change_document",), True, 403)]
)
def test_edits_and_history_need_the_permission_and_the_whole(client, rights, is_private, status):
    document = store(PLANTS, private=is_private)
    grant(document.collection, max_level=1)
    url, headers, key = f"/api/v1/documents/{document.pk}/", basic(*rights), node("Trees").pk
    for call, path in [
        (client.get, "edits/"),
        (client.post, "edits/"),
        (client.post, "edits/1/undo/"),
        (client.get, "terms/"),
        (client.post, "terms/"),
        (client.patch, f"terms/{key}/"),
        (client.delete, f"terms/{key}/"),
        (client.post, f"terms/{key}/move/"),
    ]:
        assert call(url + path, headers=headers).status_code == status
        assert call(url + path).status_code in (401, 403)
    client.force_login(User.objects.get())
    assert client.get(f"/documents/{document.pk}/history/").status_code == status
    assert client.post(f"/documents/{document.pk}/history/1/undo/").status_code == status
    assert b"data-edit" not in client.get(document.get_absolute_url()).content


def test_the_history_page_undoes_and_explains(editor):
    document = store("<r/>")
    url = f"/api/v1/documents/{document.pk}/edits/"
    first = send(editor.post, url, NEW | {"xml": "<p>&lt;script></p>"}).json()
    second = send(editor.post, url, NEW | {"element": first["element"]}).json()
    page = f"/documents/{document.pk}/history/"
    assert "&lt;script&gt;" in editor.get(page).text
    assert "A later edit" in editor.post(f"{page}{first['id']}/undo/", follow=True).text
    assert "is undone" in editor.post(f"{page}{second['id']}/undo/", follow=True).text
    assert "yew" not in exported(document)


def test_the_command():
    document = store(PLANTS, "plants.xml")

    def edit(*arguments):
        return json.loads(run("edit_document", "plants.xml", *map(str, arguments), "--json"))

    added = edit("add_term", "--target", node("Herbs").pk, "--label", "Sage")
    edit("rename_term", added["node"], "--label", "Larch")
    edit("move_term", added["node"], "--target", node("Trees").pk)
    edit("undo", edit("remove_term", node("Oaks").pk)["id"])
    edit("replace", node("Mint").element, "--xml", "<level_c>Dill</level_c>")
    assert tree(document) == "0Plants 1Trees 2Oaks 3Holm 2* 3Yew 3Larch 1Herbs 2* 3Dill"
    assert edit("history")["count"] == 6
    assert "Sage → Larch" in run("edit_document", "plants.xml", "history")
    with pytest.raises(CommandError, match="version 7"):
        edit("remove", 2, "--if-match", 1)
    with pytest.raises(CommandError, match="needs an ID"):
        edit("remove")
