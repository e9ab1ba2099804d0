"""Larger inputs, made from the real ones or made up."""

import random
import re
import zlib
from pathlib import Path
from string import ascii_lowercase

from benchmarks import workloads

_TAG_OR_LONG_WORD = re.compile(r"<[^>]*>|&#?\w+;|[A-Za-z]{7,}|[0-9]{4,}")
# In each copy, one in this many long words and numbers is new.
RENAMED = 4
_ASKED = " ".join(workloads.KEYWORDS)


def multiply_articles(articles: Path, target: Path, times: int) -> None:
    """Copies in which the vocabulary grows. Rare words stay rare; keywords keep their share."""
    for copy in range(times):
        folder = target / str(copy)
        folder.mkdir(parents=True)
        renamed = _Renamed(copy)
        for file in articles.rglob("*.xml"):
            text = file.read_text("utf-8")
            if copy:
                text = _TAG_OR_LONG_WORD.sub(lambda found, new=renamed: new[found[0]], text)
            (folder / file.name).write_text(text, "utf-8")


class _Renamed(dict[str, str]):
    def __init__(self, copy: int) -> None:
        self._copy = copy

    def __missing__(self, word: str) -> str:
        if word[0] in "<&":
            return word
        stays = zlib.adler32(word.encode(), self._copy) % RENAMED or word.lower()[:6] in _ASKED
        is_rare = word.lower().startswith(tuple(workloads.RARE_WORDS))
        self[word] = word if stays and not is_rare else ascii_lowercase[self._copy] + word
        return self[word]


def write_records(path: Path, count: int) -> None:
    """Made-up records of about 500 bytes."""
    chance = random.Random(0)
    words = [
        "".join(chance.choices(ascii_lowercase, k=chance.randint(3, 10))) for _ in range(200_000)
    ]
    # Zipf's law, roughly.
    pool = [words[int(len(words) ** chance.random()) - 1] for _ in range(1_000_000)]

    def text(length: int) -> str:
        start = chance.randrange(len(pool) - length)
        return " ".join(pool[start : start + length])

    with path.open("w", encoding="utf-8") as file:
        file.write("<catalogue>\n")
        for number in range(count):
            file.write(
                f'<record id="r{number}"><title>{text(5)} number{number}</title>'
                f"<author>{text(2)}</author><year>{1900 + number % 120}</year>"
                f"<abstract>{text(44)}</abstract></record>\n"
            )
        file.write("</catalogue>\n")


def write_wordnet_share(wordnet: Path, target: Path, share: float) -> None:
    """The first part of each data file. Pointers to the rest are reported and skipped."""
    target.mkdir()
    for file in wordnet.glob("data.*"):
        lines = file.read_bytes().splitlines(keepends=True)
        (target / file.name).write_bytes(b"".join(lines[: int(len(lines) * share)]))


def write_finding_aid(path: Path, components: int) -> None:
    """A made-up finding aid whose components are all in one list."""
    rows = "".join(
        f'<c level="file"><did><unittitle>Letters from correspondent {at}</unittitle>'
        f'<unitdate>{1900 + at % 90}</unitdate><container type="box">{at // 20 + 1}</container>'
        f'<container type="folder">{at % 20 + 1}</container></did></c>'
        for at in range(components)
    )
    about = "<did><unittitle>Letters</unittitle></did><accessrestrict><p>Open.</p></accessrestrict>"
    path.write_text(f"<ead><archdesc>{about}<dsc>{rows}</dsc></archdesc></ead>", "utf-8")
