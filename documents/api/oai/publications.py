"""What harvesters have been offered, kept level with what a visitor may see.

A record appears, changes and goes for many reasons: an import, an edit, a grant. So instead of each
of them telling, a harvest compares, and dates each difference by when it was first seen.
"""

import hashlib
import re
from collections.abc import Collection

from django.db import transaction
from django.db.models import Count, Max, QuerySet
from django.utils import timezone

from core.database import snapshot
from documents.access.mask import Rules
from documents.access.rules import Access
from documents.models import Publication, SubjectDecision

_SET_SPEC = re.compile(r"[A-Za-z0-9_.!*'()-]+")


def set_spec(key: int, name: str) -> str:
    return name if _SET_SPEC.fullmatch(name) else f"~{key}"


def publications() -> QuerySet[Publication]:
    # From the primary, since this request may just have written them.
    return Publication.objects.using("default").order_by("pk")


def refresh_publications(access: Access, keys: Collection[int] | None = None) -> None:
    """Of these documents, or of all."""
    only = {} if keys is None else {"pk__in": keys}
    with snapshot():
        known = {one.pk: one for one in publications().filter(**only)}
        is_first = not publications().exists()
        accepted = SubjectDecision.objects.filter(is_accepted=True).values_list("document")
        subjects = {
            row[0]: row for row in accepted.annotate(Count("pk"), Max("made_at")).order_by()
        }
        sights = {
            one.pk: (set_spec(one.pk, one.name), _describe(access.rules(one.pk)))
            for one in access.collections()
        }
        documents = access.documents().filter(**only).order_by()
        rows = list(documents.values_list("pk", "collection", "name", "generation", "changed_at"))
    now, changed = timezone.now().replace(microsecond=0), []
    for key, collection, name, generation, changed_at in rows:
        facts = repr((name, generation, sights[collection], subjects.get(key))).encode()
        state = hashlib.blake2b(facts, digest_size=16).hexdigest()
        if (old := known.pop(key, None)) is None or old.state != state:
            datestamp = changed_at.replace(microsecond=0) if is_first else now
            changed.append(Publication(key, sights[collection][0], state, datestamp))
    changed += [Publication(old.pk, old.set_spec, "", now) for old in known.values() if old.state]
    if changed:
        with transaction.atomic():
            Publication.objects.bulk_create(
                changed,
                batch_size=500,
                update_conflicts=True,
                unique_fields=["id"],
                update_fields=["set_spec", "state", "datestamp"],
            )


def _describe(rules: Rules) -> list[str]:
    """The same in every process, which the order of a set is not."""
    return sorted(
        repr(
            [sorted(part) if isinstance(part, frozenset) else part for part in vars(rule).values()]
        )
        for rule in rules
    )
