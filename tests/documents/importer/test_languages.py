"""The language and the encoding of an import. All texts are made up."""

import json
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from documents.importer.run import apply_profile
from documents.models import Document
from documents.profiles.profile import Profile
from search.index.audit import check_store
from tests.support import exported, find, store

pytestmark = pytest.mark.django_db

GERMAN = "Die alten Häuser stehen am Fluss und werden im Winter nicht bewohnt."


def imported(path, *options):
    call_command("import_documents", path, "--json", *options, stdout=(out := StringIO()))
    [file] = json.loads(out.getvalue())["files"]
    return file["outcome"], file["language"], file["language_basis"]


def count(query):
    return find(query)["count"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "made-up.xml"


def test_the_text_outranks_the_option_and_the_option_a_guess(path):
    path.write_text(f'<p xml:lang="fr">{GERMAN}</p>')
    assert imported(path, "--language", "nl") == ("imported", "fr", "text")
    assert imported(path, "--language", "nl")[0] == "unchanged"
    path.write_text(f"<p>{GERMAN}</p>")
    assert imported(path, "--language", "dut") == ("replaced", "nl", "option")
    path.write_text(f"<p>{GERMAN} </p>")
    assert imported(path) == ("replaced", "de", "guess")


def test_a_guess_is_reported(path):
    path.write_text("<p>The boats were late.</p>")
    call_command("import_documents", path, stdout=(out := StringIO()), stderr=out)
    assert "Guessed the language: en (1)" in out.getvalue()


def test_the_option_corrects_a_stored_document_and_outlasts_a_new_outline(path):
    path.write_text("<doc><p>Häuser</p></doc>")
    assert (imported(path), count("Haus")) == (("imported", "", ""), 0)
    assert (imported(path, "--language", "de"), count("Haus")) == (("replaced", "de", "option"), 1)
    assert imported(path, "--language", "de")[0] == imported(path)[0] == "unchanged"
    apply_profile(Document.objects.get(), Profile("plain"))
    assert (count("Haus"), check_store()) == (1, [])


def test_edits_keep_and_change_languages(admin_client):
    filler = "".join(f"<p>Kindern {'x ' * 500}</p>" for _ in range(50))
    document = store(f"<doc><p>eins</p><div>{filler}</div></doc>", language="de")

    def edit(**operation):
        url = f"/api/v1/documents/{document.pk}/edits/"
        answer = admin_client.post(url, operation, content_type="application/json")
        assert answer.status_code < 300, answer.content

    edit(operation="replace", element=2, xml="<p>Häuser</p>")
    assert (count("Haus"), count("Kind")) == (1, 50)
    edit(operation="replace", element=3, xml=f'<div xml:lang="fr">{filler}</div>')
    assert (count("Haus"), count("Kind"), check_store()) == (1, 0, [])


DC = '<dc xmlns="http://purl.org/dc/elements/1.1/"><title>{1}</title><language>{0}</language></dc>'
MODS = "<mods><abstract>{1}</abstract><language><languageTerm>{0}</languageTerm></language></mods>"
MARC = (
    f'<record><leader/><controlfield tag="008">{" " * 35}{{0}} d</controlfield>'
    '<datafield tag="245"><subfield code="a">{1}</subfield></datafield></record>'
)


@pytest.mark.parametrize(
    ("root", "record"),
    [
        *(("set", DC), ("modsCollection", MODS), ("collection", MARC)),
        *(("OAI-PMH", f"<record><header/><metadata>{it}</metadata></record>") for it in (DC, MARC)),
    ],
)
def test_each_record_has_its_own_language(root, record):
    texts = ("ger", "Häuser"), ("fre", "chevaux"), ("und", "running")
    store(f"<{root}>{''.join(record.format(*one) for one in texts)}</{root}>", language="en")
    assert [count(query) for query in ("Haus", "cheval", "run")] == [1, 1, 1]


def test_a_record_keeps_its_language_from_window_to_window(monkeypatch, small_partitions):
    monkeypatch.setattr("documents.outline.windows.STEP_BYTES", 2_000)
    notes = f"<note>Kindern {'x ' * 500}</note>" * 100
    record = f"<mods><language><languageTerm>ger</languageTerm></language>{notes}</mods>"
    store(f"<modsCollection>{record}<mods>{notes}</mods></modsCollection>", language="en")
    assert count("Kind") == 100


def test_a_single_record_gives_the_document_its_language(path):
    path.write_text(MARC.format("ger", "Häuser"))
    assert imported(path) == ("imported", "de", "profile")


def test_edits_follow_the_language_of_a_long_record(admin_client):
    notes = f"<note>Kindern {'x ' * 500}</note>" * 100
    record = f"<mods><language><languageTerm>ger</languageTerm></language>{notes}</mods>"
    document = store(f"<modsCollection>{record}</modsCollection>", language="en")
    for element, xml, counts in (
        (104, "<note>Büchern</note>", (1, 99)),
        (4, "<languageTerm>fre</languageTerm>", (0, 0)),
    ):
        edit = {"operation": "replace", "element": element, "xml": xml}
        url = f"/api/v1/documents/{document.pk}/edits/"
        assert admin_client.post(url, edit, content_type="application/json").status_code < 300
        assert (count("Buch"), count("Kind"), check_store()) == (*counts, [])


def test_the_encoding_is_for_files_that_state_none(path):
    path.write_bytes("<p>Příliš žluťoučký kůň</p>".encode("cp1250"))
    assert imported(path, "--encoding", "cp1251")[0] == "imported"
    assert imported(path, "--encoding", "windows-1250")[0] == "replaced"
    assert "žluťoučký kůň" in exported(Document.objects.get())
    assert imported(path, "--encoding", "windows-1250")[0] == "unchanged"
    for content in (
        '<?xml version="1.0" encoding="latin1"?><p>é</p>'.encode("latin1"),
        "<p>é</p>".encode(),
    ):
        path.write_bytes(content)
        imported(path, "--encoding", "cp1251")
        assert "<p>é</p>" in exported(Document.objects.get())


@pytest.mark.parametrize("option", ["--language", "--encoding"])
def test_an_unknown_name_is_refused(path, option):
    path.write_text("<p/>")
    with pytest.raises(CommandError, match="no such thing"):
        imported(path, option, "no such thing")
    assert not Document.objects.exists()


def test_an_upload_takes_both(admin_client):
    file = SimpleUploadedFile("made-up.xml", "<p>книгами</p>".encode("koi8-r"))
    given = {"file": file, "language": "rus", "encoding": "koi8-r"}
    answer = admin_client.post("/api/v1/documents/", given).json()
    assert (answer["files"][0]["language"], count("книга")) == ("ru", 1)
