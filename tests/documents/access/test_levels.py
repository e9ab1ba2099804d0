"""Levels by name: the kinds of nodes, and searches, exports and grants that use them."""

import json
from dataclasses import replace
from io import StringIO

import pytest
from django.contrib.auth.models import Group
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.errors import InputError
from documents.editing import edit_document
from documents.importer import apply_profile
from documents.models import Grant, OutlineNode
from documents.profiles.catalogue import find_profile
from documents.profiles.profile import Profile, Rule
from search.index.audit import check_store
from tests.documents.access.aids import HARBOUR, aid, grant_down_to, labels, part, visitor
from tests.support import exported, find, node, store

pytestmark = pytest.mark.django_db

STATUTE = """<법령><기본정보><법령명_한글>시험법</법령명_한글></기본정보><조문>
<조문단위><조문여부>전문</조문여부><조문내용>제1편 총칙</조문내용></조문단위>
<조문단위><조문여부>전문</조문여부><조문내용>제1장 통칙</조문내용></조문단위>
<조문단위><조문번호>1</조문번호><조문내용>사과</조문내용></조문단위>
<조문단위><조문번호>2</조문번호><조문내용>포도</조문내용></조문단위></조문></법령>"""
ARTICLE = """<article><front><article-meta/></front><body><sec><title>One</title>
<sec><title>Two</title><sec><title>Three</title></sec></sec></sec></body></article>"""


def kinds(document):
    return [one.level_name for one in document.nodes.exclude(element=None).order_by("element")]


def run(*arguments):
    call_command("grant", *arguments, stdout=(out := StringIO()))
    return out.getvalue()


@pytest.mark.parametrize(
    ("xml", "expected"),
    [
        (HARBOUR, "collection series subseries file item file series bundle  series"),
        (STATUTE, "법령 편 장 조 조"),
        (ARTICLE, "article section subsection "),
        ("<PLAY><PERSONAE/><ACT><SCENE/></ACT></PLAY>", "play personae act scene"),
        ("<book><chapter><sect1><para/></sect1></chapter></book>", "book chapter sect1"),
        (
            "<task><title>T</title><taskbody><example><title>E</title></example></taskbody></task>",
            "task example",
        ),
        (
            '<TEI><text><body><div type="Book"><div type="textpart" subtype="chapter"/><div/>'
            "</div></body></text></TEI>",
            "text book chapter ",
        ),
    ],
    ids=["ead", "statute", "jats", "play", "docbook", "dita", "tei"],
)
def test_a_node_has_the_kind_that_its_file_or_its_level_gives(xml, expected):
    assert kinds(store(xml)) == expected.split(" ")


def test_a_profile_that_is_silent_gains_kinds_and_marks_and_keeps_its_outline():
    document = store(aid(part("series", "A", part("file", "B", more='audience="internal"'))))
    apply_profile(document, Profile("mine", rules=(Rule(("c",), "@level='file'", ("x",)),)))
    assert kinds(document) == ["collection", "file"]
    assert document.restricted_count == 1


def test_a_computed_kind_cannot_carry_text_out():
    document = store("<doc><s><t>hidden words</t></s><s><t>Part</t></s></doc>")
    rules = (Rule(("s",), kind=("{string(t)}",)),)
    apply_profile(document, Profile("mine", kinds=("part",), rules=rules))
    assert kinds(document) == ["", "", "part"]


def test_names_serve_in_a_search():
    store(HARBOUR)

    def found(query, **parameters):
        return sorted(hit["breadcrumb"][-1] for hit in find(query, **parameters)["results"])

    every = "narwhal OR walrus OR telegram OR dredging OR manatee"
    assert found(every, levels="File") == found(every, level="file") == ["Narwhal", "Walrus"]
    assert found(every, levels="bundle, item,1") == ["Dredging", "Manatee", "Narwhal", "Telegram"]
    assert found("telegram walrus", unit="level:file") == ["Walrus"]
    assert found("", unit="level:series") == ["Dredging", "Misfiled", "Pilots"]
    facet = find(every, facets=True)["facets"]["level_name"]
    assert {one["value"]: one["count"] for one in facet} == {
        "file": 2,
        "bundle": 1,
        "item": 1,
        "series": 1,
    }
    for wrong in ({"levels": "serie"}, {"level": "serie"}, {"unit": "level:serie"}):
        with pytest.raises(InputError, match=r"serie”.* series, subseries, file, item, bundle"):
            find("narwhal", **wrong)


def test_a_heading_is_a_unit_and_a_limit_with_what_it_owns():
    document = store(STATUTE)
    [hit] = find("사과 포도", unit="level:장")["results"]
    assert hit["level_name"] == "장"
    shallow = exported(document, max_level="장")
    assert "통칙" in shallow and "사과" not in shallow


def test_names_serve_in_a_lookup_an_outline_and_an_export(client):
    base = f"/api/v1/documents/{store(HARBOUR).pk}"

    def listed(address, **query):
        return {one["label"] for one in client.get(address, query).json()["results"]}

    files = {"Walrus", "Narwhal"}
    assert listed("/api/v1/lookup/", term="Telegram", scope="level", level="file") == files
    assert listed(f"{base}/outline/", level="file") == files
    assert listed(f"{base}/outline/", max_level="series") == {"Harbour Board", "Dredging", "Pilots"}
    for form in ("xml", "dodi", "text", "html"):
        text = b"".join(client.get(f"{base}/export/", {"max_level": "series", "format": form}))
        assert b"Pilots" in text and b"Narwhal" not in text and b"Contracts" not in text
    assert client.get(f"{base}/export/", {"max_level": "bundle"}).status_code == 400
    assert client.get("/api/v1/lookup/", {"term": "Walrus", "level": "x"}).status_code == 400


def test_a_grant_by_name_fails_closed(client):
    document = store(HARBOUR, private=True)
    store(ARTICLE, "other kind.xml")
    store(HARBOUR.replace('"collection"', '"item"'), "one item.xml")
    grant_down_to(document.collection, "series")
    assert list(visitor().documents()) == [document]
    assert labels(visitor()) == {"Harbour Board", "Dredging", "Pilots"}
    assert visitor().nodes().filter(dummy_id=1).count() == 3  # Only those above Pilots.
    assert not find("narwhal OR misfiled OR manatee OR dugong OR one", visitor())["count"]
    assert "bundle" not in client.get("/api/v1/search/", {"q": "a", "level": "x"}).text
    assert "Pilots" in client.get(node("Pilots", document=document).get_absolute_url()).text

    edit_document(
        document, "replace", node("Pilots", document=document).element, part("file", "Pilots")
    )
    assert labels(visitor()) == {"Harbour Board", "Dredging"}
    assert not find("pilots", visitor())["count"] and check_store() == []


def test_a_title_stays_hidden_where_only_a_subtree_shows_the_document():
    document = store(
        ARTICLE.replace(
            "<article-meta/>",
            "<article-meta><title-group><article-title>Secret</article-title></title-group></article-meta>",
        ),
        private=True,
    )
    grant_down_to(document.collection, "series")
    grant_down_to(document.collection, None, [node("Two")])
    assert visitor().title(document) == document.name


def test_level_names_are_an_order_for_any_profile():
    document = store(
        "<level_a>body<level_b>arm<level_c>hand</level_c></level_b></level_a>", private=True
    )
    apply_profile(document, replace(find_profile("dodi"), level_names=("몸", "Big part", "부위")))
    run("default", "--down-to", "big part")
    assert labels(visitor()) == {"body", "arm"}
    run("default", "--down-to", "부위")
    assert find("hand", visitor(), level="부위")["count"] == 1


def test_many_subtrees_cost_as_many_statements_as_one(client):
    document = store(
        aid(*(part("series", f"s{n}", part("file", f"f{n}")) for n in range(1200))), private=True
    )
    tops = list(OutlineNode.objects.filter(level=1).order_by("lft"))

    def statements(some):
        Grant.objects.all().delete()
        grant_down_to(document.collection, None, some)
        with CaptureQueriesContext(connection) as asked:
            assert client.get(document.get_absolute_url()).status_code == 200
            assert client.get("/api/v1/search/", {"q": "f*"}).json()["count"] == len(some)
        assert labels(visitor()) == {f"{c}{top.label[1:]}" for top in some for c in "sf"}
        return len(asked)

    one = statements(tops[:1])
    assert statements(tops[5:600] + tops[700:]) <= one + 2


def test_the_command_adds_lists_and_removes_grants():
    store(HARBOUR, collection="closed", private=True)
    said = run("closed", "--down-to", "1")
    assert "file: 1 of 2" in said and "Level 1 cuts across “file”" in said
    run("closed", "--remove", str(Grant.objects.get().pk))
    run("closed", "--group", "staff", "--subtree", "Dredging", "--down-to", "File")
    [listed] = json.loads(run("closed", "--list", "--json"))["results"]
    assert (listed["group"], listed["down_to"]) == ("staff", "file")
    assert listed["subtrees"] == [{"id": node("Dredging").pk, "label": "Dredging"}]
    assert not visitor().documents().exists()


@pytest.mark.parametrize(
    "wrong",
    [
        ["--down-to", "serie"],
        ["--down-to", ""],
        ["--subtree", ""],
        ["--group", ""],
        ["--remove", "9"],
        ["--group", "new", "--subtree", "99999"],
    ],
)
def test_a_faulty_command_grants_nothing(wrong):
    store(HARBOUR, private=True)
    with pytest.raises(CommandError):
        run("default", *wrong)
    assert not Grant.objects.exists() and not Group.objects.filter(name="new").exists()


def test_the_admin_previews_a_grant_before_it_is_saved(admin_client):
    address = f"/admin/documents/collection/{store(HARBOUR).collection_id}"
    form = {"name": "default", "grants-TOTAL_FORMS": 1, "grants-INITIAL_FORMS": 0}

    def posted(page, level):
        return admin_client.post(f"{address}/{page}/", form | {"grants-0-max_level": level})

    preview = posted("preview", "series")
    assert ("series", 2, 1) in preview.context["previews"][0]["kinds"]
    assert ("file", 0, 2) in preview.context["previews"][0]["kinds"]
    assert "cuts across “file”" in posted("preview", "1").text
    assert "No level is called" in posted("preview", "serie").text
    assert not Grant.objects.exists() and "Narwhal" in labels(visitor())
    assert posted("change", "Series").status_code == 302
    assert Grant.objects.get().down_to == "series"
    assert 'value="series"' in admin_client.get(f"{address}/change/").text
