"""Seeded XPaths over the documents of `tests.generated`."""

from tests import generated

NAMES = ["sec", "sec", "p", "title", "note", "item", "list", "italic", "bold", "*", "*", "body"]
AXES = [
    *["parent", "ancestor", "ancestor-or-self", "self", "descendant", "descendant-or-self"],
    *["following-sibling", "preceding-sibling", "following", "preceding", "child"],
]
POSITIONS = ["1", "2", "last()", "position()>1", "last()-1", "position() mod 2=1"]


class XPaths:
    """With `is_plain`, only what the index should answer without a document being parsed."""

    def __init__(self, chance, roots, is_plain=False):
        self.chance, self.is_plain = chance, is_plain
        self.values = [element.xpath("string()") for root in roots for element in root.iter("*")]
        self.values = [value for value in self.values if len(value) < 200]

    def pick(self, plain, others=()):
        return self.chance.choice([*plain, *([] if self.is_plain else others)])

    def step(self, depth):
        name = self.chance.choice(NAMES)
        if not self.is_plain and self.chance.random() < 0.08:
            return self.chance.choice([".", "..", "node()", "text()", "self::node()[*]", "absent"])
        axis = self.chance.choice(AXES) + "::" if self.chance.random() < 0.25 else ""
        tests = []
        while depth and len(tests) < 2 and self.chance.random() < 0.35:
            tests.append(self.test(depth - 1, has_position=not (axis and self.is_plain)))
        return axis + name + "".join(f"[{test}]" for test in tests)

    def path(self, depth):
        steps = [self.step(depth) for _ in range(self.chance.choice([1, 1, 2, 2, 3]))]
        return steps[0] + "".join(self.joint(step) + step for step in steps[1:])

    def joint(self, step):
        return "/" if self.is_plain and "::" in step else self.chance.choice(["/", "//"])

    def test(self, depth, has_position):
        word, sign = self.chance.choice(generated.WORDS), self.chance.choice(["=", "=", "!="])
        value, name = self.chance.choice(self.values), self.chance.choice(NAMES)

        def inner():
            return self.test(depth - 1, has_position) if depth else "@kind"

        plain = [
            lambda: self.path(depth),
            lambda: f".//{name}",
            lambda: f"@kind{sign}'{word}'",
            lambda: f"'{word}'{sign}{self.path(depth)}/@kind",
            lambda: f".//@kind='{word}'",
            lambda: f"not({inner()})",
            lambda: f"({inner()} {self.chance.choice(['and', 'or'])} {inner()})",
            lambda: f"{self.path(0)} | @kind",
            lambda: f"count({self.chance.choice(['', './/'])}{name}) {self.pick('<=>')} 2",
            lambda: f"//{name}[@kind='{word}']",
            lambda: self.chance.choice(POSITIONS) if has_position else "true()",
        ]
        others = [
            lambda: f".{sign}'{value}'",
            lambda: f"{name}{sign}'{value}'",
            lambda: f"//title{sign}'{value}'",
            lambda: f"contains({self.path(0)}, '{self.pick([word, ''])}')",
            lambda: f"{self.path(0)} = {self.pick(['false()', 'title', '1', 'string(p)'])}",
            lambda: f"({self.path(0)})[1]/@kind",
            lambda: f"string({name})",
            lambda: f"count({self.path(0)})",
            lambda: f"@*[.='{word}']",
            lambda: "comment()",
        ]
        return self.pick(plain, others)()

    def absolute(self):
        path = self.path(2)
        if self.is_plain and "::" in path.split("[")[0].split("/")[0]:
            return f"//*/{path}"
        return self.chance.choice(["//", "//", "//", "/article/body//", "/*/*/"]) + path

    def nodes(self):
        plain = [
            *[self.absolute] * 5,
            lambda: f"{self.absolute()} | {self.absolute()}",
            lambda: f"({self.absolute()})[{self.chance.choice(POSITIONS)}]",
            lambda: f"({self.absolute()} | //sec)/{self.path(1)}",
            lambda: f"{self.absolute()}/@kind",
        ]
        others = [
            lambda: f"{self.absolute()}/{self.pick(['text()', '@*', 'comment()'])}",
            lambda: f"{self.absolute()} | //@kind",
            lambda: f"//*[.='{self.chance.choice(self.values)}']",
        ]
        return self.pick(plain, others)()
