"""Finds the file that a reference names, among the files of an import."""

import os
import unicodedata
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from core.files.detection import IMAGE_SUFFIXES
from documents.access.references import WEB_ADDRESS

# A file that is named alone may lie in a folder of any size, which is not searched to its end.
_MOST_ENTRIES = 20_000


def looks_like_image(reference: str) -> bool:
    return reference.lower().endswith(IMAGE_SUFFIXES) and not WEB_ADDRESS.match(reference)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class ImageFiles:
    """The images inside one folder of an import. Nothing outside it is ever found."""

    def __init__(self, root: Path) -> None:
        self._root = root.resolve()
        self._listings: dict[Path, dict[str, Path]] = {}
        self.may_have_any = self._may_have_any()

    def _may_have_any(self) -> bool:
        seen = 0
        for _folder, folders, files in os.walk(self._root):
            seen += len(folders) + len(files)
            if seen > _MOST_ENTRIES or any(map(looks_like_image, files)):
                return True
        return False

    def find(self, reference: str, folder: Path) -> Path | None:
        """Publishers leave out the suffix or name their master's, and uploads lose folders."""
        if WEB_ADDRESS.match(reference) or len(reference) > 1000:
            return None
        for written in dict.fromkeys([reference, unquote(reference)]):
            path = PurePosixPath(written.replace("\\", "/").replace("\0", ""))
            stem = path.stem if looks_like_image(path.name) else path.name
            for place in dict.fromkeys([folder / path.parent, folder]):
                listing = self._listing(place)
                names = [path.name, *(stem + suffix for suffix in IMAGE_SUFFIXES)]
                for name in [*names, *map(_folded, names)] if listing else ():
                    if name in listing:
                        return listing[name]
        return None

    def _listing(self, folder: Path) -> dict[str, Path]:
        if folder not in self._listings:
            try:
                files = sorted(folder.resolve().iterdir()) if self._holds(folder) else []
                images = [
                    file
                    for file in files
                    if looks_like_image(file.name) and self._holds(file) and file.is_file()
                ]
            except (OSError, RuntimeError):
                images = []
            self._listings[folder] = {
                name(file.name): file for name in (_folded, str) for file in images
            }
        return self._listings[folder]

    def _holds(self, path: Path) -> bool:
        real = path.resolve()
        return real.is_relative_to(self._root) and not any(
            part.startswith(".") for part in real.relative_to(self._root).parts
        )
