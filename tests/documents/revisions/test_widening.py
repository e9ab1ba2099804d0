"""No change shows hidden text unasked. All inputs are made up."""

import re
from dataclasses import replace
from itertools import count
from random import Random

import pytest
from django.contrib.auth.models import AnonymousUser, Group, Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import etree

from documents.access.rules import Access
from documents.editing import edit_document, undo_edit
from documents.importer import ImportOptions, apply_profile, import_sources
from documents.models import Collection, Document, Grant
from documents.profiles.profile import Profile
from documents.revisions.widening import WideningError
from documents.storage.partition_rows import load_skeleton
from search.index.audit import check_store
from tests.documents.importer.test_replacement import aid, part, series
from tests.support import canonical, exported, find, grant, node, store, store_all

pytestmark = pytest.mark.django_db
OCELOT = part("Patient Ocelot")
CLINIC = aid(series("Case notes", OCELOT), series("Accounts", part("Letters of 1911")))


def visitor():
    return Access.for_user(AnonymousUser())


@pytest.fixture
def clinic():
    document = store(CLINIC, private=True)
    grant(document.collection, max_level=1)
    return document


def test_only_the_widening_file_of_an_import_is_refused(clinic, saved):
    store(CLINIC, "other.xml")
    files = {"made-up.xml": aid(OCELOT), "other.xml": aid(series("Deeds")), "new.xml": CLINIC}
    report = import_sources([saved(xml, name) for name, xml in files.items()], ImportOptions())
    assert sorted(result.outcome for result in report.files) == ["failed", "imported", "replaced"]
    assert re.search("Patient Ocelot.*--widen-access", report.failures[0].detail)
    assert canonical(exported(clinic)) == canonical(CLINIC) and not clinic.edits.exists()
    assert check_store() == []
    store_all(files, widen_access=True)
    assert find("ocelot", visitor())["count"] == 1


@pytest.mark.parametrize(
    "hidden, shown",
    [
        ('Given by <name audience="internal">Ocelot</name>.', "Given by Ocelot."),
        ('Ann Lee and <name audience="internal">Ann Lee</name>', "Ann Lee and Ann Lee"),
        ('기증자는 <name audience="internal">홍길동</name>이다', "기증자는 홍길동이다"),
        ('<name audience="internal">Ocelot</name>', "<name>Ocelot</name>"),
        ('<name audience="internal">Paid Ocelot well</name>', "<b>We owe Ocelot much</b>"),
        ('<extref audience="internal" href="ocelot"/>', '<extref href="ocelot"/>'),
    ],
)
def test_a_restricted_mark_is_not_lost_unasked(hidden, shown):
    document = store(aid(part("Deeds", f"<p>{hidden}</p>")))
    element = node("Deeds").element + 3
    with pytest.raises(WideningError):
        edit_document(document, "replace", element, f"<p>{shown}</p>")
    edit_document(document, "replace", element, f"<p>{shown}</p>", widen_access=True)


DONOR = '<odd audience="internal"><p>Jane Ocelot</p></odd>'
SCAN = '<daogrp audience="internal"><daoloc href="http://example.org/scans/a/1.jpg"/></daogrp>'


def deeds(inner):
    return aid(part("Deeds", inner))


@pytest.mark.parametrize(
    "before, after",
    [
        (DONOR, deeds(f"<!-- {DONOR} -->")),
        (DONOR, f"<!-- {DONOR} -->" + deeds("")),
        (DONOR, deeds('<?oxy_delete content="&lt;p&gt;Jane Ocelot&lt;/p&gt;"?>')),
        (DONOR, deeds(DONOR + '<p><persname normal="Jane Ocelot">J.</persname></p>')),
        ('<odd audience="internal"><!-- Ocelot --></odd>', deeds("<!-- Ocelot -->")),
        (SCAN, deeds('<dao href="http://example.org/scans/a/1.jpg"/>')),
    ],
)
def test_hidden_text_does_not_pass_into_markup_unasked(before, after, saved):
    store(deeds(before))
    [failure] = import_sources([saved(after, "made-up.xml")], ImportOptions()).failures
    assert re.search("(Ocelot|1.jpg).*--widen-access", failure.detail)


def test_an_entity_does_not_give_away_the_last_restricted_part_when_it_goes():
    xml = '<!DOCTYPE ead [<!ENTITY donor "Ocelot">]>' + deeds(DONOR.replace("Ocelot", "&donor;"))
    document = store(xml)
    with pytest.raises(WideningError, match="Ocelot"):
        edit_document(document, "remove", node("Deeds").element + 3)


def test_markup_that_is_only_like_hidden_markup_passes():
    doctype = '<!DOCTYPE ead [<!ENTITY home "Oak Hall">]>'
    store(doctype + deeds(DONOR + SCAN + '<unitid audience="internal" type="reel"/>'))
    alike = '<dao href="http://example.org/scans/a/2.jpg"/><container type="reel">4</container>'
    store(doctype + deeds(alike + "<!-- An internal note has gone. -->"))


def test_a_copy_of_hidden_text_is_refused_but_a_shared_word_is_not(clinic):
    notes = node("Case notes").element
    with pytest.raises(WideningError, match="Patient Ocelot"):
        edit_document(clinic, "append", notes, "<p>See patient Ocelot, below.</p>")
    edit_document(clinic, "append", notes, "<p>Each patient wrote letters in 1911.</p>")
    edit_document(clinic, "append", notes, OCELOT)


def test_a_group_is_named(clinic):
    Grant.objects.update(group=Group.objects.create(name="historians"))
    with pytest.raises(WideningError, match="historians"):
        edit_document(clinic, "append", 2, "<p>Patient Ocelot</p>")


def test_routes_and_pages_ask_first(clinic, admin_client):
    route, as_json = f"/api/v1/documents/{clinic.pk}/", {"content_type": "application/json"}
    refused = admin_client.patch(route, {"profile": "play"}, **as_json)
    assert (refused.status_code, refused.json()["code"]) == (409, "widens_access")
    edit = {"operation": "append", "element": 2, "xml": "<p>Patient Ocelot</p>"}
    assert admin_client.post(f"{route}edits/", edit, **as_json).status_code == 409
    made = admin_client.post(f"{route}edits/", edit | {"widen_access": True}, **as_json).json()
    undo = admin_client.post(f"{route}edits/{made['id']}/undo/").json()
    page = f"/documents/{clinic.pk}/history/{undo['id']}/undo/"
    assert "Patient Ocelot" in admin_client.post(page).text
    assert find("ocelot", visitor())["count"] == 0
    admin_client.post(page, {"widen_access": "true"})
    assert find("ocelot", visitor())["count"] == 1
    for confirmed, status in [(False, 400), (True, 200)]:
        file = SimpleUploadedFile("made-up.xml", aid(part("Letters of 1911")).encode())
        sent = admin_client.post("/api/v1/documents/", {"file": file, "widen_access": confirmed})
        assert sent.status_code == status
    assert clinic.edits.first().author == "admin"


def test_who_cannot_see_restricted_parts_cannot_replace_or_recall_them(client):
    document = store(aid(part("Deeds", '<p audience="internal">Ocelot</p>')))
    editor = User.objects.create_user("editor")
    editor.user_permissions.set(Permission.objects.filter(codename__endswith="_document"))
    client.force_login(editor)
    file = SimpleUploadedFile("made-up.xml", aid(part("Deeds")).encode())
    assert client.post("/api/v1/documents/", {"file": file}).status_code == 400
    store(aid(part("Deeds")))
    edits = f"/api/v1/documents/{document.pk}/edits/"
    assert client.get(edits).json()["count"] == 0
    assert client.post(f"{edits}{document.edits.get().pk}/undo/").status_code == 404


class Play:
    """Random changes to a finding aid in which each word stands once, until it is copied."""

    def __init__(self, random):
        self.random, self.words = random, (f"w{n}x" for n in count())
        self.first = aid(*(self.component(2) for _ in range(3)))
        self.document = store(self.first, private=random.random() < 0.8)
        member = User.objects.create_user("member")
        member.groups.add(group := Group.objects.create(name="members"))
        self.readers = [AnonymousUser(), member]
        for holder in (None, group):
            nodes = list(self.document.nodes.filter(level__gt=0).exclude(element=None))
            limit = random.choice([{"max_level": 1}, {"subtrees": random.sample(nodes, 2)}, {}])
            made = grant(Collection.objects.get(), holder, **limit)
            if not limit:
                Grant.objects.filter(pk=made.pk).update(level_name="series")

    def component(self, depth):
        random, word = self.random, self.words.__next__
        note = random.choice(["", f'<p>{word()} <name audience="internal">{word()}</name></p>'])
        below = [self.component(depth - 1) for _ in range(random.randint(0, 2) if depth else 0)]
        return part(f"{word()} {word()}", note, *below, level=random.choice(["series", "file"]))

    def changed_tree(self):
        """The whole tree, and the element inside which it was changed."""
        random, root = self.random, etree.fromstring(exported(self.document).encode())
        top = random.choice([root.find(".//dsc"), *root.iter("c")])
        one = random.choice(list(top.iter("c")) or [top])
        homes = [home for home in top.iter("c", "dsc") if home not in set(one.iter())]
        match random.randrange(7):
            case 0 if homes:
                random.choice(homes).append(one)
            case 1 if homes:
                one.getparent().remove(one)
            case 2:
                one.set("level", random.choice(["series", "file"]))
            case 3:
                one.set("audience", random.choice(["internal", "external"]))
            case 4:
                etree.strip_tags(one, "name")
            case 5 if titles := list(root.iter("unittitle")):
                etree.SubElement(one, "p").text = random.choice(titles).text
            case _:
                one.append(etree.fromstring(self.component(1)))
        return root, top

    def change(self):
        """A function of `widen_access`."""
        document, (root, top) = self.document, self.changed_tree()
        match self.random.randrange(6):
            case 0 | 1:
                return lambda widen: self.import_again(etree.tostring(root), widen)
            case 2:
                profile = Profile.from_json(document.profile)
                test = self.random.choice(["@audience = 'internal'", "@audience = 'external'"])
                other = replace(profile, aligned=not profile.aligned, restricted=test)
                return lambda widen: apply_profile(document, other, widen)
            case 3 if self.done:
                return lambda widen: self.undo(widen)
        element = load_skeleton(document).ids.item(list(root.iter()).index(top))
        xml = etree.tostring(top, encoding="unicode", with_tail=False)
        return lambda widen: self.done.append(
            edit_document(document, "replace", element, xml, widen_access=widen).pk
        )

    def import_again(self, xml, widen):
        (result,) = import_sources([self.save(xml)], ImportOptions(widen_access=widen)).files
        if result.outcome == "failed":
            assert "--widen-access" in result.detail
            raise WideningError(result.detail)
        self.done += filter(None, [result.edit])

    def undo(self, widen):
        undo_edit(self.document, self.done[-1], widen_access=widen)
        self.done.pop()

    def served(self):
        """To each reader, by export and by outline."""
        found = []
        for access in map(Access.for_user, self.readers):
            text = " ".join(access.nodes().values_list("label", flat=True))
            if access.documents().exists():
                text += exported(self.document, access)
            found.append(set(re.findall(r"w\d+x", text)))
        return found


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 30))]
)
def test_no_hidden_word_is_served_unconfirmed_and_undoing_all_gives_the_first_file(
    seed, saved, small_partitions
):
    play = Play(Random(seed))
    play.done, play.save = [], lambda xml: saved(xml, "made-up.xml")
    for _step in range(14):
        xml, before, change = exported(play.document), play.served(), play.change()
        hidden = [set(re.findall(r"w\d+x", xml)) - seen for seen in before]
        try:
            change(False)
        except WideningError:
            assert (exported(play.document), play.served()) == (xml, before)
            if play.random.random() < 0.5:
                change(True)
        else:
            assert not any(map(set.intersection, hidden, play.served()))
    while play.done:
        play.undo(True)
    assert canonical(exported(Document.objects.get())) == canonical(play.first)
    assert check_store() == []
