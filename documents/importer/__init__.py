"""Import: workers read and analyse files, and one transaction per batch stores them."""

from documents.importer.report import ImportOptions, ImportReport
from documents.importer.run import apply_profile, import_paths, import_sources

__all__ = ["ImportOptions", "ImportReport", "apply_profile", "import_paths", "import_sources"]
