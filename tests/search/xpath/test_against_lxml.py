"""Generated XPaths on generated documents, against lxml on the same text."""

import random

import pytest
from django.contrib.auth.models import AnonymousUser
from lxml import etree

from documents.access.rules import Access
from documents.models import OutlineNode
from search.xpath.parameters import PathParameters
from search.xpath.path_list import list_paths
from tests import generated
from tests.search.xpath.helpers import ask
from tests.search.xpath.random_expressions import NAMESPACES
from tests.search.xpath.random_xpaths import XPaths
from tests.support import exported, grant, store, store_all

pytestmark = pytest.mark.django_db


def stored_articles(chance, count=4, namespace=None):
    """The returned trees never have the namespace, so plain names select in them."""
    roots = {f"{number}.xml": generated.article(chance, 2) for number in range(count)}
    opening = f'<article xmlns="{namespace}">' if namespace else "<article>"
    texts = {
        name: generated.text_of(root).replace("<article>", opening) for name, root in roots.items()
    }
    for names in (list(texts)[:3], list(texts)[3:]):
        store_all({name: texts[name] for name in names})
    return roots


def path_of(element):
    return "".join(
        f"/{etree.QName(step).localname}"
        f"[{len(list(step.itersiblings(step.tag, preceding=True))) + 1}]"
        for step in [element, *element.iterancestors()][::-1]
    )


def described(node):
    if isinstance(node, str):
        holder = node.getparent().getparent() if node.is_tail else node.getparent()
        return path_of(holder), "attribute" if node.is_attribute else "text", str(node)
    if node.tag in (etree.Comment, etree.PI):
        kind = "comment" if node.tag is etree.Comment else "processing-instruction"
        return path_of(node.getparent()), kind, node.text
    return path_of(node), "element", None


def results(answer):
    return [
        (hit["document"]["name"], hit["path"], hit["type"], hit["value"])
        for hit in answer["results"]
    ]


def compare(chance, roots, expression, access=None):
    wanted = [
        (name, *described(node))
        for name, root in roots.items()
        for node in root.xpath(expression, namespaces=NAMESPACES)
    ]
    offset = chance.choice([0, chance.randint(0, len(wanted))])
    answer = ask(expression, access, offset=offset, limit=25)
    assert answer["count"] == len(wanted), expression
    assert results(answer) == wanted[offset : offset + 25], expression
    *stages, parsed = answer["plan"].values()
    assert stages == sorted(stages, reverse=True)
    assert stages[-1] >= max(parsed, answer["documents"])
    return answer


@pytest.mark.parametrize("seed", range(4))
def test_the_index_alone_gives_lxmls_answers(small_partitions, seed):
    chance = random.Random(seed)
    roots = stored_articles(chance, namespace="urn:made-up" if seed % 2 else None)
    xpaths, found = XPaths(chance, roots.values(), is_plain=True), 0
    for _ in range(100):
        answer = compare(chance, roots, expression := xpaths.nodes())
        assert answer["plan"]["parsed"] == 0, expression
        found += bool(answer["count"])
    assert found > 25


@pytest.mark.parametrize("seed", range(4))
def test_any_xpath_gives_lxmls_answers(small_partitions, seed):
    chance = random.Random(seed)
    roots = stored_articles(chance, namespace="urn:made-up" if seed % 2 else None)
    xpaths = XPaths(chance, roots.values())
    answers = [compare(chance, roots, xpaths.nodes()) for _ in range(70)]
    assert not any(one["plan"]["parsed"] for one in answers)
    exotic = [f"{xpaths.nodes()} | //*[@kind='{word}'][namespace::*]" for word in generated.WORDS]
    assert sum(compare(chance, roots, one)["plan"]["parsed"] for one in exotic)


@pytest.mark.parametrize("seed", range(2))
def test_a_value_is_lxmls_for_each_document(small_partitions, seed):
    chance = random.Random(seed)
    roots = stored_articles(chance)
    xpaths = XPaths(chance, roots.values())
    forms = ["count({})", "not({})", "string({})", "count({}) > 3", "-count({}) div 2"]
    for form in forms * 8:
        expression = form.format(xpaths.absolute() + "/self::*")
        wanted = {name: root.xpath(expression) for name, root in roots.items()}
        answer = ask(expression)
        assert {hit["document"]["name"]: hit["value"] for hit in answer["results"]} == {
            name: value for name, value in wanted.items() if value or form.startswith("-")
        }, expression
        assert answer["total"] == (sum(wanted.values()) if form == "count({})" else None)


@pytest.mark.parametrize("seed", range(2))
def test_every_string_value_is_found_however_tags_cut_its_words(seed):
    chance = random.Random(seed)
    pieces = ["oak", "elm ", " fir", "ash-", " ", "천식", "을 ", "H", "2", "café ", "birchwood "]

    def fill(element, depth):
        element.text = "".join(chance.choices(pieces, k=chance.randint(0, 30)))
        for _ in range(chance.randint(0, 2) if depth else 0):
            child = etree.SubElement(element, chance.choice(["p", "sub", "xref", "name", "lb"]))
            fill(child, depth - 1)
            child.tail = "".join(chance.choices(pieces, k=chance.randint(0, 2)))
        return element

    roots = {f"{number}.xml": fill(etree.Element("p"), 2) for number in range(10)}
    store_all({name: generated.text_of(root) for name, root in roots.items()})
    for element in [one for root in roots.values() for one in root.iter()]:
        answer = compare(chance, roots, f"//*[.='{element.xpath('string()')}']")
        assert answer["plan"]["parsed"] == 0


def test_a_node_keeps_the_results_that_lie_inside_it(small_partitions):
    chance = random.Random(1)
    root = generated.article(chance, 4)
    store(generated.text_of(root))
    xpaths, found = XPaths(chance, [root]), 0
    sections = zip(root.iter("sec"), OutlineNode.objects.filter(level__gte=1), strict=True)
    for section, node in chance.choices(list(sections), k=40):
        expression = xpaths.nodes()
        everywhere = map(described, root.xpath(expression))
        wanted = [one for one in everywhere if one[0].startswith(path_of(section))]
        assert [one[1:] for one in results(ask(expression, node=node.pk))] == wanted, expression
        assert ask(f"count({expression})", node=node.pk)["total"] == len(wanted), expression
        found += bool(wanted)
    assert found > 5


@pytest.mark.parametrize("seed", range(4))
def test_a_limited_reader_gets_the_answers_of_a_store_without_the_rest(small_partitions, seed):
    chance = random.Random(seed)
    root = generated.article(chance, sections=6)
    document = store(generated.text_of(root), collection="closed", private=True)
    nodes = list(OutlineNode.objects.filter(level__gte=1))
    subtrees = chance.sample(nodes, min(len(nodes), 2)) if seed % 2 else None
    grant(document.collection, max_level=4 if subtrees else 1, subtrees=subtrees)
    visible = exported(document, Access.for_user(AnonymousUser()))
    assert len(visible) < len(exported(document))
    store(visible, collection="copy")
    visitor = Access.for_user(AnonymousUser())

    def seen(expression, collection):
        answer = ask(expression, visitor, collection=collection, limit=10)
        return answer["count"], results(answer), answer["plan"]["after_path_signatures"]

    xpaths = XPaths(chance, [root, etree.fromstring(visible.encode())])
    probes = ["string(/)", "count(//*)", "//@kind", "//*[Text('oak' & !'elm')]", "//comment()"]
    for expression in [*probes, *(xpaths.nodes() for _ in range(40))]:
        assert seen(expression, "closed") == seen(expression, "copy"), expression
    closed, copy = (
        list_paths(PathParameters.read({"collection": name, "limit": 1000}), visitor)
        for name in ("closed", "copy")
    )
    assert closed == copy
