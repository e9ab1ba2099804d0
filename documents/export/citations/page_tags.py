"""What a page tells Zotero, Google Scholar and search engines about its document."""

from typing import Any

from documents.export.citations.formats import author_names, issued_dates
from documents.export.citations.item import Item

# Highwire Press's tags, by the variable of the Citation Style Language.
_TAGS = {
    "title": "citation_title",
    "volume": "citation_volume",
    "issue": "citation_issue",
    "publisher": "citation_publisher",
    "language": "citation_language",
    "DOI": "citation_doi",
    "ISBN": "citation_isbn",
    "URL": "citation_public_url",
}
_SCHEMA_TYPES = {
    "article-journal": "ScholarlyArticle",
    "book": "Book",
    "chapter": "Chapter",
    "dataset": "Dataset",
    "legislation": "Legislation",
    "manuscript": "ArchiveComponent",
    "webpage": "WebPage",
}


def citation_tags(item: Item) -> list[tuple[str, str]]:
    first_page, _dash, last_page = item.get("page", "").partition("-")
    is_article = item["type"] == "article-journal"
    tags = [
        *((tag, item.get(variable, "")) for variable, tag in _TAGS.items()),
        *(("citation_author", name) for name in author_names(item)),
        ("citation_publication_date", _date(item, "/")),
        (
            f"citation_{'journal' if is_article else 'inbook'}_title",
            item.get("container-title", ""),
        ),
        ("citation_firstpage", first_page),
        ("citation_lastpage", last_page),
        ("DC.type", item["type"]),
    ]
    return [(name, content) for name, content in tags if content]


def linked_data(item: Item) -> dict[str, Any]:
    """In schema.org's terms."""
    authors = zip(item.get("author", []), author_names(item), strict=True)
    whole = "Periodical" if item["type"] == "article-journal" else "CreativeWork"
    data = {
        "@context": "https://schema.org",
        "@type": _SCHEMA_TYPES.get(item["type"], "CreativeWork"),
        "name": item["title"],
        "url": item["URL"],
        "author": [_author(author, name) for author, name in authors],
        "datePublished": _date(item, "-"),
        "inLanguage": item.get("language"),
        "isbn": item.get("ISBN"),
        "sameAs": "DOI" in item and f"https://doi.org/{item['DOI']}",
        "isPartOf": _named(whole, item.get("container-title")),
        "publisher": _named("Organization", item.get("publisher")),
        "holdingArchive": _named("ArchiveOrganization", item.get("archive")),
    }
    return {name: value for name, value in data.items() if value}


def _author(author: dict[str, str], name: str) -> dict[str, str]:
    if "family" not in author:
        return {"name": name}
    parts = {"familyName": author["family"], "givenName": author["given"]}
    return {"@type": "Person", "name": name, **parts}


def _named(kind: str, name: str | None) -> dict[str, str] | None:
    return {"@type": kind, "name": name} if name else None


def _date(item: Item, separator: str) -> str:
    return separator.join(f"{part:02d}" for parts in issued_dates(item)[:1] for part in parts)
