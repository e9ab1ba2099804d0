"""Keeps lxml from fetching what stored XML names."""

from typing import Any

from lxml import etree


class NothingOutside(etree.Resolver):
    """The stored XML has its entities resolved, so its DTD is never needed."""

    def resolve(self, url: str, public_id: str, context: Any) -> Any:
        return self.resolve_string("", context)
