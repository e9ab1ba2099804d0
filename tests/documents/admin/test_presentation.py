import pytest
from django.contrib.auth.models import Permission
from django.urls import reverse

from documents.admin.profile_forms import edited_profile, profile_forms
from documents.importer import ImportOptions, import_paths
from documents.models import Document, OutlineNode, SavedProfile, Stylesheet
from documents.profiles.profile import shipped_profiles
from documents.rendering.built_in import starting_point

TREE = "<t>Life<t>Beasts<t>Okapi</t></t><t>Plants</t></t>"


def add_documents(folder, *names, **options):
    for name in names:
        (folder / name).write_text(TREE)
    import_paths([folder / name for name in names], ImportOptions(**options))
    return Document.objects.get(name=names[0])


def editor_url(document):
    return reverse("admin:documents_savedprofile_for_document", args=[document.pk])


def filled(form, rules):
    """What a browser would send."""
    fields = [field for part in [form, rules.management_form, *rules] for field in part]
    return {
        field.html_name: field.value() for field in fields if field.value() not in (None, False)
    } | {"rules-INITIAL_FORMS": rules.initial_form_count()}


def submit(client, url, action, **changes):
    context = client.get(url).context
    data = filled(context["form"], context["rules"]) | changes | {"action": action}
    return client.post(url, data)


@pytest.fixture
def document(db, tmp_path):
    return add_documents(tmp_path, "a.xml", "b.xml")


@pytest.fixture
def staff(client, django_user_model):
    def log_in(*codenames):
        user = django_user_model.objects.create_user("editor", is_staff=True)
        user.user_permissions.set(Permission.objects.filter(codename__in=codenames))
        client.force_login(user)
        return client

    return log_in


@pytest.mark.parametrize("profile", shipped_profiles(), ids=lambda profile: profile.name)
def test_the_form_keeps_every_part_of_a_profile(profile):
    form, rules = profile_forms(profile, filled(*profile_forms(profile)))
    assert form.is_valid() and rules.is_valid()
    assert edited_profile(form, rules) == profile


def test_a_preview_counts_and_changes_nothing(admin_client, document):
    page = submit(admin_client, editor_url(document), "preview", level_names="all\r\n\r\nspecies")
    assert [level.name for level in page.context["preview"].levels] == ["all", "", "species"]
    assert "Dummies are 20.0% of the nodes" in page.text
    assert Document.objects.get(pk=document.pk).profile == document.profile
    assert not SavedProfile.objects.exists()


def test_applying_to_one_document_keeps_its_nodes_and_saves_no_profile(admin_client, document):
    okapi = OutlineNode.objects.get(document=document, label="Okapi")
    submit(admin_client, editor_url(document), "apply", aligned="")
    assert list(Document.objects.values_list("dummy_count", flat=True)) == [0, 1]
    assert OutlineNode.objects.filter(pk=okapi.pk, label="Okapi").exists()
    assert not SavedProfile.objects.exists()


def test_a_profile_applied_to_all_serves_later_imports_too(admin_client, document, tmp_path):
    changes = {"name": "life", "rules-0-label": "Taxon {text()[1]}"}
    page = submit(admin_client, editor_url(document), "apply_all", **changes)
    assert "all 2 “life” documents" in admin_client.get(page.url).text
    add_documents(tmp_path, "c.xml")
    assert OutlineNode.objects.filter(label="Taxon Okapi").count() == 3
    assert "life" in admin_client.get(reverse("admin:documents_savedprofile_changelist")).text


def test_rules_are_removed_and_added(admin_client, document):
    changes = {"rules-0-DELETE": "on", "rules-1-elements": "t", "rules-1-condition": "t"}
    page = submit(admin_client, editor_url(document), "preview", **changes)
    assert [rule["condition"].value() for rule in page.context["rules"]] == ["t", None]
    assert [level.nodes for level in page.context["preview"].levels] == [1, 1]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"rules-0-condition": "t["}, "not a valid XPath"),
        ({"rules-0-condition": "t[count(1)]"}, "failed"),
        ({"recognise": "t[count(1)]"}, "failed"),
        ({"rules-0-elements": ""}, "at least one element"),
        ({"level_names": "a\0"}, "Null characters"),
        ({"document": "9" * 30}, "no such document"),
        ({"rules-TOTAL_FORMS": "x"}, "ManagementForm"),
    ],
)
def test_a_faulty_profile_is_not_saved(admin_client, document, changes, cause):
    assert cause in submit(admin_client, editor_url(document), "apply_all", **changes).text
    assert not SavedProfile.objects.exists()


def test_a_shipped_profile_is_a_starting_point(admin_client):
    url = reverse("admin:documents_savedprofile_add")
    submit(admin_client, url + "?from=ead", "save", level_names="fonds")
    assert SavedProfile.objects.get(name="ead").definition["level_names"] == ["fonds"]
    assert admin_client.get(url + "?from=nothing").status_code == 404


def test_applying_needs_the_permission_to_change_documents(staff, document):
    client = staff("add_savedprofile", "change_savedprofile")
    for action in ("apply", "apply_all"):
        assert submit(client, editor_url(document), action).status_code == 403


def test_hidden_documents_are_neither_listed_previewed_nor_changed(staff, document, tmp_path):
    hidden = add_documents(tmp_path, "hidden.xml", collection="closed", private=True)
    client = staff("add_savedprofile", "change_document", "add_stylesheet")
    assert client.get(editor_url(hidden)).status_code == 404
    preview = {"document": hidden.pk, "xslt": starting_point("generic")}
    for page in [
        submit(client, editor_url(document), "apply", document=hidden.pk),
        client.post(reverse("admin:documents_stylesheet_preview"), preview),
    ]:
        assert "no such document" in page.text
        assert "Okapi" not in page.text and "hidden.xml" not in page.text
    submit(client, editor_url(document), "apply_all", aligned="")
    assert list(Document.objects.values_list("is_aligned", flat=True)) == [False, False, True]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"xslt": "\n\n<a>&</a>"}, "line 3"),
        ({"name": "jats"}, "A built-in stylesheet has this name"),
        ({"default_for": "tei"}, "already the default"),
    ],
)
def test_a_faulty_stylesheet_is_not_saved(admin_client, changes, cause):
    Stylesheet.objects.create(name="first", xslt=starting_point("tei"), default_for="tei")
    data = {"name": "second", "xslt": starting_point("tei")} | changes
    assert cause in admin_client.post(reverse("admin:documents_stylesheet_add"), data).text
    assert Stylesheet.objects.count() == 1


def test_a_viewer_can_read_a_stylesheet_but_not_run_one(staff):
    saved = Stylesheet.objects.create(name="first", xslt=starting_point("tei"))
    client = staff("view_stylesheet")
    page = client.get(reverse("admin:documents_stylesheet_change", args=[saved.pk]))
    assert "dodi:tei" in page.text
    assert client.post(reverse("admin:documents_stylesheet_preview")).status_code == 403


def test_a_stylesheets_name_that_is_taken_is_a_mistake_in_the_form(admin_client):
    typed = {"name": "mine", "xslt": starting_point("generic")}
    Stylesheet.objects.create(**typed)
    page = admin_client.post(reverse("admin:documents_stylesheet_add"), typed)
    assert list(page.context["adminform"].form.errors) == ["name"]
