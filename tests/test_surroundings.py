"""What the world around Dodi brings: proxies' ETags, other scripts, long values and deep files."""

import csv
import io

import pytest
from django.template.loader import render_to_string

from documents.outline.preview import preview_outline
from documents.profiles.profile import Profile
from tests.support import concept, store, store_all

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("changed", ['W/"{}"', '"{}-gzip"', 'W/"{}-br"'])
def test_an_etag_that_compression_changed_still_matches(admin_client, changed):
    export = f"/api/v1/documents/{store('<a>oak</a>').pk}/export/"
    for address in (export, "/static/dodi/site.css"):
        tag = changed.format(admin_client.get(address)["ETag"].strip('"'))
        assert admin_client.get(address, HTTP_IF_NONE_MATCH=tag).status_code == 304
        assert admin_client.get(address, HTTP_IF_NONE_MATCH=changed).status_code == 200
    address = f"/api/v1/concepts/{concept('oak').pk}/"
    tag = changed.format(admin_client.get(address)["ETag"].strip('"'))
    assert admin_client.delete(address, HTTP_IF_MATCH=tag).status_code < 300


@pytest.mark.parametrize(
    ("typed", "found"),
    [("éTÉ (1", "Été (1).xml"), ("ВОЙНА", "Война.xml"), ("ΟΔΌΣ.", "οδός.xml"), ("é.é", None)],
)
def test_the_list_of_documents_ignores_case_in_any_script(client, typed, found):
    store_all(dict.fromkeys(["Été (1).xml", "Война.xml", "οδός.xml"], "<a/>"))
    results = client.get("/api/v1/documents/", {"q": typed}).json()["results"]
    assert [one["name"] for one in results] == ([found] if found else [])


@pytest.mark.parametrize("xpath", ["//p", "//p/text()"])
def test_an_xpaths_table_has_whole_values_or_says_where_it_cuts(client, xpath):
    whole, long = "oak & elm " * 999 + "end", "ash " * 3000
    store(f"<doc><p>{whole.replace('&', '&amp;')}</p><p>{long}</p></doc>")
    table = client.get("/api/v1/xpath/", {"q": xpath, "format": "csv"}).text
    texts = [row["text"] for row in csv.DictReader(io.StringIO(table))]
    assert texts == [whole, long[:10_000] + "… [cut at 10000 characters]"]


@pytest.mark.parametrize(
    ("root", "opening", "closing"),
    [
        ("doc", "<x>oak ", "</x>"),
        ("doc", "<section><title>oak</title>", "</section>"),
        ("article", "<sec><title>oak</title>", "</sec>"),
        ("TEI", "<hi rend='italic bold'>oak ", "</hi>"),
        ("ead", "<c level='file'><unittitle>oak</unittitle>", "</c>"),
        ("book", "<blockquote><para>oak</para>", "</blockquote>"),
    ],
)
def test_the_deepest_document_opens(client, root, opening, closing):
    document = store(f"<{root}>{opening * 248}<p>bottom</p>{closing * 248}</{root}>")
    [hit] = client.get("/api/v1/search/?q=bottom").json()["results"]
    export = f"/api/v1/documents/{document.pk}/export/?format="
    for address in (hit["url"], export + "html", export + "text"):
        assert "bottom" in client.get(address).text, address
    for address in (f"/documents/{document.pk}/", export + "dodi", "/structure/?q=//p"):
        assert client.get(address).status_code == 200, address


def test_the_deepest_outline_has_a_preview():
    xml = f"<article>{'<sec><title>oak</title>' * 248}{'</sec>' * 248}</article>"
    preview = preview_outline(Profile.from_json(store(xml).profile), xml)
    page = render_to_string(
        "admin/documents/savedprofile/branch.html",
        {"branch": preview.top, "document": {"name": "deep.xml"}},
    )
    assert len(preview.levels) == 249 and "1 more" in page
