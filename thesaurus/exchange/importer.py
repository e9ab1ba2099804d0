"""Imports a thesaurus file, or a new edition of one: all of it or nothing."""

import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from core.database import refresh_statistics
from core.errors import ForbiddenError, InputError
from documents.storage.transactions import writing
from thesaurus.concepts.visibility import visible_thesauri
from thesaurus.curation.journal import access_of, new_change
from thesaurus.curation.rules import clean_language
from thesaurus.curation.thesauri import NAME_LENGTH
from thesaurus.exchange.memory import without_full_collections
from thesaurus.exchange.merge import Changes, Merge
from thesaurus.formats.reader import Options, read_thesaurus
from thesaurus.formats.registry import FORMATS, IMPORT_FORMATS
from thesaurus.formats.vocabulary import EXAMPLES_SHOWN, Vocabulary, Warnings, term_text
from thesaurus.models import Action, Concept, Note, Relation, Term, Thesaurus
from thesaurus.models.vocabulary import URI_LENGTH

_KNOWN = [ending for format in FORMATS for ending in format.endings]
_PACKED = [".gz", ".xz", ".bz2", ".zip", ".tar", ".tgz"]
_ENDINGS = re.compile(f"(?<=.)({'|'.join(map(re.escape, {*_KNOWN, *_PACKED}))})+$", re.IGNORECASE)


@dataclass
class Report:
    """`concepts`, `terms` and `relations` count what the file holds."""

    name: str
    format: str
    thesaurus: Thesaurus | None  # None after the dry run of a first import.
    dry_run: bool
    is_new: bool
    concepts: int
    terms: int
    relations: int  # Broader pairs and related pairs, each once.
    changes: Changes
    problems: Warnings

    @property
    def warnings(self) -> list[str]:
        return self.problems.lines()

    def to_json(self, all_warnings: bool = False) -> dict[str, Any]:
        counts = ("name", "format", "dry_run", "is_new", "concepts", "terms", "relations")
        return {
            "id": self.thesaurus.pk if self.thesaurus else None,
            **{name: getattr(self, name) for name in counts},
            **asdict(self.changes),
            "warnings": self.problems.lines(None if all_warnings else EXAMPLES_SHOWN),
        }


@without_full_collections()
def import_thesaurus(
    path: Path | str,
    *,
    name: str | None = None,
    dry_run: bool = False,
    repair: bool = False,
    encoding: str | None = None,
    language: str = "",
    format: str | None = None,
    user: User | None = None,
) -> Report:
    """A thesaurus of that name (by default the file's) gets the file as its new edition."""
    path = Path(path)
    name = term_text(name or "")
    if len(name) > NAME_LENGTH:
        raise InputError(_("A name can have at most %d characters.") % NAME_LENGTH)
    if format and format not in IMPORT_FORMATS:
        raise InputError(_("The format must be one of: %s.") % ", ".join(IMPORT_FORMATS))
    options = Options(format or None, repair, encoding or None, clean_language(language))
    found, edition = read_thesaurus(path, options)
    format = found.name
    for uri in [edition.uri, *edition.concepts]:
        if len(uri) > URI_LENGTH:
            cause = _("The URI %(start)s… is longer than %(limit)d characters.")
            raise InputError(cause % {"start": uri[:60], "limit": URI_LENGTH}, path.name)

    # A dry run does the same work and takes it back, so that it reports exactly the same.
    with transaction.atomic():
        with writing():
            name = name or _name_after_file(path, edition)
            thesaurus, is_new = _describe(name, format, edition, user)
            changes = Merge(thesaurus, edition, keeps_statements=format == "table").run()
            action = Action.IMPORT if is_new else Action.NEW_EDITION
            new_change(user, action, thesaurus=thesaurus, label=name).save()
        transaction.set_rollback(dry_run)
    refresh_statistics(Concept, Term, Note, Relation)

    entries = edition.concepts.values()
    return Report(
        name=name,
        format=format,
        thesaurus=None if dry_run and is_new else thesaurus,
        dry_run=dry_run,
        is_new=is_new,
        concepts=len(entries),
        terms=sum(len(entry.terms) for entry in entries),
        relations=sum(2 * len(entry.broader) + len(entry.related) for entry in entries) // 2,
        changes=changes,
        problems=edition.warnings,
    )


def _name_after_file(path: Path, edition: Vocabulary) -> str:
    """Never that of an unrelated thesaurus, whose concepts the file would replace."""
    whole = term_text(path.absolute().name) or "thesaurus"
    for name in _ENDINGS.sub("", whole)[:NAME_LENGTH], whole[:NAME_LENGTH]:
        uris = set(Concept.objects.filter(thesaurus__name=name).values_list("uri", flat=True))
        if not uris or not uris.isdisjoint(edition.concepts):
            return name
    cause = _(
        "The thesaurus “%s” shares no concept with this file. Give a new name, or give that name "
        "to replace it."
    )
    raise InputError(cause % name, path.name)


def _describe(
    name: str, format: str, edition: Vocabulary, user: User | None
) -> tuple[Thesaurus, bool]:
    defaults = {"expands_by_default": IMPORT_FORMATS[format].expands_by_default}
    thesaurus, is_new = Thesaurus.objects.get_or_create(name=name, defaults=defaults)
    if not visible_thesauri(access_of(user)).filter(pk=thesaurus.pk).exists():
        raise ForbiddenError(_("That name is taken. Choose another."))
    thesaurus.title = thesaurus.title or edition.title
    thesaurus.uri = edition.uri or thesaurus.uri
    if format != "table":
        thesaurus.statements = edition.statements
    thesaurus.save()
    return thesaurus, is_new
