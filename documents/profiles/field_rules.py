"""What a profile says about fields: where a creator, a date or a subject is found."""

import re
from dataclasses import dataclass
from typing import Any, Self

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.profiles.expressions import check_pattern, check_xpath

# Facets that every search has, and that a field would hide.
_TAKEN = ("collection", "document", "level", "level_name", "tag")


@dataclass(frozen=True)
class FieldRule:
    """Each thing selected gives a value to the outline node that it lies in."""

    name: str
    select: str  # An XPath from the root element, to elements or attributes.
    # Patterns, from the selected element. The first whose XPaths all find text is used.
    value: tuple[str, ...] = ("{.}",)
    fallback: bool = False  # Only for a node to which the name's earlier rules give nothing.
    split: str = ""  # What stands between several values in one text.

    @classmethod
    def from_json(cls, data: Any) -> Self:
        value = data.get("value", cls.value) if isinstance(data, dict) else ()
        rule = cls(**data | {"value": (value,) if isinstance(value, str) else tuple(value)})
        if not all(isinstance(text, str) for text in (rule.name, rule.select, rule.split, *value)):
            raise TypeError(data)
        return rule

    def check(self) -> None:
        if not re.fullmatch(r"\w[\w-]{0,39}", self.name) or self.name in _TAKEN:
            cause = _("“%(name)s” cannot name a field. Use one word, and none of: %(taken)s.")
            raise InputError(cause % {"name": self.name, "taken": ", ".join(_TAKEN)})
        if not isinstance(check_xpath(self.select), list):
            raise InputError(_("“%s” must select an element, an attribute or text.") % self.select)
        for pattern in self.value:
            check_pattern(pattern)
