import shutil
from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from lxml import html
from PIL import Image as Pillow

from core import limits
from documents.editing import edit_document, undo_edit
from documents.importer import ImportOptions, import_paths
from documents.models import Document, Image, ImageHost
from tests.support import grant

pytestmark = pytest.mark.django_db


def drawn(kind="PNG", size=(4, 3), colour="red"):
    Pillow.new("RGB", size, colour).save(file := BytesIO(), kind)
    return file.getvalue()


def article(*references, deeper=""):
    def figure(name):
        return f'<fig><caption><title>A frond</title></caption><graphic href="{name}"/></fig>'

    return f"""<article><front/><body><sec><title>Kelp</title>{"".join(map(figure, references))}
    <sec><title>Deep</title>{deeper and figure(deeper)}</sec></sec></body></article>"""


@pytest.fixture
def load(tmp_path):
    def load(files, **options):
        for name, content in files.items():
            path = tmp_path / "work" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        report = import_paths([tmp_path / "work"], ImportOptions(**options))
        assert not report.failures
        return report

    return load


def reader(client):
    return html.fromstring(client.get(Document.objects.get().get_absolute_url()).text)


def file(client, name, **query):
    return client.get(f"/api/v1/documents/{Document.objects.get().pk}/files/{name}", query)


@pytest.mark.parametrize(
    ("reference", "path"),
    [
        ("frond", "a/frond.png"),
        ("frond.tif", "a/frond.png"),
        ("Frond.PNG", "a/frond.png"),
        ("figs/big%20frond.png", "a/figs/big frond.png"),
        ("figs\\다시마 #1.png", "a/figs/다시마 #1.png"),
        ("../figs/frond.png", "figs/frond.png"),
        ("info:doi/10.5555/kelp.g001", "a/kelp.g001.png"),
    ],
)
def test_the_reader_shows_the_file_that_a_reference_means(client, load, reference, path):
    report = load({"a/paper.xml": article(reference), path: drawn()})
    assert [(one.name, one.images, one.warnings) for one in report.files] == [
        ("a/paper.xml", 1, [])
    ]
    [address] = reader(client).xpath("//figure//img/@src")
    assert client.get(address).content == drawn()


def test_a_reference_is_read_against_xml_base(client, load):
    parts = "".join(f'<div xml:base="{one}/part.xml"><img src="x.png"/></div>' for one in "ab")
    blue = drawn(colour="blue")
    load({"book.xml": f"<book>{parts}</book>", "a/x.png": drawn(), "b/x.png": blue})
    addresses = reader(client).xpath("//article//img/@src")
    assert [client.get(address).content for address in addresses] == [drawn(), blue]


def test_nothing_outside_the_import_or_unreferenced_is_stored(load, tmp_path):
    (tmp_path / "work").mkdir()
    (outside := tmp_path / "outside.png").write_bytes(drawn())
    (tmp_path / "work" / "link.png").symlink_to(outside)
    xml = article("../outside.png", outside, "link.png", ".private/a.png")
    xml = xml.replace("Kelp", ' href="spare.png" ')
    report = load({"paper.xml": xml, "spare.png": drawn(), ".private/a.png": drawn()})
    assert not Image.objects.exists()
    assert "not in the import (4)" in report.files[0].warnings[0]


def test_an_image_follows_the_access_and_the_life_of_its_element(client, load):
    files = {"open.png": drawn(), "closed.png": drawn()}
    load({"paper.xml": article("open", deeper="closed"), **files}, private=True)
    document = Document.objects.get()
    assert file(client, "open.png").status_code == 404
    grant(document.collection, max_level=1)
    assert file(client, "open.png").content == drawn()
    hidden, absent = file(client, "closed.png"), file(client, "absent.png")
    assert (hidden.status_code, hidden.content) == (404, absent.content)
    removal = edit_document(document, "remove", 6)
    assert file(client, "open.png").status_code == 404
    undo_edit(document, removal.pk, widen_access=True)  # A hidden figure has the same caption.
    assert file(client, "open.png").status_code == 200


def test_a_pages_image_is_as_hidden_as_its_text(client, load):
    surfaces = "".join(f'<surface xml:id="{n}"><graphic url="{n}.png"/></surface>' for n in "ab")
    xml = f"""<TEI><facsimile>{surfaces}</facsimile><text><body><div><pb facs="#a"/><p>Open</p>
    <div><pb facs="#b"/><p>Closed</p></div></div></body></text></TEI>"""
    load({"poem.xml": xml, "a.png": drawn(), "b.png": drawn()}, private=True)
    grant(Document.objects.get().collection, max_level=1)
    assert [file(client, name).status_code for name in ("a.png", "b.png")] == [200, 404]
    assert len(reader(client).xpath("//*[@class='page-break']//img")) == 1


def test_a_large_tiff_gets_copies_that_a_browser_can_show(client, load):
    load({"paper.xml": article("map"), "map.tif": (tiff := drawn("TIFF", (1800, 900)))})
    assert file(client, "map.tif").content == tiff
    copies = [file(client, "map.tif", size=size) for size in ("full", "thumbnail")]
    assert {copy["Content-Type"] for copy in copies} == {"image/webp"}
    assert [Pillow.open(BytesIO(copy.content)).size for copy in copies] == [(1800, 900), (900, 450)]
    again = client.get(copies[1].wsgi_request.get_full_path(), HTTP_IF_NONE_MATCH=copies[1]["ETag"])
    assert again.status_code == 304


@pytest.mark.parametrize(
    ("content", "limit", "cause"),
    [
        (b"<html><script>", None, "damaged"),
        (drawn()[:45], None, "damaged"),
        (drawn(), "IMAGE_BYTES", "larger than the limit"),
        (drawn(), "IMAGE_PIXELS", "pixels"),
    ],
)
def test_a_bad_image_is_reported_and_shows_its_caption(
    client, load, monkeypatch, content, limit, cause
):
    if limit:
        monkeypatch.setattr(limits, limit, 10)
    [warning] = load({"paper.xml": article("a.png"), "a.png": content}).files[0].warnings
    assert "a.png" in warning and cause in warning
    [figure] = reader(client).xpath("//figure")
    assert figure.find(".//img") is None
    assert "A frond" in figure.text_content() and "a.png" not in figure.text_content()


def test_importing_again_brings_new_bytes_and_loses_no_image(client, load, tmp_path):
    load({"paper.xml": article("a.png")})
    load({"a.png": drawn()})
    assert file(client, "a.png").content == drawn()
    load({"a.png": (blue := drawn(colour="blue"))})
    (tmp_path / "work" / "a.png").unlink()
    load({"paper.xml": article("a.png", "a.png")})
    assert file(client, "a.png").content == blue


def test_an_image_comes_back_from_the_trash(admin_client, load):
    load({"paper.xml": article("a.png"), "a.png": drawn()})
    admin_client.delete(f"/api/v1/documents/{Document.objects.get().pk}/")
    assert not Image.objects.exists()
    call_command("trash", "restore", "paper.xml")
    assert file(admin_client, "a.png").content == drawn()


def test_images_come_with_an_upload_and_in_an_archive(admin_client, load, tmp_path):
    load(files := {"paper.xml": article("figs/a.png").encode(), "a.png": drawn()})
    archive = shutil.make_archive(str(tmp_path / "all"), "zip", tmp_path / "work")
    with Path(archive).open("rb") as packed:
        sent = {"zip": packed, "loose": [SimpleUploadedFile(*one) for one in files.items()]}
        for name, upload in sent.items():
            admin_client.post("/api/v1/documents/", {"file": upload, "collection": name})
            assert Image.objects.filter(document__collection__name=name).count() == 1, name


def test_another_hosts_image_is_a_link_until_the_host_is_allowed(client, load):
    load({"paper.xml": article(address := "https://images.example.org/바다 1.png")})
    page = Document.objects.get().get_absolute_url()
    assert not reader(client).xpath("//figure//img")
    assert reader(client).xpath("//figure//a/@href")[0].startswith(address[:27])
    assert "example.org" not in client.get(page)["Content-Security-Policy"]
    ImageHost.objects.create(name="Images.example.org")
    assert reader(client).xpath("//figure//img/@src")[0].startswith(address[:27])
    assert "data: images.example.org;" in client.get(page)["Content-Security-Policy"]


def test_an_html_export_needs_no_server(client, load):
    load({"paper.xml": article("a.png", "b.svg"), "a.png": drawn(), "b.svg": "<svg/>"})
    address = f"/api/v1/documents/{Document.objects.get().pk}/export/?format=html"
    page = html.fromstring(client.get(address).text)
    assert [link[:14] for link in page.xpath("//@src | //@href")] == [
        "data:image/png",
        "data:image/svg",
    ]
    assert "@media print" in page.findtext(".//style")


def test_undoing_an_import_brings_back_the_image_that_it_replaced(load, client):
    red, blue = drawn(), drawn(colour="blue")
    load({"a.xml": article("frond.png"), "frond.png": red})
    load({"a.xml": article("frond.png", "frond.png"), "frond.png": blue})
    document = Document.objects.get()
    for expected in (red, blue, red):
        undo_edit(document, document.edits.first().pk)
        assert b"".join(client.get(Image.objects.get().get_absolute_url())) == expected
