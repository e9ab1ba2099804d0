"""Finding concepts by their terms."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from core.analysis.words import name_key
from core.database import starts_with
from core.errors import InputError, NotFoundError
from thesaurus.api.skosmos.base import SkosmosRoute
from thesaurus.concepts.hierarchy import walk
from thesaurus.formats.identifiers import COLLECTION
from thesaurus.models import Term, TermKind

_MATCHED = {
    TermKind.PREFERRED: "matchedPrefLabel",
    TermKind.SYNONYM: "altLabel",
    TermKind.HIDDEN: "hiddenLabel",
}


class SearchRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        query = self.asked["query"]
        if not query:
            raise InputError(_("Give the parameter “%s”.") % "query")
        key, is_open_left, is_open_right = name_key(query), query[0] == "*", query[-1] == "*"
        if is_open_left:
            fits = Q(key__contains=key) if is_open_right else Q(key__endswith=key)
        else:
            fits = starts_with("key", key) if is_open_right else Q(key=key)
        offset = self.asked.get("offset", 0)
        return {"results": self.results(self.terms(fits)[offset : offset + self.most("maxhits")])}

    def terms(self, fits: Q) -> QuerySet[Term]:
        asked, concepts = self.asked, self.concepts.filter(is_deprecated=False)
        if names := asked["vocab"]:
            concepts = concepts.filter(thesaurus__name__in=[names, *names.split()])
        if asked["group"]:
            concepts = concepts.filter(
                identifiers__kind=COLLECTION, identifiers__value=asked["group"]
            )
        if asked["parent"]:
            below = walk(self.concept(asked["parent"]), self.access, is_upwards=False)
            concepts = concepts.filter(pk__in=list(below)[1:])
        terms = Term.objects.filter(fits, concept__in=concepts.values("pk"))
        if language := asked["lang"]:
            is_variant = Q(language__istartswith=f"{language}-")
            terms = terms.filter(Q(language="") | Q(language__iexact=language) | is_variant)
        found = terms.select_related("concept__thesaurus").order_by("key", "pk")
        return found.defer("concept__statements", "concept__thesaurus__statements")

    def results(self, found: QuerySet[Term]) -> list[dict[str, Any]]:
        terms = list(found)
        if self.asked["unique"]:
            preferred = {one.concept_id: one for one in terms if one.kind == TermKind.PREFERRED}
            first = {one.concept_id: one for one in reversed(terms)} | preferred
            terms = [one for one in terms if first[one.concept_id] is one]
        names = self.named((term.concept for term in terms), self.asked["labellang"])
        return [
            named
            | {
                "type": ["skos:Concept"],
                "lang": term.language,
                "vocab": term.concept.thesaurus.name,
            }
            | (
                {}
                if term.text == named["prefLabel"]
                else {_MATCHED[TermKind(term.kind)]: term.text}
            )
            for term, named in zip(terms, names, strict=True)
        ]


class LookupRoute(SearchRoute):
    def answer(self) -> dict[str, Any]:
        """The best matches only: as written before any other, and preferred before synonyms."""
        label = self.asked["label"]
        if not label:
            raise InputError(_("Give the parameter “%s”.") % "label")
        found = self.terms(Q(key=name_key(label)))
        for better in (Q(text=label), Q(kind=TermKind.PREFERRED)):
            found = found.filter(better) if found.filter(better).exists() else found
        if not (results := self.results(found[: self.most("maxhits")])):
            raise NotFoundError(_("There is no such concept."))
        return {"result": results}
