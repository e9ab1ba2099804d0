import bz2
import gzip
import io
import lzma
import os
import pickle
import random
import tarfile
import unicodedata
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core import limits
from core.errors import InputError, LimitError
from core.files.sources import find_sources, open_source, saved_uploads
from documents.parsers.reader import XmlReader

XML = b"<a>text</a>"


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files, compression=""):
    """A text in place of bytes makes a link to it."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=f"w:{compression}") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            if isinstance(content, str):
                entry.type, entry.linkname = tarfile.SYMTYPE, content
                archive.addfile(entry)
            else:
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def listed(*paths):
    with find_sources(paths) as listing:
        return [source.name for source in listing.sources], listing


def test_xml_is_told_by_content(saved):
    documents = {
        "a.xml": "not XML, but it must fail with its cause",
        "b/page.xml.ko": '<?xml version="1.0" encoding="euc-kr"?><법/>'.encode("euc-kr"),
        "b/topic.dita": "<!-- c --><!DOCTYPE topic><topic/>".encode("utf-16"),
        "page.html": "<html><br/></html>",
        "plain": "<법령>\n</법령>",
    }
    others = {
        ".hidden.xml": XML,
        "README.md": "<p align=center>Logo</p>",
        "__MACOSX/a.xml": XML,
        "a.dtd": '<?xml version="1.0"?><!ELEMENT a ANY>',
        "characters": '<!-- c --><!ENTITY a "b">',
        "empty": "",
        "image.png": b"\x89PNG\r\n\x1a\n\0\0",
        "image.svg": "<svg/>",
        "index.html": "<!doctype html><html><br></html>",
        "letter.docx": zipped({"word/document.xml": XML}),
    }
    for name, content in (documents | others).items():
        root = saved(content, name).root
    names, listing = listed(root)
    assert names == list(documents)
    assert [name for name, _reason in listing.skipped] == [name.split("/")[0] for name in others]
    assert listed(root / "image.png")[0] == ["image.png"]
    assert pickle.loads(pickle.dumps(listing.sources)) == listing.sources


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: tarred(files, "xz")])
def test_archives(saved, pack):
    book = b'<!DOCTYPE a SYSTEM "../a.dtd"><a>&e;</a>'
    files = {
        "./texts/a.xml": book,
        "a.dtd": b'<!ENTITY e "text">',
        "in.zip": zipped({"b.xml": XML}),
    }
    archive = saved(pack(files), "packed")
    with find_sources([archive.path]) as listing:
        assert [source.name for source in listing.sources] == ["in.zip/b.xml", "texts/a.xml"]
        assert [XmlReader(source).read().text for source in listing.sources] == ["text", "text"]
    assert not listing.sources[0].root.exists()
    assert listed(archive.root)[0] == ["packed/in.zip/b.xml", "packed/texts/a.xml"]


@pytest.mark.parametrize(("module", "ending"), [(gzip, "gz"), (lzma, "xz"), (bz2, "bz2")])
def test_a_compressed_file_finds_its_dtd(saved, module, ending):
    saved('<!ENTITY e "text">', "in/a.dtd")
    packed = saved(module.compress(b'<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>'), f"in/a.xml.{ending}")
    with open_source(packed.path) as source:
        assert (source.name, XmlReader(source).read().text) == ("a.xml", "text")
    with find_sources([packed.root]) as listing:
        (source,) = listing.sources
        assert (source.name, XmlReader(source).read().text) == ("in/a.xml", "text")


def test_members_and_links_stay_inside(saved, tmp_path):
    outside = tmp_path / "outside.xml"
    outside.write_bytes(XML)
    files = {"../up.xml": XML, "a\\..\\..\\up.xml": XML, "link.xml": str(outside), "/top.xml": XML}
    archive = saved(tarred(files), "a.tar")
    names, listing = listed(archive.path)
    assert names == ["top.xml"] and len(listing.failures) == 2 and len(listing.skipped) == 1

    folder = saved(XML, "folder/a.xml").path.parent
    for name, target in {"in.xml": folder / "a.xml", "out.xml": outside, "loop": folder}.items():
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "pipe.xml")
    names, listing = listed(folder)
    assert names == ["a.xml", "in.xml"] and len(listing.skipped) == 3


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: tarred(files, "gz")])
def test_a_cut_or_damaged_archive_is_a_failure(saved, pack):
    chance = random.Random(1)
    whole = pack({f"{number}.xml": chance.randbytes(512) for number in range(10)})
    for length in (600, 1024, 2100, 4096):
        names, listing = listed(saved(whole[:length], "cut").path)
        assert not names and "cut short" in str(listing.failures[0])
    for _attempt in range(60):
        damaged = bytearray(whole)
        damaged[chance.randrange(-700, 100)] = chance.randrange(256)
        names, listing = listed(saved(damaged, "damaged").path)
        assert names or listing.failures


def test_names_are_storable(saved):
    korean = zipped({"AAAA.xml": XML}).replace(b"AAAA", "형법".encode("cp949"))
    assert listed(saved(korean, "a.zip").path)[0] == ["형법.xml"]
    long = "/".join(["폴더" * 30] * 10)
    files = {unicodedata.normalize("NFD", "민법.xml"): XML, "caf\udce9\n.xml": XML}
    files |= {f"{long}/1/{long}.xml": XML, f"{long}/2/{long}.xml": XML}
    names, _listing = listed(saved(tarred(files), "a.tar").path)
    assert {"민법.xml", "café\ufffd.xml"} < set(names)
    assert len(set(names)) == 4 and max(map(len, names)) <= 500


def test_two_files_never_share_a_name(saved):
    contents = {"one": XML, "same": XML, "other": b"<b/>"}
    names, listing = listed(*(saved(xml, f"{name}/a.xml").path for name, xml in contents.items()))
    assert names == ["a.xml"] and len(listing.skipped) == 1
    assert "same name" in listing.failures[0].cause


@pytest.mark.parametrize(
    ("limit", "value"),
    [("ARCHIVE_MEMBERS", 2), ("ARCHIVE_BYTES", 20), ("FILE_BYTES", 5), ("ARCHIVE_NESTING", 1)],
)
def test_limits(saved, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    names, listing = listed(saved(zipped({"b.zip": zipped({"a.xml": XML, "b.xml": XML})})).path)
    assert not names and isinstance(listing.failures[0], LimitError)


def test_what_is_missing_is_named(tmp_path):
    assert "absent.xml" in str(listed(tmp_path / "absent.xml")[1].failures[0])
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match=path.name), open_source(path):
            pass


def test_uploads_share_one_folder():
    uploads = [SimpleUploadedFile(name, XML) for name in ("..\\..\\a.xml", "가" * 200 + ".xml")]
    with saved_uploads(uploads) as paths:
        assert paths[0].name == "a.xml" and paths[1].suffix == ".xml"
        assert paths[0].parent == paths[1].parent and paths[1].read_bytes() == XML
    assert not paths[0].parent.exists()
    with pytest.raises(InputError, match="Two"), saved_uploads([uploads[0], uploads[0]]):
        pass
