"""The index in the database. `search.storage.segment` describes the packed formats."""

from django.db import models

from documents.models import Collection, Document
from thesaurus.models import Thesaurus


class Shard(models.Model):
    """Documents of one collection that are searched as one set of arrays."""

    collection = models.ForeignKey(Collection, models.CASCADE, related_name="+")
    generation = models.BigIntegerField(
        help_text="A cache key that changes with any of its documents."
    )

    def __str__(self) -> str:
        return f"shard {self.pk}"


class Placement(models.Model):
    document = models.OneToOneField(Document, models.CASCADE, primary_key=True, related_name="+")
    shard = models.ForeignKey(Shard, models.CASCADE, related_name="placements")

    def __str__(self) -> str:
        return f"document {self.pk} in shard {self.shard_id}"


class Segment(models.Model):
    """The index of a batch of partitions. Only its existence bits ever change."""

    id = models.BigIntegerField(primary_key=True, help_text="Random, so also a cache key.")
    shard = models.ForeignKey(Shard, models.CASCADE, related_name="segments")
    first_block = models.BigIntegerField(help_text="The key of its first block; the rest follow.")
    block_count = models.PositiveIntegerField()
    element_count = models.PositiveIntegerField()
    partition_count = models.PositiveIntegerField()
    partitions = models.BinaryField(help_text="The keys of its partitions, in order, packed.")
    live = models.BinaryField(help_text="A roaring bitmap of its partitions that still exist.")

    def __str__(self) -> str:
        return f"segment {self.pk}"


class Block(models.Model):
    """A segment's directory, its columns, or the postings of a range of its keys."""

    id = models.BigIntegerField(primary_key=True)
    keys = models.BinaryField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"block {self.pk}"


class SubjectModel(models.Model):
    """What training has learnt about a thesaurus's concepts as subjects."""

    thesaurus = models.OneToOneField(Thesaurus, models.CASCADE, primary_key=True, related_name="+")
    generation = models.BigIntegerField(help_text="A cache key.")
    revision = models.PositiveSmallIntegerField(help_text="Of the analysis of its words.")
    trained_at = models.DateTimeField(auto_now=True)
    sources = models.JSONField(help_text="Each document learnt from, with its version.")
    report = models.JSONField()
    arrays = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"subjects of thesaurus {self.pk}"


class SentenceModel(models.Model):
    """The one that `dodi embed` chose."""

    name = models.TextField()
    generation = models.BigIntegerField(help_text="Marks the vectors that it made.")
    progress = models.BigIntegerField(help_text="A cache key that changes as vectors are added.")
    collections = models.JSONField(null=True, help_text="Those to embed; null for all.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class Embedding(models.Model):
    """The vectors of a partition's passages. It outlives the partition until the next embedding."""

    id = models.BigIntegerField(primary_key=True, help_text="The partition's.")
    document = models.ForeignKey(Document, models.CASCADE, related_name="+")
    model = models.BigIntegerField(help_text="The generation of its sentence model.")
    keys = models.BinaryField(help_text="Those of `search.meaning.passages`.")
    digests = models.BinaryField(help_text="Of their texts.")
    vectors = models.BinaryField(help_text="A signed byte for each value.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"vectors of partition {self.pk}"
