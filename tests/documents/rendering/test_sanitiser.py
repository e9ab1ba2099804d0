import pytest
from hypothesis import given
from lxml import etree, html

from documents.rendering.render import to_html
from documents.rendering.sanitiser import sanitise
from tests.documents.profiles.samples import SAMPLES
from tests.documents.rendering.test_built_in import jumbled, rendered
from tests.documents.rendering.test_custom import run, sheet


def assert_unmoved(page):
    cleaned = html.fromstring(to_html(page))
    assert cleaned.text_content().split() == "".join(page.itertext()).split()
    assert len(cleaned.xpath("//@id")) == len(page.xpath("//@id"))


@given(jumbled())
def test_cleaning_neither_drops_nor_moves_text(case):
    name, root = case
    assert_unmoved(rendered(root, name))


@pytest.mark.parametrize("name", SAMPLES)
def test_any_part_survives_cleaning(name):
    for element in list(etree.fromstring(SAMPLES[name]).iter()):
        assert_unmoved(rendered(element, name))


def test_mathml_is_kept_without_what_could_act():
    formula = '<math display="block"><mfrac linethickness="0"><mi>x</mi><mn>2</mn></mfrac></math>'
    assert (
        sanitise(formula.replace("<mi>", '<mi href="https://a.example" onclick="a()">')) == formula
    )


def test_an_image_needs_an_address_that_the_caller_names():
    assert sanitise('<img src="/a"><img src="/b">', {"/a"}) == '<img src="/a"><img>'


def test_an_input_can_only_be_a_box_to_tick():
    box = html.fromstring(sanitise('<input type="password" name="p" form="login" value="3">'))
    assert dict(box.attrib) == {"type": "checkbox", "name": "part", "form": "ticked", "value": "3"}


def test_control_characters_in_a_stylesheets_output_are_dropped():
    text = "<xsl:text disable-output-escaping='yes'>a&amp;#1;b</xsl:text>"
    assert "ab" in run(sheet(f"<p>x</p>{text}"))
