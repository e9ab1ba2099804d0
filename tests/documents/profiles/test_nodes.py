import json
import pickle
from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from core.errors import InputError
from documents.models import SavedProfile
from documents.outline.paper_form import level_tag
from documents.profiles.catalogue import available_profiles, find_profile
from documents.profiles.expressions import compile_xpath
from documents.profiles.nodes import mark_nodes
from documents.profiles.profile import Profile, Rule, shipped_profiles
from tests.documents.profiles.samples import SAMPLES, outline, profile_of

OUTLINES = {
    "dodi": ["body (인체)", "-surgery", "--wounds", "---bruise"],
    "jats": ["On H2O", "-Abstract", "-Ice", "--Hail", "-References"],
    "tei": ["Odes", "-book 1", "--Winter song"],
    "ead": ["Mill papers", "-Letters", "--1901"],
    "docbook": ["Manual", "-Start", "--Flags"],
    "dita": ["Brew", "-Leaves", "--Green"],
    "play": ["Fog", "-ACT I", "--A pier"],
    "korean-statute": [
        *["우산법", "-제1장 총칙", "--제1절의2 비", "---제1조의2(목적)", "-제2장 벌칙", "--제2조"]
    ],
}


@pytest.mark.parametrize("namespace", ["", ' xmlns="urn:any"'])
@pytest.mark.parametrize(
    "profile",
    [one for one in shipped_profiles() if one.name in SAMPLES],
    ids=lambda profile: profile.name,
)
def test_shipped_profiles_work_with_and_without_a_namespace(profile, namespace):
    root = etree.fromstring(SAMPLES[profile.name].replace(">", namespace + ">", 1))
    profile.check()
    assert profile_of(root) == profile
    assert outline(root) == OUTLINES[profile.name]
    assert profile.aligned == (profile.name in ("dodi", "ead"))
    assert Profile.from_json(json.loads(json.dumps(profile.to_json()))) == profile
    assert pickle.loads(pickle.dumps(profile)) == profile


def test_the_papers_records_are_read_and_bad_numbers_ignored():
    root = etree.fromstring(SAMPLES["dodi"])
    marks = mark_nodes(profile_of(root), root)
    assert [(mark.nid, mark.etid, mark.is_dummy, mark.code) for mark in marks] == [
        (1, 0, False, ""),
        (2, 1, False, "07"),
        (0, None, True, ""),
        (None, None, False, ""),
    ]


def test_the_papers_form_goes_on_after_level_z():
    tags = [level_tag(level) for level in range(30)]
    xml = "".join(f"<{tag}>t" for tag in tags) + "".join(f"</{tag}>" for tag in reversed(tags))
    assert outline(etree.fromstring(xml))[-1] == "-" * 29 + "t"


@pytest.mark.parametrize(
    "pattern",
    ["{.}", "{s}", "{s/t}", "{.//t}", "{.//text()}", "{s/@n}", "{..}", "{/r/s/s}", "{//t}", "{w}"],
)
def test_a_label_never_takes_text_from_another_node(pattern):
    root = etree.fromstring('<r><s><s n="secret"><t>secret</t></s><w><s>secret</s></w></s></r>')
    profile = Profile("p", title=(pattern,), rules=(Rule(("s",), label=(pattern,)),))
    assert outline(root, profile)[:2] == ["", "-s"]


def test_nor_from_what_a_ranked_heading_owns():
    root = etree.fromstring("<r><p>open</p><h>Head</h><p>secret</p></r>")
    profile = Profile("p", title=("{.}",), rules=(Rule(("h",), label=("{.}",), rank="1"),))
    assert outline(root, profile) == ["open", "-Head"]


def test_long_labels_are_cut_at_a_word():
    root = etree.fromstring(f"<r>{'long  word ' * 99}</r>")
    [label] = outline(root, Profile("p", title=("{.}",)))
    assert 170 < len(label) <= 200
    assert label.endswith(("long…", "word…"))


def test_a_window_gives_the_marks_of_the_whole():
    root = etree.fromstring(SAMPLES["korean-statute"])
    profile = profile_of(root)
    window = deepcopy(root)
    del window[0], window[0][:2]
    whole, part = (
        [(mark.label, mark.code, mark.rank) for mark in mark_nodes(profile, tree)]
        for tree in (root, window)
    )
    assert part[1:] == whole[3:]


NAMES = st.sampled_from(["div", "or", "a-b", "text", "항"])
TREES = st.recursive(
    NAMES.map("<{} or='1'/>".format),
    lambda inner: st.builds(
        lambda name, parts: f"<{name}>x<!--c-->{''.join(parts)}</{name}>", NAMES, st.lists(inner)
    ),
    max_leaves=15,
)
CONDITIONS = st.sampled_from(
    [
        *["div or or", "count(div) div 1 > 0", "count(*) * 2 = 2 or(항)", "parent::a-b", "@or = 1"],
        *["text and text()", "attribute::or and not(../text)", "name(*) = 'div'", ".//항[1]/.."],
    ]
)


@given(TREES, NAMES, CONDITIONS)
def test_nodes_in_a_namespace_are_those_that_plain_xpath_selects_without_it(xml, name, condition):
    plain = etree.fromstring(f"<r>{xml}</r>")
    elements = list(plain.iter(etree.Element))
    expected = [elements.index(found) for found in plain.xpath(f"//{name}[{condition}]")]
    profile = Profile("p", rules=(Rule((name,), condition),))
    marks = mark_nodes(profile, etree.fromstring(f"<r xmlns='urn:x'>{xml}</r>"))
    assert [mark.ordinal for mark in marks] == [0, *expected]


def test_a_prefix_matches_as_the_document_spells_it():
    root = etree.fromstring('<r xmlns:dc="urn:dc" xml:lang="ko"><dc:t dc:n="1">x</dc:t></r>')
    assert compile_xpath("concat(dc:t, dc:t/@dc:n, @xml:lang)")(root) == "x1ko"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (Rule(("//sec",)), "not an element's name"),
        (Rule(("s",), "title["), "not a valid XPath"),
        (Rule(("s",), "a[matches(., 'x')]"), "has no matches"),
        (Rule(("s",), "a[$b]"), r"has no \$"),
        (Rule(("s",), label=("{title",)), "brace"),
        (Rule(("s",), label=("{string(.)}",)), "must select"),
    ],
)
def test_mistakes_are_named(rule, cause):
    with pytest.raises(InputError, match=cause):
        Profile("p", rules=(rule,)).check()


def test_a_mistake_that_shows_only_on_a_document_names_the_profile():
    profile = Profile("mine", rules=(Rule(("s",), "t[count(1)]"),))
    with pytest.raises(InputError, match="“mine”"):
        mark_nodes(profile, etree.fromstring("<r><s><t/></s></r>"))


@pytest.mark.parametrize("data", [[], {"format": 2, "name": "x"}, {"format": 1}])
def test_unknown_formats_are_refused(data):
    with pytest.raises(InputError):
        Profile.from_json(data)


def test_a_saved_profile_comes_first_and_replaces_its_namesake(db):
    mine = Profile("tei", level_names=("work",))
    SavedProfile.objects.create(name="tei", definition=mine.to_json())
    assert available_profiles()[0] == find_profile("tei") == mine
    assert len(available_profiles()) == len(shipped_profiles())
    with pytest.raises(InputError, match="dita, docbook"):
        find_profile("nothing")
