from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "search"

    def ready(self) -> None:
        from documents.storage.indexer import register_indexer
        from search.index.writer import SegmentIndexer

        register_indexer(SegmentIndexer())
