"""What the other languages of a thesaurus add to searches of English text."""

from pathlib import Path
from typing import Any

from benchmarks.asking import keywords
from documents.importer import ImportOptions, import_paths
from search.evidence.terms import as_phrase
from thesaurus.models import Term


def measure_false_friends(articles: str) -> dict[str, Any]:
    """Call it on a store that has the thesaurus. Each English term is searched for as a phrase."""
    import_paths([Path(articles)], ImportOptions())
    texts = sorted(set(Term.objects.filter(language="en").values_list("text", flat=True)))
    doubled = []
    for text in texts:
        query = as_phrase(text)
        answer = keywords(query, limit=0)
        added = answer["expansion"]
        english = {one["term"].casefold() for one in added if one["language"] == "en"}
        foreign = [one["term"] for one in added if one["term"].casefold() not in english]
        if answer["count"] and foreign:
            own = keywords(query, limit=0, off=foreign)["count"]
            if answer["count"] > 2 * own:
                causes = [
                    term
                    for term in foreign
                    if keywords(query, limit=0, off=[one for one in foreign if one != term])[
                        "count"
                    ]
                    > own
                ]
                doubled.append({"term": text, "own": own, "all": answer["count"], "by": causes})
    return {"terms": len(texts), "doubled": doubled}
