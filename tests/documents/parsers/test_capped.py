"""Hostile and very large files, read by a process with little memory and time."""

import bz2
import subprocess
import sys

import pytest

pytest.importorskip("resource")

READER = """
import resource, sys
from pathlib import Path
from django.conf import settings
settings.configure(USE_I18N=False)
from core.errors import InputError
from core.files.sources import open_source
from documents.parsers.reader import XmlReader

resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (int(sys.argv[2]),) * 2)
try:
    with open_source(Path(sys.argv[1])) as source:
        count = 0
        for root, finished in XmlReader(source).grow(4 << 20):
            count += len(root) - 1
            del root[:-1]
        print(count + 1)
except InputError as error:
    print(type(error).__name__)
"""


def read_capped(path, seconds=10):
    command = [sys.executable, "-c", READER, str(path), str(seconds)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def multiplying(first, sign="&", kind=""):
    levels = (f'<!ENTITY {kind}e{n + 1} "{f"{sign}e{n};" * 10}">' for n in range(12))
    return f'<!ENTITY {kind}e0 "{first}">{"".join(levels)}'


@pytest.mark.parametrize(
    ("dtd", "body"),
    [
        (multiplying("ha"), "&e12;"),
        (multiplying("ha"), '<b c="&e12;"/>'),
        (multiplying("<b/>"), "&e12;"),
        (multiplying("ha", "%", "% "), "&eacute;"),
        (f'<!ENTITY e "{"x" * 100_000}">', "&e;" * 100_000),
        ('<!ENTITY e "&f;"><!ENTITY f "&e;">', "&e;"),
        ('<!ENTITY % self SYSTEM "a.dtd">%self;', "&eacute;"),
    ],
    ids=["text", "attribute", "elements", "parameters", "wide", "loop", "file loop"],
)
def test_entity_expansion_is_refused(saved, dtd, body):
    saved(dtd, "a.dtd")
    assert read_capped(saved(f'<!DOCTYPE a SYSTEM "a.dtd"><a>{body}</a>').path) == "LimitError"


def test_a_compression_bomb_is_refused(saved):
    packed = bz2.compress(bytes(20 << 20))
    assert read_capped(saved(packed * 50, "a.xml.bz2").path) == "LimitError"


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "euc-kr"])
def test_a_million_records_pass_in_bounded_memory(tmp_path, encoding):
    path = tmp_path / "large.xml"
    with path.open("w", encoding=encoding) as file:
        file.write(f'<?xml version="1.0" encoding="{encoding}"?><records>')
        text = "천식 &eacute; " + "made-up words " * 33
        file.writelines(f'<r xml:id="r{n}"><t>{text}</t></r>\n' for n in range(1_000_000))
        file.write("</records>")
    try:
        assert read_capped(path, seconds=120) == "1000000"
    finally:
        path.unlink()
