"""Concepts and what hangs on them. `is_local` marks what a curator added: no edition of the
thesaurus's file changes it."""

import uuid
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.analysis.terms import term_key
from core.analysis.words import KEY_LENGTH, name_key
from documents.models import Collection, OutlineNode

LANGUAGE_LENGTH = 35
# Short enough for PostgreSQL to index in any script.
URI_LENGTH = 800


def mint_uri() -> str:
    return uuid.uuid4().urn


class TermKind(models.TextChoices):
    PREFERRED = "preferred", _("preferred term")
    SYNONYM = "synonym", _("synonym")
    HIDDEN = "hidden", _("hidden synonym")


class RelationKind(models.TextChoices):
    BROADER = "broader", _("broader")
    RELATED = "related", _("related")


class NoteKind(models.TextChoices):
    """The values are the names of the SKOS properties."""

    DEFINITION = "definition", _("definition")
    SCOPE = "scopeNote", _("scope note")
    EXAMPLE = "example", _("example")
    HISTORY = "historyNote", _("history note")
    EDITORIAL = "editorialNote", _("editorial note")
    CHANGE = "changeNote", _("change note")
    GENERAL = "note", _("note")


class Thesaurus(models.Model):
    name = models.CharField(_("name"), max_length=100, unique=True)
    title = models.TextField(_("title"), blank=True)
    uri = models.CharField(_("URI"), max_length=URI_LENGTH, blank=True)
    expands_by_default = models.BooleanField(
        _("used by default"),
        default=True,
        help_text=_("Searches use it in every collection that has not chosen its own thesauri."),
    )
    collections = models.ManyToManyField(
        Collection,
        blank=True,
        related_name="thesauri",
        verbose_name=_("chosen by"),
        help_text=_("A collection that chooses any thesauri uses only those."),
    )
    statements = models.JSONField(
        default=list, blank=True, help_text="The file's RDF statements that we do not model."
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("thesaurus")
        verbose_name_plural = _("thesauri")

    def __str__(self) -> str:
        return self.title or self.name

    def get_absolute_url(self) -> str:
        return reverse("thesaurus", args=[self.pk])


class Concept(models.Model):
    thesaurus = models.ForeignKey(
        Thesaurus,
        models.CASCADE,
        related_name="concepts",
        db_index=False,
        verbose_name=_("thesaurus"),
    )
    uri = models.CharField(_("URI"), max_length=URI_LENGTH, default=mint_uri)
    label = models.TextField(_("label"), help_text="The term that stands for it.")
    is_deprecated = models.BooleanField(_("deprecated"), default=False)
    replaced_by = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="replaces",
        verbose_name=_("replaced by"),
    )
    version = models.PositiveIntegerField(_("version"), default=1)
    is_local = models.BooleanField(default=False)
    from_outline = models.BooleanField(
        default=False, help_text="Repeats a node's label, so it is as private as its nodes."
    )
    statements = models.JSONField(
        default=list, blank=True, help_text="RDF statements about it that we do not model."
    )

    class Meta:
        verbose_name = _("concept")
        verbose_name_plural = _("concepts")
        constraints = [models.UniqueConstraint(fields=["thesaurus", "uri"], name="one_uri")]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("concept", args=[self.pk])


class Term(models.Model):
    concept = models.ForeignKey(Concept, models.CASCADE, related_name="terms")
    text = models.TextField(_("term"))
    language = models.CharField(_("language"), max_length=LANGUAGE_LENGTH, blank=True)
    kind = models.CharField(_("kind"), max_length=9, choices=TermKind, default=TermKind.SYNONYM)
    key = models.CharField(max_length=KEY_LENGTH, db_index=True, editable=False)
    stem_key = models.CharField(max_length=KEY_LENGTH, editable=False)
    DERIVED = ["key", "stem_key"]
    triggers = models.BooleanField(
        default=True, help_text="A query that holds it is expanded. Not so for b in `a => b`."
    )
    is_added = models.BooleanField(
        default=True, help_text="Expansion adds it to a query. Not so for a in `a => b`."
    )
    is_local = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("term")
        verbose_name_plural = _("terms")
        # Not `db_index`, which on PostgreSQL adds a second index for prefixes.
        indexes = [
            models.Index(fields=["stem_key"], name="term_stem_key"),
            models.Index(fields=["language"], name="term_language"),
        ]

    def __str__(self) -> str:
        return self.text

    def save(self, *args: Any, **options: Any) -> None:
        self.derive_keys()
        super().save(*args, **options)

    def derive_keys(self) -> bool:
        """Sets the `DERIVED` fields, and says whether any changed."""
        before = self.key, self.stem_key
        self.key, self.stem_key = self.keys_for(self.text, self.language)
        return before != (self.key, self.stem_key)

    @staticmethod
    def keys_for(text: str, language: str) -> tuple[str, str]:
        """The values of the `DERIVED` fields."""
        return name_key(text), term_key(text, language)


class Note(models.Model):
    concept = models.ForeignKey(Concept, models.CASCADE, related_name="notes")
    kind = models.CharField(_("kind"), max_length=13, choices=NoteKind, default=NoteKind.SCOPE)
    language = models.CharField(_("language"), max_length=LANGUAGE_LENGTH, blank=True)
    text = models.TextField(_("note"))
    is_local = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.text


class Relation(models.Model):
    """From a concept to its broader one; narrower is that row read backwards. Related concepts
    have a row each way."""

    source = models.ForeignKey(Concept, models.CASCADE, related_name="outgoing", db_index=False)
    target = models.ForeignKey(Concept, models.CASCADE, related_name="incoming", db_index=False)
    kind = models.CharField(max_length=7, choices=RelationKind)
    is_local = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["source", "kind", "target"], name="one_relation")
        ]
        indexes = [models.Index(fields=["target", "kind", "source"], name="relation_backwards")]

    def __str__(self) -> str:
        return f"{self.source_id} {self.kind} {self.target_id}"


class NodeLink(models.Model):
    node = models.ForeignKey(OutlineNode, models.CASCADE, related_name="links", db_index=False)
    concept = models.ForeignKey(Concept, models.CASCADE, related_name="links")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["node", "concept"], name="one_link")]

    def __str__(self) -> str:
        return f"node {self.node_id}, concept {self.concept_id}"
