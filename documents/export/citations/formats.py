"""A citation as a sentence, and as reference managers read it."""

import json
import re
import unicodedata

from django.utils.translation import gettext as _

from documents.export.citations.item import Item
from documents.fields.names import shown_year

MOST_NAMES = 6
# By the type of the Citation Style Language: those of RIS and of BibTeX.
_TYPES = {
    "article-journal": ("JOUR", "article"),
    "book": ("BOOK", "book"),
    "chapter": ("CHAP", "incollection"),
    "dataset": ("DATA", "misc"),
    "legislation": ("STAT", "misc"),
    "manuscript": ("MANSCPT", "misc"),
    "report": ("RPRT", "techreport"),
    "standard": ("STAND", "misc"),
    "thesis": ("THES", "phdthesis"),
    "webpage": ("ELEC", "misc"),
}
_OTHER = ("GEN", "misc")
_TEX = {mark: f"\\{mark}" for mark in "&%$#_"} | {
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


def as_csl(item: Item) -> str:
    return json.dumps([item], ensure_ascii=False, indent=2) + "\n"


def as_text(item: Item) -> str:
    names = author_names(item)
    if len(names) > MOST_NAMES:
        names = [_("%s, et al.") % "; ".join(names[:3])]
    years = "–".join(dict.fromkeys(shown_year(parts[0]) for parts in issued_dates(item)))
    issue = f"({item['issue']})" if "issue" in item else ""
    source = _joined(" ", item.get("container-title"), item.get("volume"), issue)
    sentences = [
        "; ".join(names),
        _("about %s") % years if item.get("issued", {}).get("circa") else years,
        _joined(", ", item["title"], item.get("section")),
        _joined(": ", source, item.get("page")),
        _joined(", ", *map(item.get, ("call-number", "archive_location"))),
        item.get("archive") or item.get("publisher", ""),
    ]
    closed = (text if text[-1] in ".?!" else f"{text}." for text in sentences if text)
    return (
        _joined(" ", *closed, "DOI" in item and f"https://doi.org/{item['DOI']}", item["URL"])
        + "\n"
    )


def as_ris(item: Item) -> str:
    date = next(iter(issued_dates(item)), [])
    first_page, _dash, last_page = item.get("page", "").partition("-")
    lines = [
        ("TY", _TYPES.get(item["type"], _OTHER)[0]),
        *(("AU", name) for name in author_names(item)),
        ("TI", item["title"]),
        ("T2", item.get("container-title")),
        ("PY", date and date[0]),
        ("DA", date[1:] and "/".join(f"{part:02d}" for part in date)),
        ("VL", item.get("volume")),
        ("IS", item.get("issue")),
        ("SP", first_page),
        ("EP", last_page),
        ("SE", item.get("section")),
        ("PB", item.get("publisher")),
        ("DB", item.get("archive")),
        ("AN", item.get("archive_location")),
        ("CN", item.get("call-number")),
        ("LA", item.get("language")),
        ("SN", item.get("ISBN")),
        ("DO", item.get("DOI")),
        ("UR", item["URL"]),
    ]
    written = (f"{tag}  - {_joined(' ', str(value))}\r\n" for tag, value in lines if value)
    return "".join(written) + "ER  - \r\n"


def as_bibtex(item: Item) -> str:
    kind = _TYPES.get(item["type"], _OTHER)[1]
    year = next((str(parts[0]) for parts in issued_dates(item)), "")
    people = zip(item.get("author", []), map(_tex, author_names(item)), strict=True)
    # Braces keep a body's name from being taken apart, and a title's capitals as they are.
    names = [
        name if "family" in one and " and " not in name else f"{{{name}}}" for one, name in people
    ]
    holder = {"article": "journal", "misc": "howpublished"}.get(kind, "booktitle")
    places = map(item.get, ("section", "call-number", "archive_location", "archive"))
    texts = {
        holder: item.get("container-title"),
        "year": year,
        "volume": item.get("volume"),
        "number": item.get("issue"),
        "pages": item.get("page", "").replace("-", "--"),
        "publisher": item.get("publisher"),
        "note": _joined(", ", *places),
        "isbn": item.get("ISBN"),
    }
    entries = {"author": " and ".join(names), "title": f"{{{_tex(item['title'])}}}"}
    entries |= {name: _tex(text or "") for name, text in texts.items()}
    for name in ("DOI", "URL"):
        entries[name.lower()] = re.sub(r"[{}\\]", lambda m: f"%{ord(m[0]):X}", item.get(name, ""))
    surname = unicodedata.normalize("NFKD", next(iter(author_names(item)), "")).partition(",")[0]
    key = re.sub("[^a-z0-9]", "", surname.lower())[:20] + year + item["id"].removeprefix("dodi")
    body = "".join(f"  {name} = {{{text}}},\n" for name, text in entries.items() if text)
    return f"@{kind}{{{key.lstrip('-')},\n{body}}}\n"


def author_names(item: Item) -> list[str]:
    authors = item.get("author", [])
    return [one.get("literal") or f"{one['family']}, {one['given']}" for one in authors]


def issued_dates(item: Item) -> list[list[int]]:
    return item.get("issued", {}).get("date-parts", [])


def _joined(separator: str, *texts: object) -> str:
    """On one line, without the empty ones."""
    return separator.join(
        " ".join(text.split()) for text in texts if text and isinstance(text, str)
    )


def _tex(text: str) -> str:
    return "".join(_TEX.get(character, character) for character in _joined(" ", text))
