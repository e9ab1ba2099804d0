"""What XML 1.0 says of declarations, DOCTYPEs, entities and attribute types."""

import pytest
from lxml import etree

from documents.parsers.reader import XmlReader


def read(saved, xml):
    reader = XmlReader(saved(xml))
    return reader, reader.read()


@pytest.mark.parametrize(
    "declaration",
    [
        '<?xml VERSION="1.0"?>',
        '<?XML version="1.0"?>',
        '<?xml encoding="UTF-8"?>',
        '<?xml encoding="UTF-8" version="1.0"?>',
        '<?xml version="1.0" standalone="YES"?>',
        '<?xml version="1.0"encoding="UTF-8"?>',
    ],
)
def test_a_malformed_declaration_is_told(saved, declaration):
    reader, root = read(saved, f"\ufeff{declaration}<a>oak</a>")
    assert root.text == "oak" and [declaration in warning for warning in reader.warnings] == [True]


@pytest.mark.parametrize(
    "start",
    [
        "<?xml version = '1.0'\nencoding='utf-8' standalone=\"no\" ?>",
        '<!DOCTYPE a PUBLIC "-//Made up//DTD A 1.0//EN" "my a.dtd#top">',
        """<!DOCTYPE a [<!ENTITY e "<b c='>'><!-- <d> --><d/></b>">]><!-- &e; -->""",
    ],
)
def test_a_sound_start_gives_no_warning(saved, start):
    assert read(saved, f"{start}<a/>")[0].warnings == []


@pytest.mark.parametrize(
    "doctype", ['a PUBLIC "[" "a--b.dtd"', 'a PUBLIC "x""a.dtd"', "1a", 'a SYSTEM "\x01"']
)
def test_a_malformed_doctype_is_kept_as_a_comment(saved, doctype):
    reader, _root = read(saved, f"<!DOCTYPE {doctype}><a/>")
    assert "DOCTYPE" in reader.warnings[0]
    assert doctype[:9] in etree.fromstring(f"{reader.prolog}<a/>").getprevious().text


@pytest.mark.parametrize(
    ("text", "body"), [("<b>", "&e;</b>"), ("</b><b>", "<b>&e;</b>"), ("<b", "&e;/>")]
)
def test_an_entity_with_part_of_an_element_is_told(saved, text, body):
    reader, root = read(saved, f'<!DOCTYPE a [<!ENTITY e "{text}">]><a>{body}</a>')
    assert root[0].tag == "b" and ["&e;" in warning for warning in reader.warnings] == [True]


def test_attributes_are_normalised_by_their_type_as_libxml2_does(saved):
    xml = """<!DOCTYPE a [
      <!ATTLIST a t NMTOKENS #IMPLIED c CDATA "x ID #IMPLIED" e (x | y) 'x' i ID #REQUIRED>
      <!ATTLIST a c NMTOKENS #IMPLIED>
    ]><a t=" x\n  y " c=" x  y " e=" y " i=" k"><b t=" x  y"/></a>"""
    _reader, root = read(saved, xml)
    assert root.get("t") == "x y"
    assert etree.tostring(root) == etree.tostring(etree.fromstring(xml))
