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
from documents.access.rules import Access
from documents.storage.transactions import writing
from thesaurus.concepts.visibility import visible_thesauri
from thesaurus.curation.differences import Difference, summary, visible_differences
from thesaurus.curation.journal import access_of, new_change
from thesaurus.curation.rules import clean_language
from thesaurus.curation.thesauri import NAME_LENGTH
from thesaurus.editions.baseline import last_edition, read_baseline, save_edition
from thesaurus.editions.edits import apply_edits
from thesaurus.editions.record import save_patch
from thesaurus.editions.reviser import Reviser
from thesaurus.exchange.memory import without_full_collections
from thesaurus.exchange.merge import Merge
from thesaurus.formats.format import Format
from thesaurus.formats.reader import Options, read_thesaurus
from thesaurus.formats.registry import FORMATS, IMPORT_FORMATS
from thesaurus.formats.table_guesses import LAYOUTS
from thesaurus.formats.vocabulary import EXAMPLES_SHOWN, Vocabulary, Warnings, term_text
from thesaurus.models import Action, Change, Concept, Identifier, Note, Relation, Term, Thesaurus
from thesaurus.models.vocabulary import URI_LENGTH

_KNOWN = [ending for format in FORMATS for ending in format.endings]
_PACKED = [".gz", ".xz", ".bz2", ".zip", ".tar", ".tgz"]
_ENDINGS = re.compile(f"(?<=.)({'|'.join(map(re.escape, {*_KNOWN, *_PACKED}))})+$", re.IGNORECASE)


@dataclass
class Changes:
    """Numbers of concepts."""

    added: int = 0
    changed: int = 0
    removed: int = 0
    deprecated: int = 0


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
    conflicts: int
    differences: list[Difference]  # A first import has none.
    change: Change | None  # What to undo. None after a dry run.

    @property
    def warnings(self) -> list[str]:
        return self.problems.lines()

    @property
    def summary(self) -> str:
        return summary(asdict(self.changes) | {"conflicts": self.conflicts})

    def to_json(self, all_warnings: bool = False) -> dict[str, Any]:
        counts = ("name", "format", "dry_run", "is_new", "concepts", "terms", "relations")
        return {
            "id": self.thesaurus.pk if self.thesaurus else None,
            **{name: getattr(self, name) for name in counts},
            **asdict(self.changes),
            "conflicts": self.conflicts,
            "change": self.change.pk if self.change else None,
            "changes": [difference.to_json() for difference in self.differences],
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
    layout: str | None = None,
    as_edits: bool = False,
    discard_local: bool = False,
    stores_only_new: bool = False,
    user: User | None = None,
) -> Report:
    """A thesaurus of that name (by default the file's) gets the file as its new edition.

    With `stores_only_new`, anything but a first import is a dry run.
    """
    if as_edits and discard_local:
        raise InputError(_("A file of edits is no edition, so it cannot discard local work."))
    path = Path(path)
    name = term_text(name or "")
    if len(name) > NAME_LENGTH:
        raise InputError(_("A name can have at most %d characters.") % NAME_LENGTH)
    if format and format not in IMPORT_FORMATS:
        raise InputError(_("The format must be one of: %s.") % ", ".join(IMPORT_FORMATS))
    if layout and layout not in LAYOUTS:
        raise InputError(_("The layout must be one of: %s.") % ", ".join(LAYOUTS))
    options = Options(
        format or None, repair, encoding or None, clean_language(language), layout or None
    )
    found, edition = read_thesaurus(path, options)
    format = found.name
    for uri in [edition.uri, *edition.concepts]:
        if len(uri) > URI_LENGTH:
            cause = _("The URI %(start)s… is longer than %(limit)d characters.")
            raise InputError(cause % {"start": uri[:60], "limit": URI_LENGTH}, path.name)

    # A dry run does the same work and takes it back, so that it reports exactly the same.
    with transaction.atomic():
        with writing():
            name = name or _name_after_file(path, edition, as_edits)
            thesaurus, is_new = _find_thesaurus(name, found, user, must_exist=as_edits)
            reviser = Reviser(thesaurus, is_first=is_new)
            action = Action.FILE_OF_EDITS if as_edits else Action.NEW_EDITION
            change = new_change(user, Action.IMPORT if is_new else action, thesaurus=thesaurus)
            change.label = name
            differences = _store(reviser, edition, change, access_of(user), discard_local)
            differences = visible_differences(differences, access_of(user))
        dry_run = dry_run or (stores_only_new and not is_new)
        transaction.set_rollback(dry_run)
    refresh_statistics(Concept, Term, Note, Relation, Identifier)

    counts = reviser.comparison.counts() | ({"added": len(edition.concepts)} if is_new else {})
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
        conflicts=counts.pop("conflicts"),
        changes=Changes(**counts),
        differences=differences,
        change=None if dry_run else change,
        problems=edition.warnings,
    )


def _store(
    reviser: Reviser, edition: Vocabulary, change: Change, access: Access, discard_local: bool
) -> list[Difference]:
    thesaurus, is_first = reviser.thesaurus, change.action == Action.IMPORT
    last = None if is_first else last_edition(thesaurus)
    if change.action == Action.FILE_OF_EDITS:
        apply_edits(reviser, edition, access)
        return save_patch(reviser, change)
    before = thesaurus.title, thesaurus.uri, thesaurus.statements
    statements = [list(statement) for statement in edition.statements]
    if edition.covers is not None:  # A table cannot hold RDF, so it has not withdrawn any.
        statements = before[2] + [each for each in statements if each not in before[2]]
    after = thesaurus.title or edition.title, edition.uri or thesaurus.uri, statements
    if after != before:
        reviser.patcher.change("thesaurus", [(thesaurus.pk, before, after)])
        thesaurus.title, thesaurus.uri, thesaurus.statements = after
    baseline = Merge(reviser, edition, read_baseline(last) if last else {}, discard_local).run(
        access
    )
    change.save()
    save_edition(thesaurus, baseline, change, last)
    return [] if is_first else save_patch(reviser, change)


def _name_after_file(path: Path, edition: Vocabulary, as_edits: bool) -> str:
    """Never that of an unrelated thesaurus, whose concepts the file would replace."""
    whole = term_text(path.absolute().name) or "thesaurus"
    for name in _ENDINGS.sub("", whole)[:NAME_LENGTH], whole[:NAME_LENGTH]:
        uris = set(Concept.objects.filter(thesaurus__name=name).values_list("uri", flat=True))
        if as_edits or not uris or not uris.isdisjoint(edition.concepts):
            return name
    cause = _(
        "The thesaurus “%s” shares no concept with this file. Give a new name, or give that name "
        "to replace it."
    )
    raise InputError(cause % name, path.name)


def _find_thesaurus(
    name: str, format: Format, user: User | None, must_exist: bool
) -> tuple[Thesaurus, bool]:
    visible = visible_thesauri(access_of(user))
    if must_exist and not visible.filter(name=name).exists():
        raise InputError(
            _("No thesaurus is named “%s”. Name the one that the edits are for.") % name
        )
    defaults = {"expands_by_default": format.expands_by_default}
    thesaurus, is_new = Thesaurus.objects.get_or_create(name=name, defaults=defaults)
    if not visible.filter(pk=thesaurus.pk).exists():
        raise ForbiddenError(_("That name is taken. Choose another."))
    return thesaurus, is_new
