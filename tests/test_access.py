"""Walks every URL pattern before and after a word is planted in hidden places.

The patterns come from the URL resolver and get their arguments by brute force, so a new route is
walked without anyone listing it here.
"""

import json
import re
from contextlib import contextmanager
from functools import cache
from inspect import currentframe
from itertools import product

import pytest
from django.contrib.admin import site
from django.contrib.auth.models import AnonymousUser, Group, Permission, User
from django.http import QueryDict
from django.test import Client
from django.urls import get_resolver
from django.utils.regex_helper import normalize

from core.http.pages import changed_url
from core.http.parameters import Parameters
from documents.access.rules import Access
from documents.importer.removal import discard_document
from documents.models import Document, OutlineNode, SubjectDecision
from dodi.assistants.tools import Tools
from search.storage.segment_rows import touch_document
from tests.support import concept, exported, find, grant, node, store
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.models import Change, Concept, Term, Thesaurus

pytestmark = pytest.mark.django_db

SECRET = "zanzibar"
ELEMENTS = [11, 14]  # The second section, and the one below it.
# Words in an address that stand for a kind of thing.
KINDS = dict.fromkeys(["thesauri", "skosmos", "annif"], "thesaurus") | {
    "trash/": "trashitem",
    "subjects/": "subjectdecision",
}
FIELD = {"app_label": "documents", "model_name": "grant", "field_name": "subtrees"}
# Each route takes what it knows from these. All routes get the first two.
QUERIES = [
    {"q": "zan", "term": "zan", "prefix": "zan", "contains": "zan", **FIELD},
    dict.fromkeys(["q", "term", "text"], SECRET)
    | {"queries": json.dumps({"a": {"query": SECRET}})},
    {"q": "oak", "term": "Open part", "scope": "document", "facets": "true", "unit": "document"},
    {"q": "zanzibor", "term": "zanzibor", "format": "dodi"},
    {"q": "oak", "term": "Open part", "scope": "children", "format": "xml"},
    {"q": "oak -zan*", "term": "Open part", "scope": "subtree", "format": "html"},
    {"q": "hidden name", "term": "hidden name", "scope": "synonyms", "format": "text"},
    {"q": f"//*[contains(., '{SECRET}') or @*='{SECRET}'] | //comment() | //{SECRET}"},
    {"q": f"//sec[p='oak {SECRET}'] | //*[@id='{SECRET}'] | //sec[not(sec)]/title"},
    {"q": "concat(count(//*), string(/))"},
    {"xml": f"<sec><title>{SECRET}</title><p>oak</p></sec>"},
    {"tag": SECRET, "value": "oak"},
    {"q": "", "field": "type", "facets": "true", "sort": "title"},
    {"q": f"oak {SECRET}", "inherit": "true", "filter": f"type:{SECRET}", "field": "type"},
    {"q": "oak", "term": "Open part", "level": SECRET, "max_level": SECRET, "anchor": SECRET},
]


def article(word, extra="", outer=""):
    """`word` goes at level 2, and `outer` outside the first section."""
    return f"""<!-- {outer} --><article id="{outer}" article-type="{outer}">
    <front><article-meta><title-group>
    <article-title>Trees {outer}</article-title></title-group></article-meta></front><body>
    <sec><title>Open part</title><p>oak and elm</p></sec>
    <sec><title>Second {outer}</title><p>an oak {outer}</p>
      <sec id="{word}"><title>{word}</title><p>oak {word}</p><!-- {word} -->{extra}</sec></sec>
    </body></article>"""


def finding_aid(word, extra):
    """It is public, and `word` goes into all that it marks as internal."""
    mark = 'audience="internal"'
    return f"""<!DOCTYPE ead [<!ENTITY name "{word}">]><ead><archdesc level="collection"><did>
    <unittitle>Oak <persname {mark}>{word}</persname> papers</unittitle>
    <origination {mark}>{word}</origination></did><dsc>
    <c level="series"><did><unittitle>Open part</unittitle></did>
      <p>an oak<emph {mark} id="{word}">&name;</emph> tree (AOT)</p></c>
    <c level="{word}" id="{word}s" {mark}><did><unittitle>{word}</unittitle></did>
      <p>oak {word} (OZ)</p>{extra}</c></dsc></archdesc></ead>"""


def fill_store(word, extra):
    store(finding_aid(word, extra), "marked.xml", collection="open")
    store(article("plain"), "open.xml", collection="open")
    for name, xml in {
        "levels": article(word, extra),
        "subtrees": article(word, extra, outer=word),
        "closed": article(word, extra, outer=word),
    }.items():
        store(xml, f"{name}.xml", collection=name, private=True)
    # A version tells that something changed, and nothing of what.
    Document.objects.update(version=1)


def plant():
    fill_store(SECRET, f"<sec><title>more oak</title><{SECRET}>oak elm</{SECRET}></sec>")
    store(article(SECRET, outer=SECRET), f"{SECRET}.xml", collection="closed")
    store(article(SECRET, outer=SECRET), "other.xml", collection=SECRET, private=True)
    for hidden in OutlineNode.objects.filter(label=SECRET):
        add_node_synonyms(hidden, ["hidden name"])
        SubjectDecision.objects.create(
            document=hidden.document, element=hidden.element, label=SECRET, is_accepted=True
        )
        touch_document(hidden.document_id)
    discard_document(store(article(SECRET), f"{SECRET}.xml", collection="open"), "keeper")


@pytest.fixture
def reader():
    """Staff with every right over documents and thesauri, but granted only parts."""
    fill_store("harmless", "")
    concept("oak", "quercus")
    add_node_synonyms(node("Open part", document__name="open.xml"), ["first"])
    group = Group.objects.create(name="readers")
    grant(Document.objects.get(name="levels.xml").collection, group, max_level=1)
    top = node("Open part", document__name="subtrees.xml")
    grant(top.document.collection, group, subtrees=[top])
    rights = Permission.objects.exclude(content_type__app_label__in=["auth", "authtoken"])
    group.permissions.set(rights.exclude(codename="read_everything"))
    user = User.objects.create_user("reader", is_staff=True)
    user.groups.add(group)
    return user


def patterns(resolver, prefix=""):
    for entry in resolver.url_patterns:
        regex = prefix + entry.pattern.regex.pattern.lstrip("^")
        yield from patterns(entry, regex) if hasattr(entry, "url_patterns") else [regex]


def addresses():
    """Each pattern with each key that names something partly hidden, or soon will."""
    documents = Document.objects.exclude(name="open.xml").values_list("pk", flat=True)
    nodes = [
        node("harmless", document__name="levels.xml"),
        node("Second", document__name="levels.xml"),
    ]
    known = {"document": {*documents, max(documents) + 1}, "node": {one.pk for one in nodes}}
    for model in {*site._registry, Change, Concept, Term, Thesaurus} - {Document, OutlineNode}:
        last = max(model._meta.concrete_model.objects.values_list("pk", flat=True), default=0)
        known[model._meta.model_name] = {last, last + 1} - {0} if isinstance(last, int) else {1}
    for regex in patterns(get_resolver()):
        [(template, names), *_others] = normalize(regex)
        # The last kind that the pattern names before its key; if it names none, every kind.
        before_key = template.partition("%")[0]
        for word, kind in KINDS.items():
            before_key = before_key.replace(word, kind)
        kind = max(known, key=lambda one: (before_key.rfind(one), len(one)))
        keys = known[kind] if kind in before_key else set().union(*known.values())
        for values in product(*[sorted(keys), ELEMENTS][: len(names)]):
            yield "/" + template % dict(zip(names, values, strict=True))


def narrowed():
    """Routes that take a key in their query."""
    yield "/oai/", {"verb": "ListSets"}
    for prefix in ("oai_dc", "source"):
        yield "/oai/", {"verb": "ListRecords", "metadataPrefix": prefix}
    yield "/skosmos/rest/v1/search", {"query": "*n*"}
    yield "/api/v1/xpath/", {"version": "3.1", "q": "serialize(/)"}
    for name in (
        "open/marked.xml",
        "levels/levels.xml",
        "subtrees/subtrees.xml",
        "closed/closed.xml",
    ):
        yield f"/link/{name}", {"anchor": SECRET}
    for key, element in product(Document.objects.values_list("pk", flat=True), ELEMENTS):
        yield "/api/v1/similar/", {"like": key, "element": element}
        yield f"/api/v1/documents/{key}/cite/", {"element": element, "format": "csl"}
        for address in (f"/api/v1/documents/{key}/export/", f"/documents/{key}/"):
            yield address, {"element": element}
        yield f"/documents/{key}/list/", {"part": element}
    for one in OutlineNode.objects.filter(document__name="levels.xml"):
        for address in ("/api/v1/lookup/", "/api/v1/search/", f"/documents/{one.document_id}/"):
            yield address, {"node": one.pk, "q": "oak", "scope": "subtree"}


class WatchedQuery(QueryDict):
    """Notes the parameters that a view asks for. `EVERY` is among them if it took them all."""

    EVERY = object()

    def __init__(self, *arguments, **options):
        self.asked = set()
        super().__init__(*arguments, **options)
        self.asked.clear()

    def _noting(name, takes_key):
        def method(self, *arguments, **options):
            if currentframe().f_back.f_code is not changed_url.__code__:  # It only makes a link.
                self.asked.add(arguments[0] if takes_key else self.EVERY)
            return getattr(QueryDict, name)(self, *arguments, **options)

        return method

    # Every other way to read one goes through these.
    __getitem__, __contains__ = _noting("__getitem__", True), _noting("__contains__", True)
    _getlist = _noting("_getlist", True)
    __iter__, __len__ = _noting("__iter__", False), _noting("__len__", False)
    keys, lists, pop = _noting("keys", False), _noting("lists", False), _noting("pop", True)

    def __bool__(self):
        return dict.__len__(self) > 0

    @contextmanager
    def unwatched(self):
        asked, self.asked = self.asked, set()
        try:
            yield
        finally:
            self.asked = asked

    def copy(self):
        with self.unwatched():
            made = super().copy()
        made.asked = self.asked
        return made

    def urlencode(self, *arguments, **options):
        """A page only repeats it, in its links."""
        with self.unwatched():
            return super().urlencode(*arguments, **options)


@pytest.fixture
def watched(monkeypatch):
    """`Parameters` go through a whole query, but look only at the fields that they declare."""
    read, declared = Parameters.read.__func__, cache(lambda cls: list(cls().fields))

    def read_declared(cls, given):
        if not isinstance(given, WatchedQuery):
            return read(cls, given)
        given.asked.update(declared(cls))
        with given.unwatched():
            return read(cls, given)

    monkeypatch.setattr(Parameters, "read", classmethod(read_declared))
    monkeypatch.setattr("django.core.handlers.wsgi.QueryDict", WatchedQuery)


def ask(client, address, query):
    """The answer, and the parameters on which it can depend."""
    response = client.get(address, query)
    assert response.status_code < 500, address
    text = b"".join(response).decode(errors="replace")
    text = re.sub("<(responseDate|datestamp|earliestDatestamp)>[^<]*", "a time", text)
    text = re.sub(r"\b[0-9A-Za-z]{64}\b", "token", text)
    return (response.status_code, text), response.wsgi_request.GET.asked


def ask_otherwise(client, username):
    """What no GET reaches: XQuery, and the assistants' tools."""
    query = {"query": "('open', 'levels', 'subtrees', 'closed') ! (try {collection(.)} catch * {})"}
    tools = Tools(username, "")
    return [
        client.post("/api/v1/xquery/", query).text,
        *map(tools.search, ["oak", "zan*"]),
        *map(tools.concept, ["oak", "hidden name"]),
        tools.xpath("//*[text()]"),
        tools.outline("marked.xml", 9),
        tools.read("marked.xml", format="xml"),
    ]


def walk(client):
    """The answer to each address, and to queries at those that exist."""
    answers = {}
    for address in addresses():
        is_form = re.search("^/admin/.*/(add|change|delete|history)/$|/schema/", address)
        # Those that name one thing by its key have few parameters, except its export.
        has_few = re.search("^/admin/|/[0-9]+/(?!export)", address)
        tried = []
        for query in [{}, *(QUERIES[:2] if has_few else QUERIES)]:
            if any(is_alike(query, *earlier) for earlier in tried):
                continue
            answer, asked = ask(client, address, query)
            answers[address, json.dumps(query)] = answer
            tried.append((query, asked))
            if not query and (is_form or answer[0] in (302, 404, 405)):
                break
    for address, query in narrowed():
        answers[address, json.dumps(query)] = ask(client, address, query)[0]
    return answers


def is_alike(query, earlier, asked):
    """A view that has answered the earlier query could not tell this one from it."""
    names = {*query, *earlier} if WatchedQuery.EVERY in asked else asked
    return bool(query) == bool(earlier) and all(query.get(n) == earlier.get(n) for n in names)


@pytest.mark.slow_on_postgresql
@pytest.mark.parametrize("is_stranger", [False, True], ids=["restricted user", "stranger"])
def test_no_route_tells_of_a_hidden_word(reader, settings, watched, is_stranger):
    settings.DODI_KEEP_MISSED_SEARCHES = False
    client = Client()
    if not is_stranger:
        client.force_login(reader)
    username = None if is_stranger else reader.username
    before, otherwise = walk(client), ask_otherwise(client, username)
    plant()
    assert ask_otherwise(client, username) == otherwise
    assert is_stranger or "oak and elm" in otherwise[0]
    assert find(SECRET)["documents"]["with_hits"] == 6

    assert sum("oak and elm" in text for _status, text in before.values()) > 3
    for (address, query), earlier in before.items():
        (status, text), _asked = ask(client, address, json.loads(query))
        assert SECRET in query or SECRET not in text.lower(), (address, query)
        assert (status, text) == earlier, (address, query)


def test_grants_add_up_and_an_ancestor_shows_only_its_name(reader):
    top = node("Second harmless", document__name="subtrees.xml")
    visible = exported(top.document, Access.for_user(reader))
    assert visible.split("\n", 1)[1] == (
        "<article><body><sec><title>Open part</title><p>oak and elm</p></sec></body></article>\n"
    )
    grant(top.document.collection, max_level=1, subtrees=[top])
    both, visitor = (
        exported(top.document, Access.for_user(one)) for one in (reader, AnonymousUser())
    )
    assert "Open part" in both and "an oak" in both and "oak harmless</p><!--" not in both
    assert "Open part" not in visitor and "an oak" in visitor


def test_a_grant_whose_subtrees_are_gone_gives_nothing(reader):
    store(
        "<article><front/><body><p>all new</p></body></article>",
        "subtrees.xml",
        collection="subtrees",
    )
    assert not Access.for_user(reader).documents().filter(name="subtrees.xml").exists()


def test_no_route_lets_a_stranger_write(reader, client):
    routes = [address for address in addresses() if address.startswith("/api/")]
    for address, method in product(routes, ["post", "patch", "delete"]):
        only_reads = method == "post" and re.search("/(similar|reconcile|suggest)/?$", address)
        assert getattr(client, method)(address).status_code >= 400 or only_reads, address


def test_a_partly_granted_document_cannot_be_changed(reader, client):
    client.force_login(reader)
    address = f"/api/v1/documents/{Document.objects.get(name='levels.xml').pk}/"
    edit = {"operation": "remove", "element": 6}
    assert client.delete(address).status_code == 403
    assert client.post(f"{address}edits/", edit).status_code == 403


def test_the_walk_leaves_out_only_queries_that_a_route_cannot_tell_apart(reader, client, watched):
    def is_asked(address, query):
        query |= {"limit": 5}
        return not is_alike(query, other := {"limit": 5}, ask(client, address, other)[1])

    for address in ("/api/v1/search/", "/search/", "/api/v1/documents/", "/api/v1/concepts/"):
        assert is_asked(address, {"q": SECRET}), address
    assert is_asked("/api/v1/search/", {"filter": "type:oak"})
    assert not is_asked("/api/v1/search/", {"xml": SECRET})
    assert not is_asked("/thesauri/", {"xml": SECRET})
