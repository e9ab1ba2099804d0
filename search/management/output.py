"""Hits in a terminal."""

import re
from html import unescape
from typing import Any

from rich.console import Console
from rich.text import Text


def print_hits(console: Console, hits: list[dict[str, Any]], offset: int) -> None:
    for number, hit in enumerate(hits, offset + 1):
        console.print(f"\n{number}. {' › '.join(hit['breadcrumb'])}", style="bold")
        parts = map(unescape, re.split("</?mark>", hit["snippet"]))
        styled = ((part, "bold yellow" if at % 2 else "") for at, part in enumerate(parts))
        console.print(Text.assemble("   ", *styled))
        facts = [hit["document"]["name"], hit["path"], f"element {hit['element']}"]
        facts += filter(None, [hit["level_name"]])
        facts += [] if hit["score"] is None else [f"score {hit['score']:.3f}"]
        console.print("   " + "  ".join(facts), style="dim")
