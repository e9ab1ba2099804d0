import random

import pytest
from django.core.management import call_command

from core.errors import InputError
from core.processes import extras
from documents.access.rules import Access
from search.xpath.parameters import XPathParameters
from search.xquery import xpath
from search.xquery.narrowing import common_form
from tests import generated
from tests.search.xpath.random_xpaths import XPaths
from tests.support import node, store, store_all

pytestmark = pytest.mark.django_db


def ask(expression, **parameters):
    given = XPathParameters.read({"q": expression, "version": "3.1", "limit": 1000, **parameters})
    return xpath.answer_xpath(given, Access.everything())


def results(answer):
    return [(hit["document"]["name"], hit["path"], hit["value"]) for hit in answer["results"]]


def test_a_visitor_finds_only_what_is_public(marshes, client):
    query = {"version": "3.1", "q": "//p[matches(., '^salt', 'i')]"}
    answer = client.get("/api/v1/xpath/", query).json()
    assert [hit["path"] for hit in answer["results"]] == ["/r[1]/p[1]", "/r[1]/p[2]"]
    assert answer["plan"]["parsed"] == 1
    assert ask(query["q"])["count"] == 4
    assert "Salt marsh" in client.get("/structure/", query).text
    assert "salt pan" in b"".join(client.get("/api/v1/xpath/", query | {"format": "csv"})).decode()


def test_values_are_paged_and_totalled(marshes):
    words = "//p ! tokenize(upper-case(.))"
    assert [value for *_place, value in results(ask(words, offset=3, limit=2))] == ["PAN", "SALT"]
    counted = ask("count(//p[ends-with(., 'zanzibar')])")
    assert (counted["total"], counted["count"], counted["type"]) == (2, 2, "number")
    assert results(ask("//@n[. > '10']")) == [("a b.xml", "/r[1]/p[1]", "2")]
    assert results(ask("//p[@n = 2] ! map {'n': number(@n)}"))[0][2] == {"n": 2}


def test_a_node_limits_the_results():
    store("<d><sec><title>A</title><p>x</p></sec><sec><title>B</title><p>y</p></sec></d>")
    assert results(ask("//p[matches(., '.')]", node=node("B").pk))[0][1:] == (
        "/d[1]/sec[2]/p[1]",
        None,
    )


@pytest.mark.parametrize(("expression", "column"), [("//p[1 +]", 8), ("//p[nothing(.)]", 5)])
def test_an_error_has_its_column(expression, column):
    with pytest.raises(InputError) as raised:
        ask(expression)
    assert raised.value.column == column


def test_the_old_version_names_the_new_and_the_new_names_its_extra(client, monkeypatch):
    query = {"q": "//p[ends-with(., 'pan')]"}
    assert "version=3.1" in client.get("/api/v1/xpath/", query).text
    monkeypatch.setitem(extras.MODULES, "saxon", ["not_installed"])
    assert ".[saxon]" in client.get("/api/v1/xpath/", query | {"version": "3.1"}).text
    assert ask("//p[@n = 2]")["plan"]["parsed"] == 0


def test_the_command(marshes, capsys):
    call_command("xpath", "//p[ends-with(., 'pan')]", "--xpath-version", "3.1")
    assert "salt pan" in capsys.readouterr().out


def test_the_index_changes_no_answer(monkeypatch):
    chance = random.Random(31)
    roots = [generated.article(chance, 2) for _ in range(3)]
    store_all({f"{at}.xml": generated.text_of(root) for at, root in enumerate(roots)})
    made = [XPaths(chance, roots).nodes() for _ in range(40)]
    expressions = [one for one in made if common_form(one, [])]
    expressions += [f"({one})[matches(., 'a')][1]" for one in expressions[:12]]
    helped = [results(ask(one)) if is_valid(one) else None for one in expressions]
    monkeypatch.setattr(xpath, "common_form", lambda *_: None)
    monkeypatch.setattr(xpath, "wider_path", lambda *_: None)
    compared = 0
    for expression, found in zip(expressions, helped, strict=True):
        if is_valid(expression):  # Version 3.1 is stricter about types.
            assert results(ask(expression)) == found, expression
            compared += bool(found)
    assert compared > 10


def is_valid(expression):
    try:
        ask(expression)
    except InputError:
        return False
    return True
