"""Text is found as a person reads it. All inputs are made up."""

import pytest

from core.errors import InputError
from documents.access.rules import Access
from documents.export.service import ExportParameters, export_document
from documents.models import SavedProfile
from documents.profiles.profile import Profile, shipped_profiles
from documents.text.roles import Roles
from tests.support import canonical, exported, find, snippets, store

pytestmark = pytest.mark.django_db

CHOICE = "<choice>\n<sic>strnage</sic> <corr>strange</corr>\n</choice>"
WINDOW = "w<choice><orig>y</orig><reg>i</reg></choice>ndow"
HERON = "<l>The <app><lem>grey</lem><rdg>pale green</rdg></app> heron stood</l>"
MILL = "<p>The old<note>Built in spring.</note> mill wheel turned.</p>"
STANZA = "<lg><l>We crossed the silent</l><l>meadow in the rain</l></lg><p>Thunder followed.</p>"
ALTO = """<alto><Layout><Page PHYSICAL_IMG_NR="1"><PrintSpace><TextBlock>
<TextLine><String CONTENT="Grand"/><SP/><String SUBS_CONTENT="regatta" CONTENT="regat"/>{}
</TextLine><TextLine><String CONTENT="ta" {}/><SP/>
<String CONTENT="postponed &amp; &quot;lost&quot;"/></TextLine>
</TextBlock></PrintSpace></Page></Layout></alto>"""


def tei(body):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{body}</body></text></TEI>'


def text_export(document):
    parameters = ExportParameters.read({"format": "text"})
    return b"".join(export_document(document, Access.everything(), parameters).chunks).decode()


def shown(query):
    return [one.replace("<mark>", "[").replace("</mark>", "]") for one in snippets(query)]


@pytest.mark.parametrize(
    ("xml", "answers"),
    [
        (
            tei('<p>The har\n <lb break="no"/>vest was late.</p>'),
            {'"the harvest was"': "[The harvest was] late.", "vest": None},
        ),
        (tei("<p>A lan\u00ad<lb/>\ntern swung.</p>"), {"lantern": "A [lantern] swung."}),
        (tei("<p>Der Gar¬\n ten blüht.</p>"), {"garten": "Der [Garten] blüht."}),
        (
            tei('<p>The chim-<pb break="no"/><fw>Winter tales</fw>ney smoked.</p>'),
            {'"chimney smoked"': "The [chimney smoked]. Winter tales", "tales": "Winter [tales]"},
        ),
        (
            tei("<p>a well-<lb/>\nknown salt<lb/>marsh, 1914-<lb/>18</p>"),
            {
                '"a well-known salt marsh"': "[a well-known salt marsh], 1914- 18",
                '"wellknown salt"': "a [wellknown salt] marsh, 1914- 18",
                "191418": None,
            },
        ),
        (
            tei(
                "<p><persName><forename>Ada</forename><surname>Quill</surname></persName> left</p>"
            ),
            {'"ada quill left"': "[Ada Quill left]"},
        ),
        (
            tei("<l><w>Bright</w><c> </c><w>river</w><pc>,</pc><s><w>run</w><w>on</w></s></l>"),
            {'"bright river run on"': "[Bright river, run on]", "runon": None},
        ),
        (
            tei(f"<p>A {CHOICE} bird at the {WINDOW}.</p>"),
            {
                '"a strange bird"': "[A strange bird] at the wyndow.",
                '"strnage bird at the window"': "A [strnage bird at the window].",
                '"strnage strange"': None,
                "ndow": None,
            },
        ),
        (
            tei(HERON),
            {
                '"grey heron"': "The [grey heron] stood",
                '"the pale green heron"': "[The pale green heron] stood",
                "grey pale": "The [grey] heron stood [pale] green",
                "stood NEAR/1 green": "The pale [green] heron [stood]",
                "stood NEAR/0 green": None,
                '"grey pale"': None,
            },
        ),
        (
            tei("<p>a <del>cold</del><add>warm</add> morning</p>"),
            {'"a warm morning"': "[a warm morning]", "coldwarm": None},
        ),
        (
            tei(MILL),
            {
                '"old mill wheel"': "The [old mill wheel] turned. Built in spring.",
                '"built in spring"': "[Built in spring].",
                '"old built"': None,
            },
        ),
        (
            tei(STANZA),
            {
                '"silent meadow"': "We crossed the [silent] [meadow] in the rain",
                "meadow NEAR/2 crossed": "We [crossed] the silent [meadow] in the rain",
                "crossed NEAR/1 meadow": None,
                '"rain thunder"': None,
            },
        ),
        (
            tei("<lg><l>The grey king-</l>\n<pb/><l>fisher dives, un-</l><l><lb/>seen</l></lg>"),
            {
                "kingfisher": "The grey [kingfisher]-",
                '"grey kingfisher dives"': "The [grey kingfisher]- fisher [dives], un- seen",
                '"dives unseen"': "fisher [dives, unseen]-",
                '"king fisher"': "The grey [king]- [fisher] dives, un- seen",
                '"king dives"': None,
            },
        ),
        (tei("<lg><l>The king-</l></lg><lg><l>fisher</l></lg>"), {"kingfisher": None}),
        (tei("<p>The gold-\n smith came</p>"), {"goldsmith": "The [goldsmith] came"}),
        *(
            (tei(f"<p>The {word} came</p>"), {'"goldsmith came"': "The [goldsmith came]"})
            for word in (
                'gold<lb type="inWord"/>smith',
                'gold<g ref="char:EOLhyphen"/>\n<pb/>smith',
                "<w>gold<lb/>smith</w>",
                "<expan>g<am>~</am><ex>old</ex>smith</expan>",
            )
        ),
        (
            tei('<p>a <anchor xml:id="a"/>red<app from="#a"><rdg>blue</rdg></app> door</p>'),
            {'"red door"': "a [red door] blue", "redblue": None},
        ),
        (
            tei("<u>I <vocal><desc>laughs</desc></vocal> think so</u>"),
            {'"I think"': "[I think] so laughs"},
        ),
        (
            '<html><body><p>went<a role="doc-noteref">1</a> home <span class="pagenum">7</span>'
            " again</p></body></html>",
            {'"went home again"': "[went] 1 [home again] 7"},
        ),
        (
            '<akomaNtoso><act><meta><identification><FRBRExpression><FRBRlanguage language="deu"/>'
            '</FRBRExpression></identification></meta><body><p>alte <eol breakAt="3" '
            'breakWith="-"/>Häuser</p></body></act></akomaNtoso>',
            {"Haus": "alte [Häuser]"},
        ),
        (
            "<article><body><sec><p>We saw rapid<sup><xref ref-type='bibr'>4</xref></sup> growth"
            "</p></sec></body></article>",
            {'"rapid growth"': "We saw [rapid] 4 [growth]", '"rapid 4"': "We saw [rapid 4] growth"},
        ),
        (
            "<chapter><para>The relief<indexterm><primary>x</primary></indexterm>valve</para>"
            "</chapter>",
            {'"relief valve"': "The [relief valve] x"},
        ),
        (
            "<p><ruby>図書<rt>としょ</rt></ruby><ruby>館<rt>かん</rt></ruby>へ行く</p>",
            {"図書館": "[図書館]へ行く としょ かん", "かん": "[かん]"},
        ),
        (
            tei("<p>大韓<choice><sic>國</sic><corr>民國</corr></choice>萬歲</p>"),
            {"韓民國萬": "大[韓民國萬]歲"},
        ),
        *(
            (alto, {'"grand regatta postponed"': '[Grand regatta postponed] &amp; "lost"'})
            for alto in (
                ALTO.format('<HYP CONTENT="-"/>', ""),
                ALTO.format("", 'SUBS_TYPE="HypPart2"'),
            )
        ),
    ],
)
def test_the_snippet_shows_the_reading_that_matched(xml, answers):
    assert canonical(exported(store(xml))) == canonical(xml)
    assert {query: shown(query) for query in answers} == {
        query: [answer] if answer else [] for query, answer in answers.items()
    }


def test_a_phrase_runs_over_lines_in_any_partition(small_partitions):
    lines = "".join(f"<l>start{at} end{at}</l><note>{'gloss ' * at * 4}</note>" for at in range(12))
    assert store(tei(f"<lg>{lines}</lg>")).partitions.count() > 8
    assert [find(f'"end{at} start{at + 1}"')["count"] for at in range(11)] == [1] * 11


def test_a_word_broken_between_lines_leaves_them_as_they_are(small_partitions):
    lines = [f"dom{at} and the king-" for at in range(30)]
    document = store(tei(f"<lg><l>{'</l><l>'.join(lines)}</l></lg>"))
    assert text_export(document).splitlines() == lines
    assert find("kingdom*")["count"] >= len(lines) - document.partitions.count()


def test_no_word_runs_into_a_line_that_may_be_hidden():
    profile = {"format": 1, "name": "songs", "recognise": "self::song", "restricted": "@closed"}
    SavedProfile.objects.create(name="songs", definition=profile)
    store("<song><l>the king-</l><l closed='yes'>fisher</l><l>a sun-</l><l>rise</l></song>")
    assert [find(query)["count"] for query in ("kingfisher", "sunrise")] == [0, 1]


def test_a_word_with_very_many_forms_is_parted():
    store(tei(f"<p>x{'<choice><sic>b</sic><corr>k</corr></choice>' * 200} end</p>"))
    assert [find(query)["count"] for query in ("xbkbkbk", '"bk end"')] == [1, 1]


def test_choices_may_be_nested_as_deep_as_any_element():
    store(tei(f"<p>a {'<app><lem>x ' * 120}deep{'</lem><rdg>y</rdg></app>' * 120} b</p>"))
    assert [find(query)["count"] for query in ('"x deep b"', '"x y b"', '"deep y"')] == [1, 1, 0]


def test_labels_and_the_text_export_have_the_first_reading():
    head = f'<head>A {CHOICE} har<lb break="no"/>\n vest<note>Sic.</note></head>'
    document = store(tei(f"<div>{head}{MILL}{HERON}</div>"))
    assert find("mill")["results"][0]["breadcrumb"][-1] == "A strnage harvest"
    assert text_export(document).splitlines() == [
        *("A strnage harvest", "Sic.", "The old mill wheel turned.", "Built in spring."),
        "The grey heron stood",
    ]
    assert text_export(store(ALTO.format("<HYP/>", ""))) == 'Grand regatta postponed & "lost"\n'


def test_a_profile_gives_a_new_vocabulary_its_roles():
    roles = {
        "aside": ["say/gloss[@kind='margin']"],
        "choice": ["either"],
        "line": ["verse*"],
        "attribute": ["tok/@form"],
        "weights": {"motto": 5, "small-print": 0.2},
    }
    definition = {"format": 1, "name": "songs", "recognise": "self::song", "roles": roles}
    SavedProfile.objects.create(name="songs", definition=definition)
    store(
        "<song><say>one<gloss kind='margin'>x</gloss> <either><a>two</a><a>too</a></either></say>"
        "<verse1>three</verse1><verse2><tok form='four'/></verse2>"
        "<small-print><say>oak</say></small-print><say>oak</say><motto>oak</motto></song>"
    )
    assert [find(query)["count"] for query in ('"one too"', '"three four"', '"one x"')] == [1, 1, 0]
    paths = [hit["path"].removeprefix("/song[1]/") for hit in find("oak")["results"]]
    assert paths == ["motto[1]", "say[2]", "small-print[1]/say[1]"]


@pytest.mark.parametrize(
    ("roles", "cause"),
    [
        ({"footnote": ["fn"]}, "no role “footnote”"),
        ({"aside": "note"}, "takes a list"),
        ({"aside": ["//note[1]"]}, "names no elements"),
        ({"attribute": ["String"]}, "String/@CONTENT"),
        ({"weights": {"title": 99}}, "0.1 to 10"),
        ([], "tables"),
    ],
)
def test_a_wrong_role_is_refused(roles, cause):
    with pytest.raises(InputError, match=cause):
        Roles.from_json(roles)


def test_roles_survive_being_stored():
    with_roles = [profile for profile in shipped_profiles() if profile.roles]
    assert len(with_roles) > 8
    assert [Profile.from_json(profile.to_json()) for profile in with_roles] == with_roles
