"""Search by similarity: the one implementation behind the page, the route and the command."""

from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from core import limits
from core.database import snapshot
from core.errors import InputError
from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.similarity.comparison import Comparison
from search.similarity.example import Example, read_file
from search.similarity.parameters import read_weights
from search.similarity.pattern import Pattern
from search.similarity.ranking import Ranking
from search.similarity.results import describe_results
from search.similarity.synonyms import Synonyms
from search.storage.thesauri import similarity_thesauri


def similar(parameters: dict[str, Any], access: Access, *, prune: bool = True) -> dict[str, Any]:
    """Answers what `SimilarParameters.read` returned; a `file` is an upload or a path.

    Without `prune` every document is scored in full, which gives the same results.
    """
    weights, warnings = read_weights(parameters)
    offset, limit = parameters["offset"], parameters["limit"]
    with snapshot():
        example = _example(parameters, access)
        parts = open_corpus(access, *map(parameters.get, ("collection", "document", "node")))
        thesauri = similarity_thesauri(part.collection for part in parts)
        patterns = {
            used: Pattern(example, weights, Synonyms(access, used))
            for used in set(thesauri.values())
        }
        comparisons = [Comparison(patterns[thesauri[part.collection]], part) for part in parts]
        ranking = Ranking(comparisons, weights, prune)
        page = ranking.best(offset + limit)[offset:] if limit and offset < ranking.count else []
        results = describe_results(page, example, access)
    if ranking.is_estimated:
        warnings.append(
            _(
                "The example is large, so only the documents that an estimate puts near the top "
                "were compared in full. A better match is unlikely, but not ruled out."
            )
        )
    elif not ranking.is_exact:
        message = _(
            "The search stopped after %d seconds, so better matches may be missing. "
            "A smaller example or fewer documents would be quicker."
        )
        warnings.append(message % limits.SIMILARITY_SECONDS)
    return {
        "count": ranking.count,
        "results": results,
        "example": {"tag": example.tags[0] or None, "elements": len(example.tags)},
        "weights": {name: round(share, 6) for name, share in asdict(weights).items()},
        "warnings": warnings,
        "exact": ranking.is_exact,
        "documents": {
            "searched": sum(len(part.documents()) for part in parts),
            "evaluated": ranking.evaluated_count,
        },
    }


def _example(parameters: dict[str, Any], access: Access) -> Example:
    q, tag, value, xml = (parameters.get(name, "") for name in ("q", "tag", "value", "xml"))
    file, like = parameters.get("file"), parameters.get("like")
    if sum(map(bool, [q, tag or value, xml.strip(), file, like is not None])) != 1:
        raise InputError(
            _("Ask in one way: with keywords, a tag and a value, XML, a file or a stored document.")
        )
    if like is not None:
        return Example.of_stored(access, like, parameters.get("element"))
    if file:
        return Example.of_xml(read_file(file))
    return Example.of_xml(xml) if xml.strip() else Example.of_text(tag, q or value)
