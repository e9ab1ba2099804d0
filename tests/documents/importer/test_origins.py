"""A folder that is imported again."""

import shutil

import pytest

from documents.editing import edit_document
from documents.importer import ImportOptions, import_paths
from documents.models import Document, TrashItem
from search.index.audit import check_store

pytestmark = pytest.mark.django_db


@pytest.fixture
def folder(saved):
    for name in ("oak", "elm", "fir"):
        root = saved(f"<doc><p>{name}</p></doc>", f"{name}.xml").root
    return root


def outcomes(*paths, **options):
    report = import_paths(paths, ImportOptions(**options))
    return {result.name: result.outcome for result in report.files}


def test_renamed_files_keep_their_history_and_removed_ones_are_listed(folder, tmp_path):
    (other := tmp_path / "other").mkdir()
    (other / "ash.xml").write_text("<doc><p>ash</p></doc>")
    outcomes(folder, other)
    edit = edit_document(Document.objects.get(name="oak.xml"), "append", 1, "<p>acorn</p>")
    (folder / "oak.xml").rename(folder / "quercus.xml")
    (folder / "elm.xml").unlink()
    assert outcomes(folder / "fir.xml") == {"fir.xml": "unchanged"}
    found = outcomes(folder)
    assert found == {"fir.xml": "unchanged", "quercus.xml": "renamed", "elm.xml": "missing"}
    assert list(Document.objects.get(name="quercus.xml").edits.all()) == [edit]
    assert outcomes(folder, trash_missing=True)["elm.xml"] == "trashed"
    assert [document.name for document in Document.objects.all()] == [
        *("ash.xml", "fir.xml", "quercus.xml")
    ]
    assert (TrashItem.objects.get().name, check_store()) == ("elm.xml", [])


def test_a_damaged_archive_or_file_is_not_taken_for_a_removal(folder, tmp_path):
    archive = tmp_path / "trees.zip"
    shutil.make_archive(str(archive.with_suffix("")), "zip", folder)
    outcomes(archive)
    archive.write_bytes(archive.read_bytes()[:150])
    assert set(outcomes(archive, trash_missing=True).values()) == {"failed"}
    outcomes(folder)
    (folder / "oak.xml").write_text("<doc>")
    assert outcomes(folder, trash_missing=True)["oak.xml"] == "failed"
    assert Document.objects.count() == 3


def test_what_is_held_privately_is_spared(folder, tmp_path):
    outcomes(folder, collection="closed", private=True)
    (folder / "oak.xml").write_text("<doc><p>changed since</p></doc>")
    (folder / "new.xml").write_text("<doc><p>added since</p></doc>")
    assert set(outcomes(folder, spares_private=True).values()) == {"skipped"}
    (other := tmp_path / "other").mkdir()
    shutil.copy(folder / "elm.xml", other / "copy.xml")
    (other / "ash.xml").write_text("<doc><p>ash</p></doc>")
    assert outcomes(other, spares_private=True) == {"ash.xml": "imported", "copy.xml": "skipped"}
