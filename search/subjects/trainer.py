"""Learns a thesaurus's subjects: the one implementation behind the admin, route and command."""

from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from django.utils.translation import gettext as _

from core import limits
from core.database import new_generation, snapshot
from core.errors import InputError, LimitError
from core.processes.allowance import is_request
from core.store_format import REVISION
from documents.access.mask import PUBLIC
from documents.access.names import find_collection
from documents.access.rules import Access
from documents.models import SubjectDecision
from documents.storage.transactions import writing
from search.models import SubjectModel
from search.subjects.corpus import read_corpus
from search.subjects.purging import is_any_purged
from search.subjects.vocabulary import SubjectVocabulary
from search.subjects.works import text_of, works_in
from thesaurus.models import Thesaurus

SET_ASIDE = 0.1
FEWEST_TO_SET_ASIDE = 20
Texts = list[tuple[str, frozenset[int]]]


def train_subjects(
    thesaurus: Thesaurus, access: Access, collection: str | None = None, corpus: Path | None = None
) -> dict[str, Any]:
    """From a corpus, a collection, both, or else all the collections that the user sees whole."""
    # Here, since SciPy takes long to load.
    from search.subjects.model import Example, f1_at, read, train
    from search.subjects.model_file import pack_model

    with snapshot():
        vocabulary = SubjectVocabulary(thesaurus)
        texts, warnings = read_corpus(corpus, vocabulary) if corpus else ([], [])
        sources: dict[int, int] = {}
        if collection or not corpus:
            texts += _from_documents(vocabulary, access, collection, sources)
    _check_count(len(texts))
    if not texts:
        cause = _("No text has a subject that is a concept of “%s”, so there is nothing to learn.")
        raise InputError(cause % thesaurus.name)
    examples = [Example(text, vocabulary.language_of(text), subjects) for text, subjects in texts]
    Random(1).shuffle(examples)
    aside = round(len(examples) * SET_ASIDE) if len(examples) >= FEWEST_TO_SET_ASIDE else 0
    f1 = None
    if aside:
        model = train(examples[aside:], vocabulary.index)
        f1 = fmean(
            f1_at(model.scores(read(text, language, vocabulary.index(language))), subjects)
            for text, language, subjects in examples[:aside]
        )
        del model
    report = {
        "thesaurus": thesaurus.name,
        "texts": len(examples),
        "subjects": len({subject for example in examples for subject in example.subjects}),
        "set_aside": aside,
        "f1_at_5": None if f1 is None else round(f1, 4),
        "warnings": warnings,
    }
    learnt = {
        "arrays": pack_model(train(examples, vocabulary.index)),
        "generation": new_generation(),
        "revision": REVISION,
        "sources": list(sources.items()),
        "report": report,
    }
    with writing():
        if is_any_purged(sources):
            raise InputError(_("A document was purged during the training. Train again."))
        SubjectModel.objects.update_or_create(thesaurus=thesaurus, defaults=learnt)
    return report


def _from_documents(
    vocabulary: SubjectVocabulary, access: Access, name: str | None, sources: dict[int, int]
) -> Texts:
    collections = access.whole_collections()
    if name:
        collections = collections.filter(pk=find_collection(access, name).pk)
    # Never from restricted parts, so that a public collection gives a public model.
    public = Access(dict.fromkeys(collections.values_list("pk", flat=True), PUBLIC))
    accepted: dict[tuple[int, int | None], list[str]] = {}
    for decision in SubjectDecision.objects.filter(is_accepted=True):
        accepted.setdefault((decision.document_id, decision.element), []).append(decision.uri)
    texts: Texts = []
    for node, subjects in works_in(public.documents(), public):
        names = [*subjects, *accepted.get((node.document_id, node.element), [])]
        if concepts := frozenset(filter(None, map(vocabulary.concept_named, names))):
            texts.append((text_of(node, public), concepts))
            sources[node.document_id] = node.document.version
            _check_count(len(texts))
    return texts


def _check_count(count: int) -> None:
    if count > limits.TRAINING_TEXTS:
        raise LimitError(_("Training takes at most %d texts.") % limits.TRAINING_TEXTS)
    if is_request() and count > limits.REQUEST_TRAINING_TEXTS:
        cause = _("For more than %d texts, run “dodi train_subjects”.")
        raise LimitError(cause % limits.REQUEST_TRAINING_TEXTS)
