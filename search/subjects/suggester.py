"""Suggests subjects: the one implementation behind the admin, the routes and the command."""

from typing import Any

from django.utils.translation import gettext as _

from core import limits
from core.cache import cache
from core.database import batches
from core.errors import InputError, LimitError
from core.store_format import REVISION
from documents.access.names import find_document
from documents.access.rules import Access
from documents.models import OutlineNode
from search.models import SubjectModel
from search.subjects.corpus import text_too_long
from search.subjects.terms import Mention
from search.subjects.vocabulary import SubjectVocabulary
from search.subjects.works import text_of
from thesaurus.concepts.labels import display_label
from thesaurus.models import Concept, Term, Thesaurus

_CONTEXT = 50


def suggest_subjects(
    thesaurus: Thesaurus, parameters: dict[str, Any], access: Access
) -> dict[str, Any]:
    """Takes what `SuggestParameters.read` returned."""
    if ("text" in parameters) == ("document" in parameters or "node" in parameters):
        raise InputError(_("Give a text, or a document or node."))
    text = parameters.get("text") or text_of(find_node(parameters, access), access)
    suggester = Suggester(thesaurus, access)
    results = suggester.suggest(text, parameters["limit"], parameters.get("language", ""))
    return {"is_trained": suggester.is_trained, "results": results}


def find_node(parameters: dict[str, Any], access: Access) -> OutlineNode:
    """The `node`, or the root of the `document`."""
    name = parameters.get("document")
    document = find_document(access, name, parameters.get("collection")) if name else None
    if "node" in parameters or document is None:
        return access.node(parameters.get("node", 0), document)
    return access.node(document.nodes.get(level=0).pk)


def usable_model(thesaurus: Thesaurus, access: Access) -> SubjectModel | None:
    """One that learnt from text which the user may not read would tell of that text."""
    stored = SubjectModel.objects.filter(thesaurus=thesaurus, revision=REVISION)
    model = stored.defer("arrays").first()
    if model is None or access.is_unlimited or not model.sources:
        return model
    readable = access.documents().filter(collection__in=access.whole_collections()).order_by()
    now: dict[int, int] = {}
    for some in batches(key for key, _version in model.sources):
        now.update(readable.filter(pk__in=some).values_list("pk", "last_restricted"))
    # A document that has gone may have been taken down, and a later version may mark other parts.
    is_open = all(key in now and now[key] <= version for key, version in model.sources)
    return model if is_open else None


class Suggester:
    def __init__(self, thesaurus: Thesaurus, access: Access) -> None:
        from search.subjects.model_file import unpack_model  # SciPy takes long to load.

        self._vocabulary = SubjectVocabulary(thesaurus)
        self._hidden = self._vocabulary.hidden_from(access)
        self._model = (stored := usable_model(thesaurus, access)) and cache.latest(
            ("subject model", thesaurus.pk), stored.generation, lambda: unpack_model(stored.arrays)
        )
        self.is_trained = bool(self._model)

    def suggest(
        self, text: str, limit: int, language: str = "", labels: str = ""
    ) -> list[dict[str, Any]]:
        """`labels` is their language, if it is not the text's."""
        from search.subjects.model import plain_scores, read

        if len(text) > limits.SUBJECT_TEXT_LENGTH:
            raise LimitError(text_too_long())
        code = self._vocabulary.language_of(text, language)
        reading = read(text, code, self._vocabulary.index(code), self._hidden)
        scores = self._model.scores(reading) if self._model else plain_scores(reading)
        # A few more than asked for, since a model may know concepts that have gone.
        ranked = sorted(scores.keys() - self._hidden, key=lambda key: (-scores[key], key))
        in_use = Concept.objects.filter(pk__in=ranked[: limit + 20], is_deprecated=False)
        uris = dict(in_use.values_list("pk", "uri"))
        best = [key for key in ranked if key in uris and scores[key] > 0][:limit]
        terms: dict[int, list[Any]] = {key: [] for key in best}
        own = Term.objects.filter(concept__in=best).order_by("pk")
        for key, *term in own.values_list("concept", "text", "language", "kind"):
            terms[key].append(term)
        words = self._model.telling_words(reading, text, best) if self._model else [[]] * len(best)
        return [
            {
                "concept": key,
                "uri": uris[key],
                "label": display_label(terms[key], labels or code),
                "score": round(scores[key], 4),
                "evidence": {
                    **_mentioned(reading.mentions.get(key), text),
                    "words": telling,
                    "training_texts": self._model.texts_with(key) if self._model else 0,
                },
            }
            for key, telling in zip(best, words, strict=True)
        ]


def _mentioned(mention: Mention | None, text: str) -> dict[str, Any]:
    if mention is None:
        return {"term": None, "mentions": 0, "passage": None}
    before = text[max(mention.start - _CONTEXT, 0) : mention.start]
    after = text[mention.stop : mention.stop + _CONTEXT]
    before = "…" + before.partition(" ")[2] if len(before) == _CONTEXT else before
    after = after.rpartition(" ")[0] + "…" if len(after) == _CONTEXT else after
    passage = " ".join(f"{before}{text[mention.start : mention.stop]}{after}".split())
    return {"term": mention.term, "mentions": mention.count, "passage": passage}
