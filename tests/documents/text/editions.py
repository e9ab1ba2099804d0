"""Seeded random editions, and an oracle that spells out every way to read them."""

import re
from itertools import product

from lxml import etree

# No stemmer changes a word without vowels.
LETTERS = "bkzmrv"
PARTED = "|"


def letters(chance):
    return "".join(chance.choices(LETTERS, k=chance.choice([1, 1, 2])))


def running_text(chance, depth=2, most=4):
    return "".join(part(chance, depth) for _ in range(chance.randint(0, most)))


def part(chance, depth):
    kind = chance.choice(["text", "text", "text", "broken", *["element"] * (3 if depth else 0)])
    if kind == "element":
        return element(chance, depth)
    if kind == "broken":
        ends = ["<lb/>", "-<lb/>\n", "¬<lb/> ", ' <lb break="no"/>', '-<pb break="no"/>']
        ends += ["\u00ad<pb/><fw>v v</fw>\n<lb/>"]
        return letters(chance) + chance.choice(ends) + letters(chance)
    return chance.choice(["", " ", " "]) + letters(chance) + chance.choice(["", " ", " ", ", "])


def element(chance, depth=2):
    name = chance.choice(["app", "app", "note", "del", "stage", "w", "hi"])
    if name == "app":
        count = chance.randint(1, 3)
        inner = "\n".join(f"<rdg>{running_text(chance, depth - 1, 2)}</rdg>" for _ in range(count))
    else:
        inner = running_text(chance, depth - 1, 2)
    return f"<hi> {inner} </hi>" if name == "hi" else f"<{name}>{inner}</{name}>"


def line(chance):
    kind = chance.choice(["l"] * 6 + ["note", "stage", "speaker", "app"])
    if kind == "app":
        lines = (f"<l>{letters(chance)} {letters(chance)}</l>" for _ in range(9))
        return f"<app><lem>{next(lines)}{next(lines)}</lem><rdg>{next(lines)}</rdg></app>"
    if kind == "l":
        return f"<l>{running_text(chance, 1, 2)} {letters(chance)} {running_text(chance, 1, 1)}</l>"
    return f"<{kind}>{letters(chance)} {letters(chance)}</{kind}>"


def division(chance):
    if chance.random() < 0.4:
        return f"<div><lg>{''.join(line(chance) for _ in range(chance.randint(2, 5)))}</lg></div>"
    return f"<div><p>{running_text(chance, 2, 6)}</p></div>"


def edition(chance, divisions=10):
    body = "".join(division(chance) for _ in range(divisions))
    return f"<TEI><text><body>{body}</body></text></TEI>"


def readings(holder, asides):
    """Every string that the content may be read as. Adds those of its asides to `asides`."""
    choices = [{holder.text or ""}]
    for child in holder:
        own = _own_readings(child, asides)
        previous = child.getprevious()
        if (
            child.tag == "del"
            and previous is not None
            and previous.tag == "del"
            and not previous.tail
        ):
            choices[-2] |= own
            choices[-1] = {child.tail or ""}
        else:
            choices += [own, {child.tail or ""}]
    return set(map("".join, product(*choices)))


def _own_readings(element, asides):
    tag, is_among_lines = element.tag, element.getparent().tag == "lg"
    if tag == "app":
        return {one for child in element for one in readings(child, asides)}
    if tag in ("lb", "pb"):
        return {"J" if element.get("break") else "L"}
    inner = readings(element, asides)
    if tag in ("note", "fw") or (tag == "stage" and is_among_lines):
        asides |= inner
        return {""} if tag == "fw" else {"", " "}
    if tag == "del":
        return inner | {""}
    edge = {"hi": "", "speaker": PARTED, "p": PARTED}.get(tag, " ")
    return {edge + one + edge for one in inner} | ({" "} if tag == "stage" else set())


def _spelt(text):
    text = re.sub(r"[¬\u00ad][L\s]+|\s+J", "", text)
    for parts in product(
        *(
            [one] if at % 2 == 0 else ["", " "]
            for at, one in enumerate(re.split(r"(-[LJ]\s*)", text))
        )
    ):
        yield from "".join(parts).replace("L", " ").split(PARTED)


def phrases(division, longest=4):
    """Every run of words in every reading."""
    asides, found = set(), set()
    for text in readings(division, asides) | asides:
        for passage in _spelt(text):
            words = re.findall(r"\w+", passage)
            for length in range(1, longest + 1):
                found.update(
                    " ".join(words[at : at + length]) for at in range(len(words) - length + 1)
                )
    return found


def marked_words(snippet):
    marks = etree.fromstring(f"<s>{snippet}</s>").iter("mark")
    return [word for mark in marks for word in re.findall(r"\w+", mark.text)]
