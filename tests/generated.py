"""Seeded random documents, for comparing fast paths with lxml."""

from lxml import etree

WORDS = ["oak", "elm", "fir", "ash", "yew", "birch", "maple"]
BLOCKS = ["p", "note", "item", "list"]
INLINE = ["italic", "bold"]


def words(random, most=4):
    return " ".join(random.choices(WORDS, k=random.randint(1, most)))


def add_block(random, parent, depth):
    block = etree.SubElement(parent, random.choice(BLOCKS))
    if random.random() < 0.3:
        block.set("kind", random.choice(WORDS))
    if random.random() < 0.8:
        block.text = words(random) + " "
    for _ in range(random.randint(0, 3) if depth else 0):
        if random.random() < 0.5:
            child = add_block(random, block, depth - 1)
        else:
            child = etree.SubElement(block, random.choice(INLINE))
            child.text = words(random, 2)
        child.tail = random.choice([" ", f" {words(random)} ", " & "])
        if random.random() < 0.1:
            block.append(etree.Comment(" <oak> "))
    return block


def add_section(random, parent, depth):
    section = etree.SubElement(parent, "sec")
    etree.SubElement(section, "title").text = words(random, 3)
    for _ in range(random.randint(0, 3)):
        if depth and random.random() < 0.5:
            add_section(random, section, depth - 1)
        else:
            add_block(random, section, 2)
    return section


def article(random, sections=3):
    """In JATS's form, with nested sections for its outline. Words never touch across tags."""
    root = etree.Element("article")
    meta = etree.SubElement(etree.SubElement(root, "front"), "article-meta")
    etree.SubElement(etree.SubElement(meta, "title-group"), "article-title").text = words(random)
    body = etree.SubElement(root, "body")
    for _ in range(random.randint(1, sections)):
        add_section(random, body, 3)
    return root


def text_of(root):
    return etree.tostring(root, encoding="unicode")
