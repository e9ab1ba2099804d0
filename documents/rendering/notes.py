"""Moves notes and a critical apparatus out of the running text, to the end of their section."""

from collections import Counter
from string import ascii_lowercase

from django.utils.translation import gettext as _
from lxml import etree

_NOTES = etree.XPath(
    ".//span[@class='note' or @class='apparatus'][not(ancestor::details or ancestor::a)]"
)


def move_notes(page: etree._Element) -> None:
    """Each leaves a linked mark: a number for a note, a letter for a variant."""
    notes = [note for note in _NOTES(page) if note.get("id")]
    if not notes:
        return
    # Whatever is or holds a section ends the text that a list of notes belongs to.
    holders = {page, *page}
    for section in page.iter("section"):
        holders.update([section, *section.iterancestors()])
    lists: dict[etree._Element, etree._Element] = {}
    counts: Counter[str] = Counter()
    for note, block in [(note, _block(note, holders)) for note in notes]:
        if block not in lists:
            run = [block]
            while (later := run[-1].getnext()) is not None and later not in holders:
                run.append(later)
            run[-1].addnext(listed := etree.Element("div", {"class": "notes"}))
            listed.tail, run[-1].tail = None, (run[-1].tail or "") + (listed.tail or "")
            lists |= dict.fromkeys(run, listed)
        counts[note.get("class")] += 1
        _move(note, counts[note.get("class")], lists[block])


def _block(note: etree._Element, holders: set[etree._Element]) -> etree._Element:
    while note.getparent() not in holders:
        note = note.getparent()
    return note


def _move(note: etree._Element, number: int, listed: etree._Element) -> None:
    is_variant, name = note.get("class") == "apparatus", note.get("id")
    sign = ascii_lowercase[(number - 1) % 26] if is_variant else note.get("data-n") or str(number)
    label = (_("Variant %s") if is_variant else _("Note %s")) % sign
    mark = _link("note-mark", f"#{name}", sign, label)
    mark.set("id", f"to-{name}")
    mark.tail = note.tail
    note.getparent().replace(note, mark)
    back = _link("note-sign", f"#to-{name}", sign, _("%s: back to the text") % label)
    back.tail, note.text, note.tail, note.tag = note.text, None, "\n", "div"
    note.insert(0, back)
    listed.append(note)


def _link(kind: str, address: str, text: str, label: str) -> etree._Element:
    link = etree.Element("a", {"class": f"{kind} generated", "href": address, "aria-label": label})
    link.text = text
    return link
