"""What a file marks as not public."""

from dataclasses import replace

import pytest
from django.contrib.auth.models import Permission, User
from django.core.exceptions import ValidationError
from django.core.management import call_command

from core.errors import InputError
from core.store_format import REVISION
from documents.access.rules import Access
from documents.admin.profile_forms import ProfileForm
from documents.editing import edit_document, undo_edit
from documents.importer import ImportOptions, apply_profile, import_paths
from documents.models import AppliedProfile, Document, Store
from documents.profiles.catalogue import find_profile
from documents.profiles.profile import Profile, Rule, shipped_profiles
from documents.profiles.restrictions import check_restriction
from dodi.upgrade.derived import upgrade_derived
from search.index.audit import check_store
from search.index.corpus import open_corpus
from tests.documents.access.aids import HARBOUR, aid, labels, part, visitor
from tests.support import exported, find, node, store
from thesaurus.concepts.visibility import visible_concepts, visible_proposals
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.review.harvest import harvest_proposals

pytestmark = pytest.mark.django_db

MARK = 'audience="internal"'
ESTATE = aid(
    part("series", f"Letters of Sm<emph {MARK}>ith</emph>son"),
    part("series", "Medical", part("file", "Sanatorium", more='audience="external"'), more=MARK),
    title=f"Estate of <persname {MARK}>Ocelot</persname>",
    front=f"<acqinfo><p>Bought from <persname {MARK}>Jaguar</persname> in May</p></acqinfo>",
)


@pytest.fixture
def editor():
    """May change everything, but may not read everything."""
    user = User.objects.create_user("editor", is_staff=True)
    user.user_permissions.set(Permission.objects.exclude(codename="read_everything"))
    return user


def test_restricted_words_are_not_found_shown_or_suggested():
    document = store('<!DOCTYPE ead [<!ENTITY who "Jaguar">]>' + ESTATE)
    assert document.restricted_count == 4
    assert labels(visitor()) == {"Estate of", "Letters of Sm son"}
    for query in ("ocelot", "jaguar", "ith", "smithson", "sanatorium", '"from jaguar"', "jag*"):
        assert not find(query, visitor())["count"], query
    assert find("jagaur", visitor())["suggestion"] is None
    assert find("jagaur")["suggestion"] == "jaguar"
    assert "Jaguar" not in str(find("bought may", visitor())) + exported(document, visitor())
    assert "Bought from  in May" in exported(document, visitor())


@pytest.mark.parametrize(
    "path",
    [
        "//p[. = 'Bought from Jaguar in May']",
        "//*[contains(., 'Smithson')]",
        "//persname | //*[@audience] | //c[c]",
        "//p[string-length() > 19]",
    ],
)
def test_an_xpath_cannot_test_them(client, admin_client, path):
    store(ESTATE)
    assert admin_client.get("/api/v1/xpath/", {"q": path}).json()["count"]
    assert not client.get("/api/v1/xpath/", {"q": path}).json()["count"]


@pytest.mark.parametrize(
    "xml",
    [
        '<ead><archdesc><p>open</p><p audience=" Internal">closed</p></archdesc></ead>',
        '<book><para>open</para><para security="internal">closed</para></book>',
        '<topic><title>open</title><body><p audience="admin internal">closed</p></body></topic>',
    ],
    ids=["ead", "docbook", "dita"],
)
def test_shipped_profiles_know_their_marks(xml):
    store(xml)
    assert [find(word, visitor())["count"] for word in ("open", "closed")] == [1, 0]


def test_a_mark_holds_whatever_role_its_element_has_in_the_text(client):
    names = "hi w lb note del add stage persName choice app l sic".split()  # noqa: SIM905
    frames = [
        "oak{}elm",
        "<hi>oak{}elm</hi>",
        "<w>oak{}elm</w>",
        "oak-<lb/>{}elm",
        "oak<note>{}</note> elm",
    ]
    frames += ["oak<choice>{}<corr>ash</corr></choice> elm", "<lg><l>oak</l>{}<l>elm</l></lg>"]
    marked = [f'<{name} x="1">zebra</{name}>' for name in names]
    body = "".join(f"<p>{frame.format(one)}</p>" for frame in frames for one in marked)
    document = store(f"<TEI><text><body>{body}</body></text></TEI>")
    apply_profile(document, replace(find_profile("tei"), restricted="@x"))
    assert find("zebra")["count"] == len(frames) * len(names)
    for query in ("zebra", "*zebra*", "oakzeb*", '"oak zebra"', "oak NEAR/2 zebra"):
        assert not find(query, visitor())["count"], query
    for query in ("oak*", "elm", "*ash", "oak elm"):
        answer = find(query, visitor())
        assert answer["count"] and "zebra" not in str(answer), query
    assert "zebra" not in client.get(document.get_absolute_url(), {"q": "oak"}).text


def test_a_restricted_root_leaves_nothing(client):
    document = store(HARBOUR.replace("<ead>", f"<ead {MARK}>"))
    assert not visitor().documents().exists() and not visitor().nodes().exists()
    assert not find("harbour", visitor())["count"]
    assert client.get(document.get_absolute_url()).status_code == 404


def test_a_collection_can_show_them(capsys):
    store(ESTATE)
    call_command("grant", "default", "--restricted", "show")
    assert find("jaguar OR sanatorium", visitor())["count"] == 2
    call_command("grant", "default", "--restricted", "hide")
    assert not find("jaguar OR sanatorium", visitor())["count"]


def test_without_restricted_parts_all_readers_share_one_view():
    store(HARBOUR)
    assert open_corpus(visitor())[0].view is open_corpus(Access.everything())[0].view


def test_a_marked_heading_takes_what_it_owns():
    document = store('<doc><h>One</h><p>open</p><h x="1">Two</h><p>closed</p></doc>')
    rules = (Rule(("h",), label=("{.}",), rank="1"),)
    apply_profile(document, Profile("mine", restricted="@x", rules=rules))
    assert [find(word, visitor())["count"] for word in ("open", "closed")] == [1, 0]


def test_an_edit_can_mark_a_large_part_and_be_undone(small_partitions):
    series = part("series", "Cases", *(part("file", f"Patient {n}") for n in range(30)))
    document = store(aid(series))
    edit = edit_document(
        document, "replace", node("Cases").element, series.replace("<c ", f"<c {MARK} ", 1)
    )
    assert labels(visitor()) == {"Harbour Board"} and not find("patient", visitor())["count"]
    assert check_store() == []
    undo_edit(document, edit.pk, widen_access=True)
    assert find("patient", visitor())["count"] == 30 and document.restricted_count == 0


def test_staff_who_may_not_read_them_cannot_get_at_them(client, editor):
    document = store(ESTATE)
    client.force_login(editor)
    route, page = (
        f"/api/v1/documents/{document.pk}/",
        f"/admin/documents/collection/{document.collection_id}/change/",
    )
    assert client.post(f"{route}edits/", {"operation": "remove", "element": 5}).status_code == 403
    assert client.patch(route, {"profile": "tei"}, "application/json").status_code == 403
    assert "Medical" not in client.get(page).text
    form = {"name": "default", "is_public": "on", "shows_restricted": "on"}
    form |= {"grants-TOTAL_FORMS": 0, "grants-INITIAL_FORMS": 0}
    assert client.post(page, form).status_code == 302
    assert not find("jaguar", visitor())["count"]


def test_the_history_keeps_a_removed_part_to_itself(client, editor):
    document = store(aid(part("series", "Open"), part("series", "Medical", more=MARK)))
    edit = edit_document(document, "remove", node("Medical").element)
    client.force_login(editor)
    route = f"/api/v1/documents/{document.pk}/edits/"
    assert client.get(route).json()["count"] == 0
    assert "Medical" not in client.get(f"/documents/{document.pk}/history/").text
    assert client.post(f"{route}{edit.pk}/undo/").status_code == 404


def test_the_import_says_what_it_hides(tmp_path):
    (tmp_path / "some.xml").write_text(ESTATE)
    (tmp_path / "whole.xml").write_text(HARBOUR.replace("<ead>", f"<ead {MARK}>"))
    some, whole = import_paths([tmp_path], ImportOptions()).files
    assert (some.restricted, whole.restricted) == (4, 1)
    assert "hidden (4)" in some.warnings[-1] and "nothing of it is public" in whole.warnings[-1]


def test_an_upgrade_hides_them_and_says_so():
    released = replace(find_profile("ead"), restricted="false()", kinds=())
    document = store(ESTATE)
    apply_profile(document, released, widen_access=True)
    assert "Estate of Ocelot" in labels(visitor())
    stored = {
        key: one for key, one in document.profile.items() if key not in ("restricted", "kinds")
    }
    (applied := AppliedProfile.of(stored)).save()
    Document.objects.update(applied_profile=applied, revision=REVISION - 1)
    Store.objects.update(format=1, revision=REVISION - 1)
    assert "now hidden: 4 in 1 of" in " ".join(upgrade_derived(lambda *_progress: None))
    assert labels(visitor()) == {"Estate of", "Letters of Sm son"}
    assert not find("jaguar", visitor())["count"] and find("jaguar")["count"]


def test_proposals_and_concepts_do_not_repeat_what_has_become_restricted():
    note = "<odd{}><p>the Secret Harbour Fund (SHF)</p></odd>"
    kept = "<odd><p>the Open Water Board (OWB)</p></odd>"
    document = store(aid(part("file", "Case of <name>Ocelot</name>", note.format("")), front=kept))
    add_node_synonyms(top := node("Case of Ocelot"), ["dossier"])
    harvest_proposals(visitor())
    assert visible_proposals(visitor()).count() == 2 and visible_concepts(visitor()).exists()

    marked = part("file", f"Case of <name {MARK}>Ocelot</name>", note.format(f" {MARK}"))
    edit_document(document, "replace", top.element, marked)
    assert not visible_concepts(visitor()).filter(terms__text__contains="Ocelot").exists()
    assert not visible_proposals(visitor()).filter(text="SHF").exists()
    harvest_proposals(visitor())
    assert [one.text for one in visible_proposals(visitor())] == ["OWB"]


@pytest.mark.parametrize(
    "test", ["status = 'closed'", "../@a", ". = 'x'", "string()", "@x:a", "ancestor::a", "*"]
)
def test_a_test_that_looks_beyond_the_start_tag_is_refused(test):
    with pytest.raises(InputError, match="own name and attributes"):
        check_restriction(test)


def test_the_profile_editor_checks_the_test_and_leaves_an_empty_one_unsaid():
    field = ProfileForm.base_fields["restricted"]
    assert (field.clean(""), field.clean("@x")) == (None, "@x")
    with pytest.raises(ValidationError, match="own name and attributes"):
        field.clean("did/note")


def test_shipped_profiles_are_valid():
    assert [profile.check() for profile in shipped_profiles()]
    check_restriction("self::remark or @status = 'draft' and not(@year < 1950)")


def test_a_real_finding_aid_keeps_its_internal_components(shared_data):
    document = store((shared_data / "documents/ead/vanderbilt-MSS.0101_ead3.xml").read_bytes())
    assert document.restricted_count == 239
    assert "internal" not in exported(document, visitor())
    assert visitor().nodes().exists()


@pytest.mark.parametrize(
    "xml",
    [
        f"<eadgrp><archdescgrp><dscgrp>{ESTATE}</dscgrp></archdescgrp></eadgrp>",
        part("series", "Medical", part("file", "Sanatorium", more=MARK)),
        f"<dsc xmlns='urn:isbn:1-931666-22-9'>{part('file', 'Sanatorium', more=MARK)}</dsc>",
    ],
)
def test_a_group_or_a_fragment_of_finding_aids_hides_its_internal_parts_too(client, xml):
    store(xml)
    assert find("sanatorium")["count"] == 1
    assert client.get("/api/v1/search/?q=sanatorium").json()["count"] == 0
