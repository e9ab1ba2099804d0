"""Compares a folder or an archive with the documents that came from it before."""

import hashlib
from collections.abc import Iterable
from pathlib import Path, PurePath

from django.utils.translation import gettext as _

from core.database import batches
from core.files.sources import Listing, Source, storable
from documents.importer.reanalysis import reanalyse
from documents.importer.removal import discard_document
from documents.importer.report import FileResult, ImportOptions, Outcome
from documents.models import Collection, Document
from documents.storage.transactions import writing


class Origins:
    def __init__(self, listing: Listing, options: ImportOptions) -> None:
        self._listing, self._options = listing, options
        self._documents = Document.objects.filter(collection__name=options.collection)
        if not options.sees_restricted:
            self._documents = self._documents.filter(restricted_count=0, is_restricted=False)
        origins = {path: self._origin(path) for path in set(listing.origins.values())}
        self._of_name = {name: origins[path] for name, path in listing.origins.items()}
        self._left: dict[int, tuple[str, str]] = {}
        if listing.wholes and not listing.failures:  # A damaged archive seems to lack files.
            present = {*listing.origins, *(name for name, _why in listing.skipped)}
            known = self._documents.filter(origin__in=map(self._origin, listing.wholes))
            found = known.values_list("pk", "name", "checksum")
            self._left = {key: (name, digest) for key, name, digest in found if name not in present}

    def _origin(self, path: Path) -> str:
        """It ends in a slash for a folder or an archive that was imported whole."""
        is_whole = path in self._listing.wholes
        if self._options.is_upload:  # It lies in a temporary folder.
            return storable(f"{path.name}/") if is_whole else ""
        return storable(f"{path.resolve()}/" if is_whole else str(path.absolute().parent.resolve()))

    def follow_renames(self, sources: Iterable[Source]) -> dict[str, str]:
        """Renames the documents whose bytes are in a new file. Returns the old names by the new."""
        renamed: dict[str, str] = {}
        waiting = {checksum: key for key, (_name, checksum) in self._left.items()}
        if not waiting or not self._options.may_replace:
            return renamed
        every = Document.objects.filter(collection__name=self._options.collection)
        taken = set(every.values_list("name", flat=True))
        for source in sources:
            if source.name not in taken and (key := waiting.pop(checksum_of(source), None)):
                with writing():
                    document = self._documents.filter(pk=key).first()
                    if document and not every.filter(name=source.name).exists():
                        self._documents.filter(pk=key).update(name=source.name)
                        reanalyse(document)  # Its name may be its title.
                        renamed[source.name] = self._left.pop(key)[0]
        return renamed

    def remember(self, results: Iterable[FileResult]) -> None:
        keys: dict[str, list[int]] = {}
        for result in results:
            if result.document and (origin := self._of_name.get(result.name)):
                keys.setdefault(origin, []).append(result.document)
        with writing():
            for origin, all_of_it in keys.items():
                for some in batches(all_of_it):
                    others = Document.objects.exclude(origin__in=[origin, f"{origin}/"])
                    others.filter(pk__in=some).update(origin=origin)

    def settle_missing(self) -> list[FileResult]:
        """Lists the documents whose files are gone, and moves them to the trash if asked."""
        outcome = Outcome.MISSING
        detail = _("Its file is gone. The option “trash-missing” moves it to the trash.")
        if self._options.trash_missing:
            outcome, detail = Outcome.TRASHED, _("Its file is gone.")
            for some in batches(self._left):
                for document in self._documents.filter(pk__in=some):
                    discard_document(document, self._options.author)
        return [FileResult(name, outcome, detail=detail) for name, _sum in self._left.values()]

    def held_privately(self, sources: Iterable[Source]) -> list[FileResult]:
        """The files whose bytes, place or folder a private collection has imported."""
        if Collection.objects.filter(name=self._options.collection, is_public=False).exists():
            return []
        private = Document.objects.filter(collection__is_public=False).order_by()
        by_checksum, by_place = {}, {}
        for home, origin, name, checksum in private.values_list(
            "collection__name", "origin", "name", "checksum"
        ):
            by_checksum[checksum] = home
            if origin:
                by_place[PurePath(origin) if origin.endswith("/") else PurePath(origin, name)] = (
                    home
                )
        detail = _("the private collection “%s” holds it. To publish it, name a --collection.")
        found = []
        for source in sources if by_checksum else ():
            path = PurePath(self._of_name.get(source.name, ""), source.name)
            homes = filter(None, map(by_place.get, [path, *path.parents]))
            if home := next(homes, "") or by_checksum.get(checksum_of(source), ""):
                found.append(FileResult(source.name, Outcome.SKIPPED, detail=detail % home))
        return found


def checksum_of(source: Source) -> str:
    try:
        with source.path.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
    except OSError:
        return "unreadable"  # The import reports it.
