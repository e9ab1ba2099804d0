from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from documents.storage.markup import split_markup

BRACKETS = st.text("<>-?!a ", max_size=5)


@given(st.lists(st.tuples(st.sampled_from(["comment", "instruction", "element"]), BRACKETS)))
def test_brackets_in_comments_instructions_and_attributes_start_no_tag(children):
    root = etree.Element("r")
    for kind, text in children:
        if kind == "comment":
            root.append(etree.Comment(text.replace("-", "- ")))
        elif kind == "instruction":
            root.append(etree.PI("p", text.replace("?>", "? >")))
        else:
            etree.SubElement(root, "e", a=text)
        root[-1].tail = text
    xml = etree.tostring(root, encoding="unicode")
    texts, tags, which = split_markup(xml)
    events = [tags[number] for number in which]
    assert "".join(map(str.__add__, events, texts)) == xml
    assert events[1:-1] == [etree.tostring(one, encoding=str, with_tail=False) for one in root]
