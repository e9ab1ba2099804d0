from search.admin import subjects

__all__ = ["subjects"]
