"""Gives passages their vectors, a few partitions to a transaction, so that it can stop anywhere."""

import hashlib
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import groupby

import numpy as np
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from core.database import new_generation, snapshot, sole_turn
from core.errors import InputError
from documents.access.mask import PUBLIC, WHOLE
from documents.access.rules import Access
from documents.models import Partition
from documents.storage.transactions import writing
from search.index.corpus import open_corpus
from search.meaning.encoder import open_encoder
from search.meaning.passages import passages_of
from search.models import Embedding, SentenceModel
from search.results.passages import plain_passages
from search.storage.embeddings import (
    ModelRow,
    Pending,
    pending_partitions,
    read_model,
    read_outdated,
)

PARTITIONS_AT_ONCE = 4
DIGEST_BYTES = 12
REMEMBERED_TEXTS = 10_000


def choose_model(name: str, collection: int | None) -> None:
    """A store has one model, since the vectors of two cannot be compared."""
    with writing():
        held = read_model()
        covered = [] if held is None else held.collections
        is_new = held is None or held.name != name
        if is_new and collection is not None and covered not in ([], [collection]):
            raise InputError(_("All collections share one model. To change it, name none of them."))
        wanted = None if collection is None or covered is None else sorted({*covered, collection})
        values = {"name": name, "collections": wanted, "progress": new_generation()}
        if is_new:
            remove_vectors()
            SentenceModel.objects.create(pk=1, generation=new_generation(), **values)
        SentenceModel.objects.update(**values)


def remove_vectors() -> None:
    with writing():
        SentenceModel.objects.all().delete()
        Embedding.objects.all().delete()


def embed_pending(
    report: Callable[[int, int], None] = lambda _done, _total: None, threads: int = 1
) -> int:
    """Reports the partitions done and in all. Returns how many texts the model had to read."""
    if (model := read_model()) is None:
        return 0
    pending, done = pending_partitions(model), 0
    embedder = _Embedder(model, threads)
    for _document, some in groupby(pending, lambda one: one.document):
        partitions = list(some)
        for start in range(0, len(partitions), PARTITIONS_AT_ONCE):
            report(done + start, len(pending))
            with _turn():
                if not embedder.embed(partitions[start : start + PARTITIONS_AT_ONCE]):
                    return embedder.count
        done += len(partitions)
    report(done, done)
    _drop_outdated(model)
    return embedder.count


@contextmanager
def _turn() -> Iterator[None]:
    """The command and a server share the work, and neither repeats the other's."""
    while True:
        with sole_turn("embedding") as is_held:
            if is_held:
                yield
                return
        time.sleep(0.2)


def _drop_outdated(model: ModelRow) -> None:
    """A document that has changed again keeps them, to spare the model the same texts."""
    waiting = {one.document for one in pending_partitions(model)}
    outdated = Embedding.objects.filter(~Exists(Partition.objects.filter(pk=OuterRef("pk"))))
    for document in set(outdated.values_list("document", flat=True)) - waiting:
        with writing():
            outdated.filter(document=document).delete()


class _Embedder:
    def __init__(self, model: ModelRow, threads: int) -> None:
        self._model, self._threads = model, threads
        self.count = 0
        self._vector = lru_cache(REMEMBERED_TEXTS)(self._vector_of)
        self._earlier = lru_cache(1)(self._earlier_vectors)

    def embed(self, pending: Sequence[Pending]) -> bool:
        """Takes partitions of one document. False if the model has been changed meanwhile."""
        collection, document, _partition = pending[0]
        generation, wanted = self._model.generation, {one.partition for one in pending}
        with snapshot():
            done = Embedding.objects.filter(pk__in=wanted, model=generation)
            wanted -= set(done.values_list("pk", flat=True))
            texts = _texts(collection, wanted)
        made = [self._row(document, partition, some) for partition, some in texts.items()]
        with writing():
            if not SentenceModel.objects.filter(generation=generation).exists():
                return False
            alive = set(Partition.objects.filter(pk__in=texts).values_list("pk", flat=True))
            Embedding.objects.filter(pk__in=alive).delete()
            Embedding.objects.bulk_create(row for row in made if row.pk in alive)
            SentenceModel.objects.update(progress=new_generation())
        return True

    def _row(self, document: int, partition: int, texts: dict[int, str]) -> Embedding:
        digests = [
            hashlib.blake2b(text.encode(), digest_size=DIGEST_BYTES).digest()
            for text in texts.values()
        ]
        earlier = self._earlier(document)
        pairs = zip(digests, texts.values(), strict=True)
        return Embedding(
            pk=partition,
            document_id=document,
            model=self._model.generation,
            keys=np.array(list(texts), dtype="<u8").tobytes(),
            digests=b"".join(digests),
            vectors=b"".join(earlier.get(digest) or self._vector(text) for digest, text in pairs),
        )

    def _vector_of(self, text: str) -> bytes:
        self.count += 1
        vector = open_encoder(self._model.name, self._threads).encode(text)
        return np.rint(vector * (127 / np.abs(vector).max())).astype(np.int8).tobytes()

    def _earlier_vectors(self, document: int) -> dict[bytes, bytes]:
        found: dict[bytes, bytes] = {}
        for digests, vectors in read_outdated(self._model, document):
            if count := len(digests) // DIGEST_BYTES:
                columns = (
                    np.frombuffer(one, f"V{len(one) // count}") for one in (digests, vectors)
                )
                found |= dict(zip(*(column.tolist() for column in columns), strict=True))
        return found


def _texts(collection: int, partitions: set[int]) -> dict[int, dict[int, str]]:
    """By partition and key. A passage with a restricted part is there with it and without."""
    found: dict[int, dict[int, str]] = {}
    for rules in (WHOLE, PUBLIC) if partitions else ():
        for part in open_corpus(Access({collection: rules})):
            held = partitions.intersection(part.view.text.partition_key.tolist())
            if not held:
                continue
            found = {partition: {} for partition in held} | found
            passages = part.view.derived(passages_of)
            some = np.flatnonzero(np.isin(passages.partition, list(held)))
            [texts] = plain_passages([(part.view, passages.number[some].tolist())])
            for at, text in zip(some.tolist(), texts, strict=True):
                found[passages.partition.item(at)][passages.key.item(at)] = text
    return found
