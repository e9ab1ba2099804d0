"""Made-up stylesheets of XSLT 3.0, in several files."""

import zipfile

import pytest
from django.core.management import CommandError, call_command

from core.processes import extras
from documents.models import Stylesheet
from tests.support import store

pytestmark = pytest.mark.django_db


def sheet(body, version="3.0"):
    return f"""<xsl:stylesheet version="{version}" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform">{body}</xsl:stylesheet>"""


FILES = {
    "edition/html/main.xsl": sheet(
        '<xsl:import href="../common/words.xsl"/><!-- <xsl:import href="gone.xsl"/> -->'
        '<xsl:param name="times" as="xs:integer" select="1"/>'
    ),
    "edition/common/words.xsl": sheet(
        """<xsl:template match="p"><p onclick="x()"><xsl:value-of
        select="document('../labels.xml'), (1 to $times) ! upper-case(current())"/></p>
        <script>x()</script></xsl:template>"""
    ),
    "edition/labels.xml": "<label>단락</label>",
}


@pytest.fixture
def zipped(tmp_path):
    def write(files):
        with zipfile.ZipFile(path := tmp_path / "edition.zip", "w") as archive:
            for name, text in files.items():
                archive.writestr(name, text)
        return path

    return write


def shown(client, stylesheet="edition"):
    address = f"/api/v1/documents/{store('<r><p>salt</p></r>').pk}/export/"
    return b"".join(client.get(address, {"format": "html", "stylesheet": stylesheet})).decode()


def test_a_zip_with_imports_and_parameters(zipped, client):
    call_command("import_stylesheet", zipped(FILES), "--parameter", "times=2")
    page = shown(client)
    assert "<p>단락 SALT SALT</p>" in page and "x()" not in page


def test_the_admin_takes_a_zip_and_keeps_its_files(zipped, admin_client):
    form = {"name": "edition", "upload": zipped(FILES).open("rb")}
    assert admin_client.post("/admin/documents/stylesheet/add/", form).status_code == 302
    stored = Stylesheet.objects.get()
    form = {"name": "edition", "xslt": stored.xslt, "parameters": "times = 3"}
    admin_client.post(f"/admin/documents/stylesheet/{stored.pk}/change/", form)
    assert "단락 SALT SALT SALT" in shown(admin_client)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"edition/common/words.xsl": sheet("\n<xsl:nothing/>")}, "common/words.xsl, line 3, col"),
        ({"edition/common/words.xsl": "<a>\n</b>"}, "common/words.xsl, line 2"),
        ({"edition/common/words.xsl": sheet('<xsl:import href="words.xsl"/>')}, "imports itself"),
        ({"edition/common/words.xsl": sheet('<xsl:import href="/x.xsl"/>')}, "no file “/x.xsl”"),
        ({"other.xsl": sheet("")}, "Name the main file"),
    ],
)
def test_a_fault_is_named_and_nothing_is_stored(zipped, changes, message):
    with pytest.raises(CommandError, match=message):
        call_command("import_stylesheet", zipped(FILES | changes))
    assert not Stylesheet.objects.exists()


def test_a_stylesheet_reads_no_file(tmp_path, client):
    (file := tmp_path / "secret.xml").write_text("<s>zanzibar</s>")
    body = f"""<xsl:template match="/"><xsl:copy-of select="doc('{file.as_uri()}')"/>"""
    Stylesheet.objects.create(name="edition", xslt=sheet(f"{body}</xsl:template>"))
    page = shown(client)
    assert "line 2" in page and "zanzibar" not in page


def test_without_the_extra_only_what_needs_it_is_refused(tmp_path, client, monkeypatch):
    monkeypatch.setitem(extras.MODULES, "saxon", ["not_installed"])
    (file := tmp_path / "edition.xsl").write_text(sheet('<xsl:function name="xs:f"/>'))
    with pytest.raises(CommandError, match=r"\.\[saxon\]"):
        call_command("import_stylesheet", file)
    body = '<xsl:param name="a"/><xsl:template match="/"><p><xsl:value-of select="$a"/></p>'
    file.write_text(sheet(f"{body}</xsl:template>", "2.0"))
    call_command("import_stylesheet", file, "--parameter", "a=it's")
    assert "<p>it's</p>" in shown(client)
