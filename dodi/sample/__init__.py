"""A small made-up store for a first run. Nothing in it is medical advice."""

from pathlib import Path

from documents.importer import ImportOptions, import_paths
from documents.models import Document, Site
from search.views.welcome import SAMPLE_COLLECTION
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Thesaurus

FOLDER = Path(__file__).parent


def is_store_empty() -> bool:
    """And not because its keeper has removed the sample."""
    if Site.current().is_sample_removed:
        return False
    return not Document.objects.exists() and not Thesaurus.objects.exists()


def load_sample() -> None:
    import_thesaurus(FOLDER / "thesaurus.ttl", name="sample")
    import_paths([FOLDER / "documents"], ImportOptions(collection=SAMPLE_COLLECTION))
