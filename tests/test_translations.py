import re
import shutil
from collections import Counter
from pathlib import Path

import polib
import pytest
from django.core.management import call_command
from django.utils import translation

from tests.conftest import skip_unless_ci
from tests.support import store

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "dodi/locale/ko/LC_MESSAGES/django.po"
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[\d.]*[a-zA-Z%]|\{[^{}]*\}|</?\w[^<>]*>|&\w+;")
KOREAN = {"Accept-Language": "ko"}


@pytest.fixture(scope="module")
def catalogue():
    return polib.pofile(CATALOGUE)


@pytest.fixture(autouse=True)
def english_afterwards():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


def korean(entry):
    return entry.msgstr_plural[0] if entry.msgid_plural else entry.msgstr


def keys(entries):
    return {(entry.msgctxt, entry.msgid, entry.msgid_plural) for entry in entries}


def test_the_catalogue_has_the_strings_of_the_source(catalogue, tmp_path, monkeypatch, settings):
    if not shutil.which("xgettext"):
        skip_unless_ci("gettext is not installed")
    # A copy, because makemessages writes beside the files that it reads.
    for folder in ("core", "dodi", "documents", "thesaurus", "search", "templates"):
        ignore = shutil.ignore_patterns("__pycache__", "locale")
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=ignore)
    monkeypatch.chdir(tmp_path)
    settings.LOCALE_PATHS = [tmp_path / "locale"]
    call_command("makemessages", locale=["ko"], extensions=["html", "py"], verbosity=0)
    extracted = polib.pofile(tmp_path / "locale/ko/LC_MESSAGES/django.po")
    assert keys(extracted) == keys(catalogue), "run scripts/translate"


def test_every_string_is_translated(catalogue):
    assert [entry.msgid for entry in catalogue if not entry.translated()] == []


def test_placeholders_and_markup_are_kept(catalogue):
    def named(text):
        return {found for found in PLACEHOLDER.findall(text) if found.startswith("%(")}

    def others(text):
        return [found for found in PLACEHOLDER.findall(text) if not found.startswith("%(")]

    def positional(text):
        return [found for found in others(text) if found.startswith("%") and found != "%%"]

    for entry in catalogue:
        english = entry.msgid_plural or entry.msgid
        assert named(korean(entry)) == named(english), english
        assert Counter(others(korean(entry))) == Counter(others(english)), english
        assert positional(korean(entry)) == positional(english), english


def test_the_compiled_catalogue_is_current(catalogue):
    compiled = polib.mofile(CATALOGUE.with_suffix(".mo"))
    assert {entry.msgid_with_context: korean(entry) for entry in compiled} == {
        entry.msgid_with_context: korean(entry) for entry in catalogue
    }, "run scripts/translate"


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("/search/?q=skull", "결과 1건"),
        ("/documents/", "문서 1건"),
        ("/thesauri/", "아직 시소러스가 없습니다"),
        ("/admin/", "개요 프로파일"),
        ("/nowhere/", "이 주소에는 아무것도 없습니다."),
    ],
)
def test_pages_follow_the_browsers_language(admin_client, path, words):
    store("<notes><note>A made-up skull</note></notes>")
    assert words in admin_client.get(path, headers=KOREAN).text
    assert words not in admin_client.get(path).text


def test_an_api_error_follows_the_clients_language(client, db):
    response = client.get("/api/v1/documents/1/", headers=KOREAN)
    assert response.status_code == 404
    assert "해당 문서가 없습니다." in response.text
