"""The queries that both sides answer."""

from pathlib import Path

KEYWORD_SET, XPATH_SET = (
    (Path(__file__).parent / "sets" / name).read_text("utf-8").splitlines()
    for name in ("keywords.txt", "xpath.txt")
)
# For the rows that are not against BaseX.
KEYWORDS = ["zebrafish regeneration", "mitochondrial membrane potential", "cell protein"]
PHRASE = "stem cell"
XPATHS = ["//sec//fig/caption/title", "//contrib[name/surname='Wang']", "//boxed-text//list-item"]
# Slow work of each kind: in a process of its own, or in the server's.
SLOW_ROUTES = [
    "xpath/?q=//p[count(preceding::*)>count(//namespace::*)]",
    "similar/?like=1&limit=100",
    "search/?q=cell&unit=document&limit=1000&format=xml",
    "documents/2/export/?format=html",
]
# Each is in a few of the articles.
RARE_WORDS = ["axolotl", "octopus", "chameleon", "platypus", "hummingbird"]
EXAMPLES = [
    {"q": "zebrafish regeneration"},
    {"tag": "kwd", "value": "stem cells"},
    {"xml": "<contrib><name><surname>Wang</surname><given-names>Li</given-names></name></contrib>"},
    {
        "xml": "<fig><label>Figure 1.</label><caption><title>Mitochondrial membrane potential"
        "</title><p>Cells were stained and imaged.</p></caption></fig>"
    },
]


def paragraph(number: int) -> tuple[str, str]:
    """XML to insert, and a word that only it has."""
    word = f"inserted{number}x"
    return f"<p>A new paragraph about the cell, with the word {word} in it.</p>", word
