"""Text, numbers and every kind of node, against lxml; and the view files behind them."""

import io
import math
import random

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.management import call_command
from lxml import etree

from core.cache import cache
from documents.access.rules import Access
from documents.importer.removal import discard_document
from documents.models import OutlineNode
from search.xpath import shelf
from tests import generated
from tests.documents.editing.mirror import Mirror
from tests.documents.editing.test_properties import prose, seeds
from tests.search.xpath.helpers import ask, values
from tests.search.xpath.random_expressions import NAMESPACES, Expressions, varied_article
from tests.search.xpath.test_against_lxml import compare
from tests.support import exported, grant, store, store_all

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path / "cache"


@pytest.fixture
def decoded(monkeypatch):
    """The number of documents in each table that is made."""
    counts, columns = [], shelf._columns

    def counted(keys, access):
        counts.append(len(keys))
        return columns(keys, access)

    monkeypatch.setattr(shelf, "_columns", counted)
    return counts


def stored(chance, count=3):
    texts = {f"{at}.xml": generated.text_of(varied_article(chance)) for at in range(count)}
    store_all(texts)
    return {name: etree.fromstring(text) for name, text in texts.items()}


def compare_many(chance, roots, count, access=None):
    expressions = Expressions(chance)
    answers = [compare(chance, roots, expressions.query(), access) for _ in range(count)]
    assert sum(bool(answer["count"]) for answer in answers) > count / 4
    return sum(answer["plan"]["parsed"] for answer in answers)


@pytest.mark.parametrize("seed", seeds(2, 30))
def test_any_expression_gives_lxmls_nodes_unparsed(small_partitions, monkeypatch, seed):
    monkeypatch.setattr("search.xpath.columns.decoder.CHUNK_LENGTH", 300)
    monkeypatch.setattr("search.xpath.columns.characters._SCAN_BYTES", 50)
    chance = random.Random(seed)
    assert compare_many(chance, stored(chance), 150) == 0


@pytest.mark.parametrize("seed", seeds(1, 6))
def test_work_that_is_too_much_at_once_is_done_in_parts(monkeypatch, seed):
    monkeypatch.setattr("search.xpath.node_sets.MOST_PAIRS", 300)
    monkeypatch.setattr("search.xpath.columns.strings.MOST_COPIED", 1000)
    chance = random.Random(seed)
    compare_many(chance, stored(chance, 2), 60)


@pytest.mark.parametrize("seed", seeds(1, 10))
def test_any_string_or_number_is_lxmls(seed):
    chance = random.Random(seed)
    roots, expressions = stored(chance), Expressions(chance)
    for _ in range(120):
        expression = expressions.value()
        wanted = [root.xpath(expression, namespaces=NAMESPACES) for root in roots.values()]
        is_totalled = expression.startswith(("count", "sum"))
        wanted = [one for one in wanted if one != "" and (one or not is_totalled)]
        wanted = ["NaN" if isinstance(one, float) and math.isnan(one) else one for one in wanted]
        answer = ask(expression)
        assert [hit["value"] for hit in answer["results"]] == wanted, expression
        assert answer["plan"]["parsed"] == 0, expression


@pytest.mark.parametrize("seed", seeds(2, 10))
def test_a_limited_reader_gets_lxmls_answers_on_their_export(small_partitions, seed):
    chance = random.Random(seed)
    document = store(generated.text_of(varied_article(chance, 6)), collection="c", private=True)
    nodes = list(OutlineNode.objects.filter(level__gte=1))
    subtrees = chance.sample(nodes, min(len(nodes), 2)) if seed % 2 else None
    grant(document.collection, max_level=2 if subtrees else 1, subtrees=subtrees)
    everything, visitor = values("string(/)"), Access.for_user(AnonymousUser())
    assert values("string(/)", visitor) != everything
    root = etree.fromstring(exported(document, visitor).encode())
    assert compare_many(chance, {document.name: root}, 60, visitor) == 0


def test_restricted_text_is_in_no_value_though_the_shards_file_holds_it(decoded):
    title = "<unittitle>A<emph{0}>{1}</emph>B</unittitle>"
    aid = "<!--{1}--><ead><archdesc><did>" + title + "</did></archdesc></ead>"
    store_all({"a": aid.format(' audience="internal"', "secret"), "b": aid.format("", "open")})
    visitor = Access.for_user(AnonymousUser())
    assert values("string(/)") == ["AsecretB", "AopenB"]
    assert values("string(/)", visitor) == ["AB", "AopenB"]
    assert values("//text() | //comment()", visitor) == ["AB", "open", "A", "open", "B"]
    assert ask("//node()[contains(., 'secret')] | //@*", visitor)["count"] == 0
    assert decoded == [2, 1]


@pytest.mark.parametrize("seed", seeds(1, 5))
def test_an_edit_has_only_its_document_decoded_again(decoded, seed):
    chance = random.Random(seed)
    roots = {f"{at}.xml": varied_article(chance, 1) for at in range(30)}
    mirrors = {name: Mirror(generated.text_of(root), name=name) for name, root in roots.items()}
    ask("//text()")
    for name in chance.choices(sorted(roots, key=lambda name: len(mirrors[name].xml))[:9], k=9):
        mirror = mirrors[name]
        mirror.edit("append", next(mirror.root.iter("sec")), generated.text_of(prose(chance)))
        roots = {name: etree.fromstring(mirror.xml) for name, mirror in mirrors.items()}
        compare(chance, roots, "//text()[contains(., 'oak')]")
        compare(chance, roots, "//*[text() = 'oak']")
        compare(chance, roots, Expressions(chance).query())
    assert decoded[:2] == [30, 1]
    assert max(decoded[1:]) <= 4


def test_a_file_serves_a_new_process_and_goes_with_a_deleted_document(
    folder, decoded, django_capture_on_commit_callbacks
):
    gone, _kept = store("<a>purged words</a>", "gone.xml"), store("<a>kept</a>")
    assert values("//text()") == ["purged words", "kept"]
    cache.clear()
    assert (values("//text()"), decoded) == (["purged words", "kept"], [2])
    assert any(b"purged words" in file.read_bytes() for file in folder.iterdir())
    with django_capture_on_commit_callbacks(execute=True):
        discard_document(gone, purge=True)
    assert values("//text()") == ["kept"]
    assert not any(b"purged words" in file.read_bytes() for file in folder.iterdir())


def test_structure_and_exact_values_need_no_columns(decoded):
    store("<a><b k='1'>x</b><b/><c/></a>")
    assert ask("//a[b[@k='1']='x']/c/preceding-sibling::b[2][@k]")["count"] == 1
    assert decoded == []


def test_nodes_outside_the_root_count_but_not_those_in_the_doctype():
    store('<?a 1?><!DOCTYPE r [<!-- ]> --><!ENTITY e "<!--x--> ]>">]><!--b--><r/><!--c-->')
    assert values("/node()") == ["1", "b", None, "c"]
    assert values("count(/r/..)") == [1]


def test_a_prefix_means_the_namespace_that_is_declared_nearest():
    store(
        '<a xmlns="urn:1" xmlns:p="urn:1" k="0">'
        '<b xmlns="" xmlns:p="urn:2" p:k="2"/><p:c p:k="1"/></a>'
    )
    assert values("//@*[namespace-uri() = 'urn:1']") == ["1"]
    assert values("//x:*/@*", ns=["x=urn:1"]) == ["0", "1"]


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ("string(12345678901)", "12345678901"),
        ("string(1 div 1000000)", "0.000001"),
        ("string(1 div 3)", "0.333333333333333"),
        ("number('1e3')", 1000),
        ("number('12345678901234567')", 12345678901234567.0),
        ("count(/a/@k/following::b)", 1),
    ],
)
def test_values_that_the_generated_expressions_leave_out(expression, wanted):
    store("<a k='1'><b/></a>")
    assert values(expression) == [wanted]


def test_a_command_writes_the_files_ahead(decoded):
    store("<a>text</a>")
    reports = [io.StringIO(), io.StringIO()]
    for report in reports:
        call_command("prepare_index", stdout=report)
        cache.clear()
    assert [one.getvalue() for one in reports] == ["Shards decoded: 1.\n", "Shards decoded: 0.\n"]
    assert (values("//text()"), decoded) == (["text"], [1])
