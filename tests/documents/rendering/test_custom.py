import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from lxml import etree

from core import limits
from core.errors import InputError, LimitError
from documents.models import Stylesheet
from documents.profiles.profile import Profile
from documents.rendering.bundles import Bundle
from documents.rendering.custom import check_stylesheet, render_custom
from documents.rendering.render import render, stylesheet_names, to_html

XML = "<r><p>천식 &lt;b></p></r>"


def sheet(template, top=""):
    return (
        '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" '
        'xmlns:exsl="http://exslt.org/common" extension-element-prefixes="exsl">\n'
        f'{top}\n<xsl:template match="r" name="r">\n{template}\n</xsl:template></xsl:stylesheet>'
    )


def run(source):
    return to_html(render_custom("mine", Bundle(source), etree.fromstring(XML), Profile("p")))


def test_a_whole_page_becomes_a_fragment():
    page = (
        "<html><head><title>T</title><style>p{}</style></head><body><h1 id='main'>"
        "<xsl:value-of select='p'/><xsl:text disable-output-escaping='yes'>&amp;eacute;</xsl:text>"
        "</h1><a href='#main'>up</a></body></html>"
    )
    assert run(sheet(page, '<xsl:output encoding="euc-kr"/>')) == (
        '<div class="document"><h2 id="x-main">천식 &lt;b&gt;é</h2>\n<a href="#x-main">up</a></div>'
    )


def test_text_output_stays_text():
    source = sheet("<xsl:value-of select='p'/>", '<xsl:output method="text"/>')
    assert "<pre>천식 &lt;b&gt;</pre>" in run(source)


def test_a_built_in_can_be_extended():
    html = run(sheet("<b>Top</b><xsl:apply-templates/>", '<xsl:import href="dodi:jats"/>'))
    assert "<b>Top</b><p>천식 &lt;b&gt;</p>" in html


@pytest.mark.parametrize(
    "active",
    [
        "<script>act()</script>",
        "<p onclick='act()' style='act'/>",
        "<a href=' JaVa&#9;script:act()'/>",
        "<a href='data:text/html,act'/>",
        "<img src='/act'/>",
        "<iframe srcdoc='act'/>",
        "<form action='/act'><button formaction='/act'/></form>",
        "<svg><script>act()</script><a href='javascript:act()'/></svg>",
        "<math href='javascript:act()'/>",
        "<meta http-equiv='refresh' content='0;/act'/><base href='/act'/>",
        "<xsl:comment>act</xsl:comment>",
        "<xsl:text disable-output-escaping='yes'>&lt;script>act()&lt;/script></xsl:text>",
    ],
)
def test_active_content_is_removed(active):
    html = run(sheet(f"<p>kept</p>{active}"))
    assert "kept" in html
    assert "act" not in html


@pytest.fixture
def own_server():
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/a.xsl", requests
        server.shutdown()


def test_files_and_the_network_are_out_of_reach(tmp_path, own_server):
    url, requests = own_server
    private = tmp_path / "a.xsl"
    private.write_text(sheet("private"))
    for address in (private.as_uri(), url):
        for source in [
            sheet(f"<xsl:copy-of select=\"document('{address}')\"/>"),
            sheet("", f'<xsl:import href="{address}"/>'),
            sheet("", f'<xsl:include href="{address}"/>'),
            f'<!DOCTYPE x [<!ENTITY e SYSTEM "{address}">]>' + sheet("&e;"),
            sheet(f'<exsl:document href="{address}"><x/></exsl:document>'),
        ]:
            with pytest.raises(InputError):
                run(source)
    assert private.read_text() == sheet("private")
    assert not requests


@pytest.mark.parametrize(
    ("template", "line"),
    [
        ("<p>", 5),
        ("<xsl:value-of select='p['/>", 4),
        ("<xsl:value-of/>", 4),
        ("<xsl:for-all select='p'/>", 4),
        ("<a href='{p'/>", 4),
        ("</xsl:template><xsl:template match='p['>", 4),
    ],
)
def test_a_broken_stylesheet_is_refused_with_its_line(template, line):
    with pytest.raises(InputError) as refusal:
        check_stylesheet(Bundle(sheet(template)))
    assert refusal.value.line == line


@pytest.mark.parametrize("source", ["", "<html/>", "plain words"])
def test_what_is_no_stylesheet_is_refused(source):
    with pytest.raises(InputError):
        check_stylesheet(Bundle(source))


@pytest.mark.parametrize(
    "template", ["<xsl:value-of select='$no'/>", "<xsl:call-template name='r'/>"]
)
def test_a_failure_while_running_names_stylesheet_and_line(template):
    with pytest.raises(InputError, match=r"“mine”, line 4"):
        run(sheet(template))


def test_endless_work_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "XSLT_SECONDS", 0.3)
    loops = '<xsl:for-each select="//node()">' * 40 + "</xsl:for-each>" * 40
    with pytest.raises(LimitError, match="time limit"):
        run(sheet(loops))


def test_a_stylesheet_is_chosen_by_name_or_as_a_profiles_default(db):
    Stylesheet.objects.create(name="mine", xslt=sheet("<p>Mine</p>"), default_for="p")
    root = etree.fromstring(XML)
    assert "mine" in stylesheet_names()
    assert "Mine" in to_html(render(root, Profile("p")))
    assert "Mine" in to_html(render(root, Profile("q"), "mine"))
    assert "Mine" not in to_html(render(root, Profile("q")))
    assert "Mine" not in to_html(render(root, Profile("p"), "generic"))
    with pytest.raises(InputError, match="Choose from"):
        render(root, Profile("p"), "no\0such")
