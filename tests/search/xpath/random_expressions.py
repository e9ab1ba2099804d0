"""Seeded documents with every kind of node, and expressions of every type over them."""

from lxml import etree

from search.xpath.namespaces import BUILT_IN
from tests import generated
from tests.search.xpath.random_xpaths import AXES

NAMESPACES = {prefix: BUILT_IN[prefix] for prefix in ("mml", "xlink")}
TEXTS = ["7", "12", " 3.5\n", "-2", "007", ".5", "1 2", "oak", "Oak elm", "  oak \t elm ", " "]
TEXTS += ["é", "천식 oak", "a<b&c", "𝒳ab", "aaa"]
ATTRIBUTES = ["n", "n", "kind", f"{{{BUILT_IN['xlink']}}}href"]
TESTS = ["sec", "p", "title", "item", "italic", "mml:mi", "mml:*", *["*", "node()", "text()"] * 3]
TESTS += ["comment()", "processing-instruction()", "processing-instruction('page')"]
POSITIONS = ["1", "2", "last()", "position()<3", "position()>1", "last()-1", "position()=last()"]
SIGNS = ["=", "=", "!=", "<", "<=", ">", ">="]


def varied_article(chance, sections=2):
    root = generated.article(chance, sections)
    for element in list(root.iter(etree.Element)):
        for name in chance.sample(ATTRIBUTES, chance.choice([0, 0, 1, 2])):
            element.set(name, chance.choice([*TEXTS, ""]))
        if chance.random() < 0.1:
            element.set(f"{{{BUILT_IN['xml']}}}lang", chance.choice(["en", "en-GB", "KO", ""]))
        if chance.random() < 0.5:
            element.text = chance.choice(TEXTS)
        if element.tag in generated.BLOCKS and chance.random() < 0.3:
            element.append(etree.PI(chance.choice(["page", "line"]), chance.choice(["4", "a&b>"])))
            name = f"{{{NAMESPACES['mml']}}}mi"
            inner = etree.SubElement(
                element, name, nsmap={chance.choice(["m", None]): BUILT_IN["mml"]}
            )
            inner.text, inner.tail = chance.choices([*TEXTS, None], k=2)
    return root


class Expressions:
    """`depth` bounds the nesting. A position may be asked for only `in_predicate`."""

    def __init__(self, chance):
        self.chance = chance

    def pick(self, *makers):
        return self.chance.choice(makers)()

    def predicates(self, depth):
        tests = []
        while len(tests) < 2 and self.chance.random() < (0.45 if depth else 0.2):
            is_test = depth and self.chance.random() < 0.65
            tests.append(self.truth(depth - 1) if is_test else self.chance.choice(POSITIONS))
        return "".join(f"[{test}]" for test in tests)

    def step(self, depth):
        axis = self.chance.choice(AXES) + "::" if self.chance.random() < 0.4 else ""
        if self.chance.random() < 0.06:
            return ".."
        return axis + self.chance.choice(TESTS) + self.predicates(depth)

    def attribute(self, depth):
        name = self.chance.choice(["*", "*", "n", "kind", "xlink:href", "xlink:*"])
        after = ["/..", "/ancestor::*[2]", "/following-sibling::node()", "/self::node()[1]"]
        return f"@{name}{self.predicates(depth)}{self.chance.choice([*after, *[''] * 12])}"

    def relative(self, depth):
        return self.pick(
            *[lambda: self.step(depth)] * 3,
            lambda: f"{self.step(depth)}/{self.step(0)}",
            lambda: f".//{self.chance.choice(TESTS)}{self.predicates(depth)}",
            lambda: self.attribute(depth),
            lambda: f"{self.step(0)}/{self.attribute(depth)}",
        )

    def absolute(self, depth):
        return self.pick(
            *[lambda: f"//{self.chance.choice(TESTS)}{self.predicates(depth)}"] * 2,
            lambda: f"//{self.chance.choice(TESTS)}/{self.relative(depth)}",
            lambda: f"//{self.attribute(depth)}",
            lambda: f"/{self.chance.choice(['', '/', '*/*/'])}{self.step(depth)}",
        )

    def nodes(self, depth):
        return self.pick(
            *[lambda: "."] * 3,
            *[lambda: self.relative(depth)] * 6,
            lambda: self.absolute(0),
            lambda: f"({self.relative(0)} | {self.pick(lambda: '@n', lambda: '//title')})",
            lambda: f"({self.relative(0)}){self.predicates(depth)}",
            lambda: f"({self.step(0)} | *)[{self.chance.choice(POSITIONS)}]/{self.relative(0)}",
        )

    def literal(self):
        return f"'{self.chance.choice([*TEXTS, '', 'a', 'el', 'p', 'href', 'aa'])}'"

    def text(self, depth, nodes=None):
        nodes = nodes or self.nodes

        def inner():
            return self.text(depth - 1, nodes) if depth else nodes(0)

        def other():
            return self.pick(self.literal, self.literal, inner)

        def place():
            return self.chance.choice(["0", "1", "2", "1.5", "3", "-1", "0 div 0", "1 div 0"])

        return self.pick(
            lambda: f"string({nodes(depth)})",
            lambda: f"normalize-space({inner()})",
            lambda: f"{self.chance.choice(['name', 'local-name', 'namespace-uri'])}({nodes(0)})",
            lambda: f"substring({inner()}, {place()})",
            lambda: f"substring({inner()}, {place()}, {place()})",
            lambda: f"substring-{self.chance.choice(['before', 'after'])}({inner()}, {other()})",
            lambda: f"translate({inner()}, {other()}, {self.literal()})",
            lambda: f"concat({inner()}, {other()}, count({nodes(0)}) div 4, not({nodes(0)}))",
        )

    def number(self, depth, nodes=None):
        nodes = nodes or self.nodes

        def inner():
            return self.number(depth - 1, nodes) if depth else nodes(0)

        return self.pick(
            lambda: f"{self.chance.choice(['count', 'count', 'sum', 'number'])}({nodes(depth)})",
            lambda: f"{self.chance.choice(['string-length', 'number'])}({self.text(0, nodes)})",
            lambda: f"{self.chance.choice(['floor', 'ceiling', 'round'])}({inner()})",
            lambda: f"(({inner()}) {self.chance.choice(['+', '-', '*', 'div', 'mod'])} 2)",
            lambda: f"-({inner()})",
        )

    def operand(self, depth):
        return self.pick(
            *[lambda: self.nodes(depth)] * 4,
            self.literal,
            lambda: self.chance.choice(["0", "2", "7", "position()", "last()", "true()"]),
            lambda: self.chance.choice(["string-length()", "name()", "normalize-space()"]),
            lambda: self.text(depth),
            lambda: self.number(depth),
        )

    def truth(self, depth):
        def inner():
            return self.truth(depth - 1) if depth else self.operand(0)

        def sign():
            return self.chance.choice(SIGNS)

        function = self.chance.choice(["contains", "starts-with"])
        return self.pick(
            *[lambda: f"({self.operand(depth)}) {sign()} ({self.operand(0)})"] * 3,
            lambda: f"{self.nodes(depth)} = {self.literal()}",
            lambda: f"{self.chance.choice(['', '*/', './/'])}text() = {self.literal()}",
            lambda: f"({self.nodes(depth)}) {sign()} 7",
            lambda: f"{function}({self.operand(depth)}, {self.literal()})",
            lambda: f"{function}({self.nodes(0)}, {self.operand(0)})".replace("position()", "7"),
            lambda: self.nodes(depth),
            lambda: self.operand(depth),
            lambda: f"not({inner()})",
            lambda: f"({inner()}) {self.chance.choice(['and', 'or'])} ({inner()})",
            lambda: f"lang('{self.chance.choice(['en', 'ko', 'en-gb'])}')",
        )

    def query(self):
        return self._agreed(
            *[lambda: f"//{self.chance.choice(['*', 'p', 'node()'])}[{self.truth(1)}]"] * 3,
            *[lambda: self.absolute(2)] * 3,
            lambda: f"({self.absolute(0)} | {self.absolute(0)}){self.predicates(1)}",
        )

    def value(self):
        return self._agreed(
            lambda: self.text(1, lambda depth: self.absolute(0)),
            lambda: self.number(1, lambda depth: self.absolute(0)),
        )

    def _agreed(self, *makers):
        """Against the standard, libxml2 has no element follow its parent's attributes."""
        while "following::" in (expression := self.pick(*makers)).partition("@")[2]:
            pass
        return expression
