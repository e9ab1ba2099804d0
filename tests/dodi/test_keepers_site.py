import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from documents.models import Collection, Document
from documents.rendering.colours import colour_scheme, contrast, read_colour
from dodi.sample import is_store_empty, load_sample
from tests.support import concept, store
from thesaurus.models import Thesaurus

pytestmark = pytest.mark.django_db

FORM = "/admin/documents/site/1/change/"
SVG = b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'


def png():
    Image.new("RGB", (4, 4)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def test_the_keepers_words_and_colour_replace_dodis(admin_client, client):
    store("<a/>", collection="open")
    store("<a/>", collection="closed", private=True)
    for one in Collection.objects.all():
        Collection.objects.filter(pk=one.pk).update(description=f"All about {one.name}")
    assert admin_client.get("/admin/documents/site/", follow=True).status_code == 200
    texts = {"name": "North <b>", "introduction": "One\n\n<i>Two", "footer": "www.example.org"}
    assert admin_client.post(FORM, texts | {"colour": "#803010"}).status_code == 302
    page = client.get("/").text
    assert "Dodi" not in page and "<h1>North &lt;b&gt;</h1>" in page
    assert "<p>&lt;i&gt;Two</p>" in page and '://www.example.org"' in page
    assert "All about open" in page and "All about closed" not in page
    assert "--brand: #803010" in client.get(re.search(r'"([^"]*colours.css[^"]*)"', page)[1]).text


@pytest.mark.parametrize(("content", "media_type"), [(png(), "image/png"), (SVG, "image/svg+xml")])
def test_a_logo_is_served_inert_and_stays_until_it_is_removed(admin_client, content, media_type):
    admin_client.post(FORM, {"new_logo": SimpleUploadedFile("logo", content)})
    admin_client.post(FORM, {"name": "North"})
    logo = admin_client.get("/site/logo")
    assert (logo.content, logo["Content-Type"]) == (content, media_type)
    assert "sandbox" in logo["Content-Security-Policy"]
    admin_client.post(FORM, {"remove_logo": "on"})
    assert admin_client.get("/site/logo").status_code == 404


@pytest.mark.parametrize("content", [b"<html/>", b"words", b" ", png()[:40]])
def test_a_bad_logo_or_colour_is_refused(admin_client, content):
    given = {"new_logo": SimpleUploadedFile("logo.png", content), "colour": "red;}"}
    assert admin_client.post(FORM, given).context["adminform"].form.errors.keys() == given.keys()


@pytest.mark.parametrize("colour", ["#ffffff", "#000000", "#ffd700", "#0000ff"])
def test_links_can_be_read_in_any_colour(colour):
    light, light_soft, dark, dark_soft = map(
        read_colour, re.findall("#.{6}", colour_scheme(colour))
    )
    assert min(contrast(light, light_soft), contrast(dark, dark_soft)) >= 4.5


def test_the_sample_goes_in_one_click_and_takes_nothing_else(admin_client, client):
    load_sample()
    assert client.post("/site/sample/remove/").status_code == 403
    own = store("<a/>", collection="sample")
    concept("oak")
    assert "Remove the sample" in admin_client.get("/").text
    assert "Try the sample" not in admin_client.post("/site/sample/remove/", follow=True).text
    assert list(Document.objects.all()) == [own]
    assert [one.name for one in Thesaurus.objects.all()] == ["made-up"]


def test_a_removed_sample_is_not_loaded_again(admin_client):
    assert is_store_empty()
    admin_client.post("/site/sample/remove/")
    assert not is_store_empty()


def test_a_site_without_documents_offers_its_vocabularies(client):
    assert "nothing to search yet" in client.get("/", follow=True).text
    thesaurus = Thesaurus.objects.create(name="crafts")
    page = client.get("/", follow=True).text
    assert "nothing to search yet" not in page and 'action="/thesauri/"' in page
    assert f'href="{thesaurus.get_absolute_url()}"' in page
    store("<note>Weaving</note>")
    assert 'action="/search/"' in client.get("/", follow=True).text
