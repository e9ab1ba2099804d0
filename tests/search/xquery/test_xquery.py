import socket

import pytest
from django.contrib.auth.models import Permission, User
from django.core.management import CommandError, call_command
from lxml import etree

from core import limits
from tests.support import store

SHEET = (
    '<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">'
    '<xsl:template match="/"><xsl:copy-of select="%s"/></xsl:template></xsl:stylesheet>'
)
# Saxon's own settings do not hold inside such a call.
UNBOUND = (
    "transform(map {'stylesheet-text': ``[SHEET]``, 'source-node': document {<a/>},"
    " 'vendor-options':"
    " map {QName('http://saxon.sf.net/', 'configuration'):"
    " <configuration xmlns='http://saxon.sf.net/ns/configuration' edition='HE'/>}})?output"
).replace("SHEET", SHEET)


@pytest.fixture
def ask(marshes, client):
    user = User.objects.create_user("analyst")
    user.user_permissions.add(Permission.objects.get(codename="run_xquery"))
    client.force_login(user)
    return lambda query, **more: client.post(
        "/api/v1/xquery/", {"query": query, **more}, content_type="application/json"
    )


def test_it_needs_the_permission(marshes, client):
    client.force_login(User.objects.create_user("other"))
    assert client.post("/api/v1/xquery/", {"query": "1"}).status_code == 403


def test_a_collections_name_may_have_a_slash(ask):
    store("<r>Reed</r>", "beds.xml", collection="Surveys 1998/99")
    query = "(collection('Surveys 1998/99'), doc('Surveys 1998/99/beds.xml')) ! string()"
    assert ask(query).json().get("results") == ["Reed", "Reed"]


@pytest.mark.parametrize(
    ("query", "results"),
    [
        ("for $p in collection('default')//p order by $p return string($p/@n)", ["2", "10"]),
        ("normalize-space(doc('default/aid.xml'))", ["염전"]),
        ("uri-collection('def' || 'ault') ! count(doc(.)//p)", [2, 0]),
        ("fn:doc-available('closed/closed.xml'), doc-available('default/a b.xml')", [False, True]),
        ("<a>doc('x') {'doc(1)'}</a> (: doc('y') :)", ["<a>doc('x') doc(1)</a>"]),
        (
            "xquery version '3.1'; declare namespace a = 'b;c';\n"
            "declare function local:f() { doc('default/a b.xml') }; base-uri(local:f())",
            ["dodi:/default/a%20b.xml"],
        ),
        ("()", []),
    ],
)
def test_it_reads_what_the_user_may_see(ask, query, results):
    assert ask(query).json() == {"count": len(results), "results": results}


def test_a_hidden_collection_is_as_one_that_is_absent(ask):
    hidden, absent = (ask(f"collection('{name}')") for name in ("closed", "absent"))
    assert hidden.status_code == 400
    assert hidden.text.replace("closed", "absent") == absent.text


def test_results_come_as_xml_and_csv(ask):
    xml = b"".join(ask("doc('default/a b.xml')//p[1] ! (., @n, '<')", format="xml"))
    assert [(one.tag, one.text) for one in etree.fromstring(xml)] == [
        ("p", "Salt marsh"),
        ("item", "2"),
        ("item", "<"),
    ]
    table = b"".join(ask("map {'a': '=1', 'b': 2}, map {'b': 3}", format="csv"))
    assert table.decode("utf-8-sig").split() == ["a,b", "'=1,2", ",3"]


def test_it_reads_no_file_address_or_environment(ask, tmp_path):
    (file := tmp_path / "secret.xml").write_text("<s>zanzibar</s>")
    assert ask(UNBOUND % "1 + 1").json()["results"] == ["2"]
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        for address in (file.as_uri(), f"http://127.0.0.1:{server.getsockname()[1]}/"):
            for query in (
                f"unparsed-text('{address}')",
                f"doc('{address}')",
                f"""parse-xml('<!DOCTYPE a [<!ENTITY e SYSTEM "{address}">]><a>&amp;e;</a>')""",
                UNBOUND % f"doc('{address}')",
            ):
                answer = ask(query)
                assert answer.status_code == 400 and "zanzibar" not in answer.text, query
        with pytest.raises(BlockingIOError):
            server.accept()
    assert ask(UNBOUND % "count(available-environment-variables())").json()["results"] == ["0"]


def test_limits(ask, monkeypatch):
    monkeypatch.setattr(limits, "XQUERY_ITEMS", 3)
    assert "more than 3 items" in ask("1 to 4").text
    monkeypatch.setattr(limits, "XPATH_SECONDS", 1)
    assert ask("declare function local:f($n) { local:f($n + 1) }; local:f(1)").status_code == 422


def test_the_command_names_file_line_and_column(marshes, tmp_path, capsys):
    call_command("xquery", "count(collection('closed'))", "--format", "csv")
    assert capsys.readouterr().out.strip("\ufeff\r\n") == "1"
    for query, place in {
        "doc('a/b')//nothing()": "line 1, column 13",
        "doc('a/b') + + )": "line 1, column 16",
        "1,\n  2 + )": "line 2, column 7",
    }.items():
        (file := tmp_path / "query.xq").write_text(query)
        with pytest.raises(CommandError, match=f"query.xq, {place}"):
            call_command("xquery", "--file", file)
