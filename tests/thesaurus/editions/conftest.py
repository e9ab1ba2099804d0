"""Every sample in this folder's tests is made up."""

from tests.thesaurus.formats.conftest import load, write  # noqa: F401
