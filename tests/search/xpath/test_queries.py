"""What users type, on made-up documents."""

from itertools import count

import pytest
from django.contrib.auth.models import AnonymousUser

from core.errors import InputError, LimitError
from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.xpath.service import matching_elements
from tests.search.xpath.helpers import ask, paths, values
from tests.support import grant, node, store, store_all

pytestmark = pytest.mark.django_db

MOVIES = """<?order by year?><movies>
<movie id="m1" year="1986"><title>TOPGUN</title><studio>Paramount</studio><!-- seen --></movie>
<movie id="m2" year="2004"><about><names><title>The Phantom of the <i>Opera</i></title></names>
</about><makers><studio>Warner &amp; Co</studio></makers></movie></movies>"""
TOPGUN = "/movies[1]/movie[1]/title[1]"
PHANTOM = "/movies[1]/movie[2]/about[1]/names[1]/title[1]"
NAMESPACED = """<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:o="urn:other">
<sp xml:id="s1" lang="en" xml:lang="la"><speaker>Chorus</speaker><o:speaker o:n="1"/></sp>
<sp xml:id="s2"><speaker xmlns="" n="2">Nobody</speaker></sp></TEI>"""


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ("movie/title", [TOPGUN]),
        ("movie//title", [TOPGUN, PHANTOM]),
        ("//title='TOPGUN'", [TOPGUN]),
        ("‘TOPGUN’ = title", [TOPGUN]),
        ("//title='Topgun'", []),
        ("//title='The Phantom of the Opera'", [PHANTOM]),
        ("Distance('title','studio') < 5", [TOPGUN]),
        ("5 >= Distance('title','studio')", [TOPGUN, PHANTOM]),
        ("Text('phantom' & 'opera')", [PHANTOM]),
        ("Text('phantoms' AND NOT 'topgun')", [PHANTOM]),
        ("Text('of the opera' | 'top*')", [TOPGUN, PHANTOM]),
        ("movie[Text('phantom' & 'warner')]//title", [PHANTOM]),
        ("./movie/title", [TOPGUN]),
        ("/", ["/movies[1]"]),
    ],
)
def test_the_papers_forms_work_as_typed_without_parsing(expression, wanted):
    store(MOVIES)
    assert paths(expression) == wanted
    assert ask(expression)["plan"]["parsed"] == 0


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ("movie/@id", [("attribute", "id", "m1"), ("attribute", "id", "m2")]),
        ("//@year='2004'", [("attribute", "year", "2004")]),
        ("//@year > 2000", [("attribute", "year", "2004")]),
        ("makers/studio/text()", [("text", None, "Warner & Co")]),
        ("comment()", [("comment", None, " seen ")]),
        ("/processing-instruction('order')", [("processing-instruction", "order", "by year")]),
        ("/*/namespace::xml", [("namespace", "xml", "http://www.w3.org/XML/1998/namespace")]),
        ("sum(//@year) div 4", [("number", None, 997.5)]),
        ("count(/ | //*/..)", [("number", None, 8)]),
        ("number(title)", [("number", None, "NaN")]),
        ("-1 div 0", [("number", None, "-Infinity")]),
        ("""concat(title, "'s")""", [("string", None, "TOPGUN's")]),
        ("title and not(actor)", [("boolean", None, True)]),
        ("boolean(actor)", []),
    ],
)
def test_each_kind_of_result(expression, wanted):
    store(MOVIES)
    hits = ask(expression)["results"]
    assert [(hit["type"], hit["name"], hit["value"]) for hit in hits] == wanted


def test_a_count_is_for_each_document_and_has_a_total():
    store_all({"a": MOVIES, "b": "<none/>", "c": "<movie year='10'/>"})
    answer = ask("count(//movie)", offset=1)
    assert (answer["total"], answer["count"], answer["plan"]["parsed"]) == (3, 2, 0)
    assert [(hit["document"]["name"], hit["value"]) for hit in answer["results"]] == [("c", 1)]
    assert ask("sum(//@year)")["total"] == 4000
    assert ask("count(//actor)")["total"] == 0


def test_each_filter_drops_documents_and_only_the_rest_are_parsed():
    store_all(
        {
            "no names": "<x/>",
            "no path": "<b><a/></b>",
            "no value": "<a k='1'><b/></a>",
            "wrong place": "<a><b k='2'/></a>",
            "no text": "<a k='2'><b/></a>",
            "all": "<a k='2'><b>here</b></a>",
        }
    )
    answer = ask("a[@k='2']/b[namespace::* and contains(., 'er')]")
    assert (list(answer["plan"].values()), answer["count"]) == ([6, 5, 4, 3, 2], 1)


@pytest.mark.parametrize(
    ("expression", "count"),
    [
        ("//sp/speaker", 3),
        ("//sp/speaker[name()]", 3),
        ("//tei:sp/tei:speaker", 1),
        ("//mine:*", 1),
        ("//mine:speaker[name()]", 1),
        ("//speaker[@n]", 2),
        ("//speaker[@mine:n]", 1),
        ("//sp[@xml:id='s2']", 1),
        ("//sp[@lang='la'][@lang='en'][@lang!='la'][@lang!='en']", 1),
        ("//@lang", 1),
        ("//@lang[string()]", 1),
        ("id('s2')/speaker", 1),
        ("//*[lang('la')]", 3),
    ],
)
def test_namespaces(expression, count):
    store(NAMESPACED)
    assert ask(expression, ns=["mine=urn:other"])["count"] == count


def test_an_attribute_is_named_as_the_document_spells_it():
    store(NAMESPACED)
    for expression in ("//@n", "//speaker/@*"):
        assert [hit["name"] for hit in ask(expression)["results"]] == ["o:n", "n"]
    assert values("//@lang='la'") == ["la"]


def test_hangul_names_and_names_that_look_like_operators():
    store("<법령><조문 번호='1'><내용>천식을 앓는 환자</내용></조문><div><or>6</or></div></법령>")
    assert values("조문[@번호='1']/내용/text()") == ["천식을 앓는 환자"]
    assert values("조문[Text('천식은')]/@번호") == ["1"]
    assert values("div div div * or or or") == [True]
    assert values("div/* * * [. = 6] div 9") == [4]


@pytest.mark.parametrize(
    ("expression", "column", "cause"),
    [
        ("//a[", 5, "ends too soon"),
        ("  //a]", 6, "“]” is not expected"),
        ("//a[@b='c]", 8, "never closed"),
        ("//조문 ?", 6, "not expected"),
        ("a//", 4, "ends too soon"),
        ("//", 1, "must follow"),
        ("//a[matches(., 'x')]", 5, "no function “matches”"),
        ("document('made-up.xml')", 1, "no function"),
        ("//a/uncle::b", 5, "no axis"),
        ("//a/x:b", 5, "not bound"),
        ("count('a')", 7, "must be a path"),
        ("a | 1", 5, "must be a path"),
        ("contains(a)", 1, "number of arguments"),
        ("a[$b]", 3, "no variables"),
        ("last()", 1, "square brackets"),
        ("text('a')", 1, "capital"),
        ("Text('a' & '?')", 12, "no word"),
        ("Distance('a','b')", 1, "Compare"),
        ("Distance(a, b) < 2", 1, "two names"),
        ("a='\x01'", 4, "cannot hold"),
    ],
)
def test_an_error_points_at_its_column(expression, column, cause):
    with pytest.raises(InputError, match=cause) as raised:
        ask(expression)
    assert raised.value.column == column


@pytest.mark.parametrize("expression", ["(" * 900 + "a" + ")" * 900, "-" * 900 + "1", "a" * 2001])
def test_a_huge_expression_is_refused(expression):
    with pytest.raises(LimitError):
        ask(expression)


def test_the_deepest_allowed_expression_is_answered():
    store("<a>" * 60 + "</a>" * 60)
    assert ask("a[" * 48 + "a" + "]" * 48)["count"] == 12
    assert ask("a[" * 48 + "a[name()]" + "]" * 48)["count"] == 12


def test_the_time_limit_stops_lxml(monkeypatch):
    store(f"<a>{'<b/>' * 2000}</a>")
    assert ask("//b[namespace::*]", limit=0)["count"] == 2000
    monkeypatch.setattr("core.limits.XPATH_SECONDS", 0.3)
    with pytest.raises(LimitError, match=r"limit of 0\.3 s"):
        ask("//*[namespace::* and count(//*[count(//*[count(//*)])])]")


def test_the_time_limit_stops_the_index(monkeypatch):
    store(f"<a>{'<b/>' * 20}</a>")
    monkeypatch.setattr("core.limits.XPATH_SECONDS", 50)
    # Each look at the clock takes a second, however fast the machine is.
    monkeypatch.setattr("search.xpath.deadline.working_clock", count().__next__)
    assert ask("//b[1]")["count"] == 1
    with pytest.raises(LimitError, match="limit of 50 s"):
        ask("//b" + "[following::*/preceding::*[position() mod 2]]" * 20)


def test_a_document_too_large_to_parse_is_named(monkeypatch):
    store(MOVIES, "large.xml")
    monkeypatch.setattr("search.xpath.fallback.LARGEST_BYTES", 100)
    assert ask("title")["count"] == 2
    with pytest.raises(LimitError, match=r"large\.xml"):
        ask("title/namespace::*")


def test_a_dtd_is_not_read_at_query_time(tmp_path):
    dtd = tmp_path / "made-up.dtd"
    store(f'<!DOCTYPE a SYSTEM "{dtd}"><a key="k">text</a>')
    dtd.write_text("<!ATTLIST a key ID #IMPLIED> and then no DTD at all")
    assert values("a/text()") == ["text"]
    assert paths("id('k')") == []


def test_a_predicate_cannot_probe_hidden_text():
    document = store(
        "<article xmlns='urn:a' k='secret'><body>secret<sec><title>Open</title></sec>"
        "<sec k='secret'><title>secret</title><inner/></sec></body></article>",
        collection="closed",
        private=True,
    )
    grant(document.collection, subtrees=[node("Open")])
    visitor = Access.for_user(AnonymousUser())
    for probe in [
        "contains(/, 'secret')",
        "//@k",
        "//*='secret'",
        "//*[Text('secret')]",
        "//inner",
    ]:
        assert ask(f"//title[{probe}]")["count"] == 2
        answer = ask(f"//title[{probe}]", visitor)
        absent = ask(f"//title[{probe.replace('secret', 'absent')}]", visitor)
        assert (answer["count"], answer["plan"]) == (0, absent["plan"])
    assert paths("/a:article[.='Open']", visitor, ns=["a=urn:a"]) == ["/article[1]"]


def test_matching_elements_gives_ordinals_and_refuses_other_results():
    store_all({"a": "<a><b>x</b><b>y</b></a>", "b": "<a><c><b>xy</b></c></a>"})
    access = Access.everything()
    parts = open_corpus(access)
    assert matching_elements("a/b | c/b[contains(., 'x')]", parts, access)[0].tolist() == [1, 2, 5]
    for expression in ("count(b)", "b/@absent", "b/node()"):
        with pytest.raises(InputError, match="must select elements"):
            matching_elements(expression, parts, access)
