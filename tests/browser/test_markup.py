"""Markup in documents, labels, file names and queries stays text on every page."""

from urllib.parse import urlencode
from xml.sax.saxutils import escape, quoteattr

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from documents.editing import edit_document
from documents.models import Document, Upload
from documents.uploads.queue import enqueue
from documents.uploads.runner import run_next
from tests.browser.conftest import log_in
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.review.proposals import note_missed_search

# It leaves a quoted attribute, and has no slash, so that it can be a file's name.
MARKUP = "oak \"'><img src=x data-planted onerror=alert(1)>"
TEXT = escape(f"{MARKUP} </textarea></title></script><b data-planted>")
ARTICLE = f"""<article><front><article-meta><title-group><article-title>{TEXT}</article-title>
</title-group></article-meta></front><body><sec id={quoteattr(MARKUP)}><title>{TEXT}</title>
<p>{TEXT}<![CDATA[{MARKUP}]]><!-- {MARKUP} --></p>
<script xmlns="http://www.w3.org/1999/xhtml" data-planted="">alert(1)</script>
<p><ext-link xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="javascript:alert(1)">oak
</ext-link></p></sec></body></article>"""


def upload(user, kind, files):
    files = [SimpleUploadedFile(name, content.encode()) for name, content in files.items()]
    enqueue(user, files, kind, {"collection": MARKUP})
    assert run_next()


def addresses(user):
    upload(user, "documents", {f"{MARKUP}.xml": ARTICLE, f"bad {MARKUP}.xml": f"<a>{MARKUP}"})
    upload(user, "classification", {f"{MARKUP}.txt": f"Trees\n  {MARKUP}\n    Acorn\n  Elm\n"})
    article, terms = Document.objects.order_by("pk")
    term = terms.nodes.get(label=MARKUP)
    concept = add_node_synonyms(term, [f"synonym {MARKUP}"])
    edit_document(article, "append", 1, f"<p>{TEXT}</p>")
    note_missed_search(f"missed {MARKUP}")
    queries = [
        ("/search/", {"q": "oak"}),
        ("/search/", {"q": MARKUP}),
        ("/search/", {"q": f'"synonym {MARKUP}"', "collection": MARKUP}),
        ("/lookup/", {"term": MARKUP, "scope": "subtree"}),
        ("/lookup/", {"term": MARKUP, "scope": "synonyms"}),
        ("/api/v1/lookup/", {"term": MARKUP, "format": "html"}),
        ("/structure/", {"q": "//sec"}),
        ("/structure/", {"q": MARKUP}),
        ("/similar/", {"tag": "title", "value": MARKUP}),
        ("/similar/", {"like": article.pk}),
        ("/documents/", {"q": MARKUP}),
        (f"/documents/{article.pk}/", {"q": MARKUP}),
        (f"/api/v1/documents/{article.pk}/export/", {"format": "html"}),
        ("/thesauri/", {"q": MARKUP}),
    ]
    return [
        *(f"{path}?{urlencode(query)}" for path, query in queries),
        *(each.get_absolute_url() for each in [term, concept, *Upload.objects.all()]),
        *(f"/admin/documents/{model}/" for model in ("document", "upload", "collection")),
        *(f"/admin/thesaurus/{model}/" for model in ("concept", "change", "proposal")),
        f"/admin/thesaurus/concept/{concept.pk}/change/",
        f"/admin/documents/outlinenode/{term.pk}/change/",
        "/admin/documents/document/add/",
        "/documents/",
    ]


@pytest.mark.slow
def test_markup_stays_text(page, admin_user):
    log_in(page, "admin")
    for address in addresses(admin_user):
        assert page.goto(address, wait_until="networkidle").status in (200, 400), address
        assert page.locator("[data-planted], [href^='javascript:']").count() == 0, address
        assert "data-planted" in page.content(), address
    page.goto("/lookup/")
    page.get_by_role("combobox").first.press_sequentially("oak")
    page.locator(".suggestions li", has_text="<img").first.wait_for()
    assert page.locator("[data-planted]").count() == 0
