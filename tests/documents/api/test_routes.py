"""Documents through the API, the commands and the reader."""

import base64
import io
import json
import random
import tarfile

import pytest
from django.contrib.auth.models import Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from lxml import html

from documents.models import Document, ElementRange, NodeName, OutlineNode, Partition
from search.models import Block, Shard
from tests import generated
from tests.support import canonical, exported, find, node, store

pytestmark = pytest.mark.django_db

ARTICLE = """<article><front><article-meta><title-group><article-title>Trees</article-title>
</title-group></article-meta></front><body><sec><title>Oaks</title><p><b>O</b>ld <i>oak</i>s.</p>
<sec><title>Holm</title><p>Evergreen.</p></sec></sec></body></article>"""


def run(*arguments):
    output = io.StringIO()
    call_command(*arguments, stdout=output, stderr=io.StringIO())
    return output.getvalue()


def basic(*rights):
    user = User.objects.create_user(f"user{User.objects.count()}", password="password")
    user.user_permissions.set(Permission.objects.filter(codename__in=rights))
    return {"Authorization": "Basic " + base64.b64encode(f"{user}:password".encode()).decode()}


def upload(client, content, headers=None):
    file = SimpleUploadedFile("trees.xml", content.encode())
    return client.post("/api/v1/documents/", {"file": file}, headers=headers)


def test_an_upload_needs_a_login_and_a_permission(client):
    assert upload(client, ARTICLE).status_code == 401
    assert upload(client, ARTICLE, basic()).status_code == 403
    response = upload(client, ARTICLE, basic("add_document"))
    assert response.status_code == 201
    assert [response.json()[field] for field in ("name", "title", "version")] == [
        "trees.xml",
        "Trees",
        1,
    ]


def test_a_bad_upload_is_told_its_line(client):
    response = upload(client, "<a>\n<b></a>", basic("add_document"))
    assert response.status_code == 400
    assert "trees.xml, line 2" in response.json()["detail"]
    assert not Document.objects.exists()


def test_deleting_leaves_nothing_behind(client):
    address = f"/api/v1/documents/{store(ARTICLE).pk}/"
    assert client.delete(address, headers=basic()).status_code == 403
    rights = basic("delete_document")
    assert client.delete(address, headers=rights | {"If-Match": '"7"'}).status_code == 412
    assert client.delete(address, headers=rights).status_code == 204
    assert client.get(address).status_code == 404
    assert not find("oak")["count"]
    for model in (Partition, ElementRange, OutlineNode, NodeName, Block, Shard):
        assert not model.objects.exists()


def test_alignment_is_switched_by_route_and_by_command(client):
    document = store(ARTICLE.replace("</body>", "<sec><title>Elms</title></sec></body>"))
    address, choice = f"/api/v1/documents/{document.pk}/", {"alignment": "on"}
    assert client.patch(address, choice, "application/json", headers=basic()).status_code == 403
    answer = client.patch(address, choice, "application/json", headers=basic("change_document"))
    assert (answer.json()["dummy_count"], node("Elms").level) == (1, 2)
    assert run("change_outline", document.name, "--profile", "jats") == "Nodes: 4. Dummies: 0.\n"


def test_each_export_format(client):
    address = f"/api/v1/documents/{store(ARTICLE).pk}/export/"
    whole = client.get(address)
    assert whole["Content-Type"].startswith("application/xml")
    assert canonical(whole.content) == canonical(ARTICLE)
    assert client.get(address, headers={"If-None-Match": whole["ETag"]}).status_code == 304
    assert (
        client.get(address, {"format": "text"}).text == "Trees\nOaks\nOld oaks.\nHolm\nEvergreen.\n"
    )
    assert (
        client.get(address, {"format": "text", "max_level": 1}).text == "Trees\nOaks\nOld oaks.\n"
    )
    assert (
        client.get(address, {"format": "text", "node": node("Holm").pk}).text
        == "Holm\nEvergreen.\n"
    )
    page = client.get(address, {"format": "html"})
    assert "Evergreen." in html.fromstring(page.text).text_content()
    assert "sandbox" in page["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("export/?format=pdf", 400),
        ("export/?element=999", 404),
        ("export/?node=999", 404),
        ("export/?element=x", 400),
        ("export/?format=html&stylesheet=none", 400),
        ("elements/99999999999999999999/", 404),
        ("outline/?limit=-1", 400),
        ("nothing/", 404),
    ],
)
def test_errors_are_json_with_a_detail(client, query, status):
    response = client.get(f"/api/v1/documents/{store(ARTICLE).pk}/{query}")
    assert response.status_code == status
    assert response.json()["detail"]


def test_lists_are_paged(client):
    first = client.get(f"/api/v1/documents/{store(ARTICLE).pk}/outline/?limit=2").json()
    second = client.get(first["next"]).json()
    assert [one["label"] for one in first["results"] + second["results"]] == [
        "Trees",
        "Oaks",
        "Holm",
    ]
    assert (first["count"], first["previous"], second["next"]) == (3, None, None)


def test_importing_a_folder_again_skips_replaces_and_names_the_bad_file(tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ("one.xml", "sub/two.xml"):
        (tmp_path / name).write_text(ARTICLE)
    assert run("import_documents", tmp_path) == "2 imported.\n"
    (tmp_path / "one.xml").write_text(ARTICLE.replace("Holm", "Cork"))
    (tmp_path / "bad.xml").write_text("<a>\n&</a>")
    output, errors = io.StringIO(), io.StringIO()
    with pytest.raises(CommandError):
        call_command("import_documents", tmp_path, stdout=output, stderr=errors)
    assert output.getvalue() == "1 replaced, 1 unchanged, 1 failed.\n"
    assert "bad.xml, line 2" in errors.getvalue()
    assert [hit["document"]["name"] for hit in find("holm")["results"]] == ["sub/two.xml"]
    assert "Cork" in run("export_document", "one.xml")


def test_worker_processes_import_what_one_process_does(tmp_path, monkeypatch):
    chance = random.Random(0)
    for number in range(6):
        (tmp_path / f"{number}.xml").write_text(generated.text_of(generated.article(chance)))
    run("import_documents", tmp_path, "--collection", "alone")
    monkeypatch.setattr("documents.importer.run.PARALLEL_BYTES", 100)
    run("import_documents", tmp_path, "--collection", "workers")
    alone, workers = (find("oak elm", collection=name)["results"] for name in ("alone", "workers"))
    assert alone
    assert [(hit["path"], hit["score"]) for hit in alone] == [
        (hit["path"], hit["score"]) for hit in workers
    ]


@pytest.mark.parametrize(
    ("command", "route"),
    [
        (["search", "oak", "--unit", "level:1"], "search/?q=oak&unit=level:1"),
        (["lookup", "oaks", "--scope", "children"], "lookup/?term=oaks&scope=children"),
    ],
)
def test_a_command_prints_its_routes_json(client, command, route):
    store(ARTICLE)
    answer = client.get(f"/api/v1/{route}").json()
    assert answer["results"]
    assert json.loads(run(*command, "--json")) == answer
    assert "Oaks" in run(*command)


def test_a_hit_opens_the_reader_with_its_words_marked_across_tags(client):
    store(ARTICLE)
    [hit] = find('"old oak"')["results"]
    [found] = html.fromstring(client.get(hit["url"]).text).find_class("found")
    assert "".join(mark.text for mark in found.iter("mark")) == "Old oaks"
    assert found.text_content() == "Old oaks."


def test_the_readers_pages_show_every_part_once_in_both_directions(
    client, small_partitions, monkeypatch
):
    monkeypatch.setattr("documents.views.reader.PROSE_PAGE", 400)
    texts = [f"text{number}" for number in range(120)]
    body = "".join(f"<p>{text}</p>" for text in texts)
    address = store(f"<article><front/><body><sec>{body}</sec></body></article>").get_absolute_url()

    def walk(address, direction):
        while address:
            page = html.fromstring(client.get(address).text)
            yield address, [one.text for one in page.xpath("//*[@class='document']//p")]
            address = next(iter(page.xpath(f"//a[@rel='{direction}']/@href")), None)

    pages = list(walk(address, "next"))
    assert len(pages) > 3
    assert [text for _address, shown in pages for text in shown] == texts
    assert {text for _address, shown in walk(pages[-1][0], "prev") for text in shown} == set(texts)


def test_a_wide_tree_loads_a_page_of_children_at_a_time(client):
    terms = "".join(f"<level_b>term {number}</level_b>" for number in range(120))
    store(f"<level_a>all{terms}</level_a>")
    address, labels = f"/documents/nodes/{node('all').pk}/children/", []
    while address:
        items = html.fromstring(f"<ul>{client.get(address).text}</ul>")
        assert len(items) <= 51
        labels += items.xpath("//a/text()")
        address = next(iter(items.xpath("//@data-more")), None)
    assert labels == [f"term {number}" for number in range(120)]


@pytest.mark.parametrize(
    ("archive", "count"),
    [("plays/bosak-shakespeare", 37), pytest.param("jats/elife-800", 800, marks=pytest.mark.slow)],
)
def test_real_corpora_export_canonically_equal(shared_data, archive, count):
    path = shared_data / "documents" / f"{archive}.tar.xz"
    run("import_documents", path)
    assert Document.objects.count() == count
    with tarfile.open(path) as members:
        for member in members:
            if member.name.endswith(".xml"):
                source = members.extractfile(member).read()
                assert canonical(exported(Document.objects.get(name=member.name))) == canonical(
                    source
                )


def test_hamlets_line(shared_data):
    run("import_documents", shared_data / "documents/plays/hamlet_moby.xml")
    best = find("yorick skull")["results"][0]
    assert best["path"].startswith("/PLAY[1]/ACT[5]/SCENE[1]/")
    assert "<mark>Yorick</mark>'s <mark>skull</mark>" in best["snippet"]
