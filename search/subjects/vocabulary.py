"""A thesaurus, made ready for suggestions."""

from collections import Counter, defaultdict
from functools import cached_property

from django.utils.translation import gettext as _

from core.analysis.codes import language_code
from core.analysis.detection import guess_language
from core.analysis.scripts import script_of
from core.analysis.terms import without_qualifier
from core.analysis.words import name_key
from core.cache import cache
from core.errors import InputError
from documents.access.rules import Access
from search.subjects.terms import Term, TermIndex
from thesaurus import models
from thesaurus.concepts.visibility import visible_concepts

_SAMPLE = 1_000


class SubjectVocabulary:
    def __init__(self, thesaurus: models.Thesaurus) -> None:
        self.thesaurus = thesaurus
        self._concepts = thesaurus.concepts.filter(is_deprecated=False)
        self._terms = models.Term.objects.filter(concept__in=self._concepts)
        # Every act of curation and every import is a change.
        self._version = (
            models.Change.objects.values_list("pk", "made_at").first(),
            models.Term.objects.order_by("-pk").values_list("pk", "text").first(),
        )
        self._languages, self._has_outline = cache.latest(
            ("subject languages", thesaurus.pk), self._version, self._survey
        )
        if not self._languages:
            raise InputError(_("“%s” has no concepts to suggest.") % thesaurus.name)

    def _survey(self) -> tuple[list[str], bool]:
        counts = Counter(self._terms.values_list("language", flat=True))
        codes = dict.fromkeys(language_code(tag) for tag, _count in counts.most_common())
        return list(codes), self._concepts.filter(from_outline=True).exists()

    @property
    def main_language(self) -> str:
        return "en" if "en" in self._languages else self._languages[0] or "en"

    def language_of(self, text: str, stated: str = "") -> str:
        return language_code(stated) or guess_language(text[:_SAMPLE]) or self.main_language

    def index(self, language: str) -> TermIndex:
        key = ("subject terms", self.thesaurus.pk, language)
        return cache.latest(key, self._version, lambda: self._index(language))

    def _index(self, language: str) -> TermIndex:
        """Of its terms, those of no language, and those in a script that cannot be mistaken."""
        rows = list(self._terms.values_list("concept", "text", "kind", "language"))
        own = language if language in self._languages else self.main_language
        scripts = {script_of(text) for _key, text, _kind, tag in rows if language_code(tag) == own}
        terms = (
            Term(concept, without_qualifier(text), kind == models.TermKind.PREFERRED)
            for concept, text, kind, tag in rows
            if language_code(tag) in (own, "") or script_of(text) not in scripts
        )
        links = models.Relation.objects.filter(source__in=self._concepts)
        return TermIndex(terms, links.values_list("source", "target"), language)

    def hidden_from(self, access: Access) -> frozenset[int]:
        if access.is_unlimited or not self._has_outline:
            return frozenset()
        hidden = self._concepts.filter(from_outline=True).exclude(pk__in=visible_concepts(access))
        return frozenset(hidden.values_list("pk", flat=True))

    @cached_property
    def by_uri(self) -> dict[str, int]:
        """A deprecated concept stands for its replacement."""
        rows = self.thesaurus.concepts.values_list("uri", "pk", "is_deprecated", "replaced_by")
        found = {uri: heir if is_gone else key for uri, key, is_gone, heir in rows}
        return {uri: key for uri, key in found.items() if key}

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, dict[bool, set[int]]] = defaultdict(lambda: defaultdict(set))
        for key, concept, kind in self._terms.values_list("key", "concept", "kind"):
            found[key][kind == models.TermKind.PREFERRED].add(concept)
        return {key: list(kinds[True] or kinds[False]) for key, kinds in found.items()}

    def concept_named(self, name: str) -> int | None:
        """By its URI, or by a term that leaves no doubt. A subdivision after `--` is dropped."""
        if name in self.by_uri:
            return self.by_uri[name]
        for text in (name, name.partition("--")[0], name.partition(":")[0]):
            if len(concepts := self._by_name.get(name_key(text), [])) == 1:
                return concepts[0]
        return None
