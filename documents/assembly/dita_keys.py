"""The keys that DITA maps define, and which topics each map's keys hold for."""

from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from core import limits
from core.errors import InputError
from core.files.sources import Source
from documents.assembly.files import Element, Files

MAP_ENDINGS = (".ditamap", ".bookmap")


class Key(NamedTuple):
    definition: Element
    map: Path


Keys = dict[str, Key]


class KeySpaces:
    def __init__(self, sources: list[Source], repair: bool) -> None:
        self._by_file: dict[Path, Keys] = {}
        # For files that no map names. By the folder of the import, which a key never leaves.
        self._by_root: dict[Path, Keys] = {}
        spaces = []
        for source in sources:
            if source.name.lower().endswith(MAP_ENDINGS):
                with suppress(InputError):  # The map's own import reports it.
                    spaces.append((source.root, *_read_map(Files(source, repair))))
        # A map reaches more files than any that it includes, and so comes before them.
        for root, keys, reached in sorted(spaces, key=lambda space: -len(space[2])):
            self._by_root[root] = keys | self._by_root.get(root, {})
            for path in reached:
                self._by_file.setdefault(path, keys)

    def of(self, source: Source, path: Path) -> Keys:
        return self._by_file.get(path, self._by_root.get(source.root, {}))


def _read_map(files: Files) -> tuple[Keys, set[Path]]:
    """The first definition wins, and a map comes before those that it includes."""
    keys: Keys = {}
    reached, waiting = {files.home}, deque([files.home])
    while waiting:
        path = waiting.popleft()
        for element in files.tree(path).iter(etree.Element):
            for name in element.get("keys", "").split():
                keys.setdefault(name, Key(element, path))
            with suppress(InputError):
                target = files.locate(element.get("href", "").partition("#")[0], path)
                if target not in reached and target.suffix.lower() in MAP_ENDINGS:
                    files.tree(target)
                    waiting.append(target)
                reached.add(target)
    return {name: _followed(key, keys) for name, key in keys.items()}, reached


def _followed(key: Key, keys: Keys) -> Key:
    """A key may only be another name for a second one."""
    for _step in range(limits.ASSEMBLY_NESTING):
        if len(key.definition) or (other := key.definition.get("keyref")) not in keys:
            break
        key = keys[other]
    return key
