"""What the pages tell a newcomer."""

import pytest

from documents.models import Collection
from dodi.sample import load_sample


def test_the_admin_index_is_arranged_by_task_and_explains_each_entry(admin_client):
    apps = admin_client.get("/admin/").context["app_list"]
    assert [app["name"] for app in apps] == ["Documents", "Thesaurus", "People"]
    assert all(model["note"] for app in apps for model in app["models"])


@pytest.mark.parametrize("address", ["/", "/documents/"])
def test_an_empty_store_offers_the_next_step(client, admin_client, address):
    assert "Log in to import files" in client.get(address).text
    assert "Import documents" in admin_client.get(address).text


def test_units_include_the_tags_and_level_names_of_the_hits(client, transactional_db):
    client.cookies["dodi_details"] = "on"
    load_sample()
    units = dict(client.get("/search/?q=ginger").context["units"])
    assert units["level:1"] == "Level 1 · section"
    assert units["tag:p"] == "<p>"


@pytest.mark.parametrize("is_public", [True, False])
def test_a_grant_on_a_public_collection_draws_a_warning(admin_client, is_public):
    collection = Collection.objects.create(name="letters")
    form = {
        "name": "letters",
        "is_public": is_public,
        "grants-TOTAL_FORMS": 1,
        "grants-INITIAL_FORMS": 0,
        "grants-0-max_level": 1,
    }
    address = f"/admin/documents/collection/{collection.pk}/change/"
    answer = admin_client.post(address, form, follow=True)
    assert collection.grants.count() == 1
    assert ("limit nobody" in answer.text) == is_public
