from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "search"

    def ready(self) -> None:
        from documents.access.matches import register_finder
        from documents.storage.indexer import register_indexer
        from documents.trash.service import forgetters
        from search.index.writer import SegmentIndexer
        from search.subjects.purging import forget_models

        register_indexer(SegmentIndexer())
        register_finder("search.keywords.inside.find_inside")
        forgetters.append(forget_models)
