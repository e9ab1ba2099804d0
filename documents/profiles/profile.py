"""A profile says, as data, what one kind of XML has for a title and an outline."""

import re
from dataclasses import asdict, dataclass, fields, replace
from functools import cache
from typing import Any, Self

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.profiles.anchors import USUAL_ANCHORS, check_anchor_name
from documents.profiles.expressions import check_pattern, check_xpath
from documents.profiles.field_rules import FieldRule
from documents.profiles.kinds import check_kind_pattern
from documents.profiles.restrictions import check_restriction
from documents.profiles.shipped_files import shipped_definitions
from documents.text.roles import Roles

FORMAT = 1


@dataclass(frozen=True)
class Rule:
    """Makes outline nodes of some elements. The first rule that fits an element applies."""

    elements: tuple[str, ...]  # Local names, in which `*`, `?` and `[0-9]` are wildcards.
    condition: str = ""  # An XPath that must hold for the element.
    # Patterns such as `{label} {title}`. The first whose XPaths all find text is used.
    label: tuple[str, ...] = ()
    code: tuple[str, ...] = ()
    rank: str = ""  # An XPath that gives `NodeMark.rank`.
    kind: tuple[str, ...] | None = None  # Patterns for its level's name, such as `{@level}`.


@dataclass(frozen=True)
class Profile:
    name: str
    recognise: str = ""  # An XPath that holds for the root element; empty for no document.
    title: tuple[str, ...] = ()  # Patterns, as for a label.
    rules: tuple[Rule, ...] = ()
    aligned: bool = False
    level_names: tuple[str, ...] = ()
    stylesheet: str = "generic"
    reads_records: bool = False  # Whether `nid`, `etid` and `dummy_id` attributes are EI fields.
    trim: str = ""  # Characters to drop from the end of labels, such as a catalogue's punctuation.
    root_kind: tuple[str, ...] | None = None  # Patterns, as for a rule's kind.
    kinds: tuple[str, ...] | None = None  # Their order. Without it, that of `level_names`.
    restricted: str | None = None  # An XPath test for elements that are not public.
    anchors: tuple[str, ...] | None = None  # Attributes that give an element a lasting id.
    roles: Roles | None = None  # What elements are to the text around them.
    fields: tuple[FieldRule, ...] | None = None
    cite_as: str | None = None  # A type of the Citation Style Language, such as `manuscript`.
    language: tuple[str, ...] | None = None  # Patterns for the code of the text's language.
    node_language: tuple[str, ...] | None = None  # XPaths for that of each outline node.
    # For the reader. All names are local ones.
    images: tuple[str, ...] | None = None  # Attributes that may name an image's file.
    facsimiles: tuple[str, ...] | None = None  # Attributes that give the image of a page.
    inherited: tuple[str, ...] | None = None  # Elements that also hold for the nodes below.
    parts_per_page: int | None = None  # Outline nodes on a page, if they are rows of a list.

    @property
    def anchor_names(self) -> tuple[str, ...]:
        return USUAL_ANCHORS if self.anchors is None else self.anchors

    def to_json(self) -> dict[str, Any]:
        rules = [_with_lists(asdict(rule)) for rule in self.rules]
        data = {"format": FORMAT, **_with_lists(asdict(self)), "rules": rules}
        if self.fields is not None:
            data["fields"] = [_with_lists(asdict(rule)) for rule in self.fields]
        if self.roles is not None:
            data["roles"] = self.roles.to_json()
        return data

    @classmethod
    def from_json(cls, data: Any) -> Self:
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise InputError(_("This version of Dodi reads profiles of format %d.") % FORMAT)
        try:
            rules = tuple(Rule(**_arguments(Rule, rule)) for rule in data.get("rules", ()))
            if data.get("fields") is not None:
                data = data | {"fields": list(map(FieldRule.from_json, data["fields"]))}
            if data.get("roles") is not None:
                data = data | {"roles": Roles.from_json(data["roles"])}
            return replace(cls(**_arguments(cls, data)), rules=rules)
        except TypeError as error:
            raise InputError(_("The profile is damaged: %s") % error) from None

    def check(self) -> None:
        """Raises InputError for the first expression that is not valid."""
        expressions, patterns = [self.recognise], [*self.title, *(self.language or ())]
        expressions += self.node_language or ()
        for rule in self.rules:
            check_element_names(rule.elements)
            expressions += [rule.condition, rule.rank]
            patterns += [*rule.label, *rule.code]
        check_element_names(
            (*(self.images or ()), *(self.facsimiles or ()), *(self.inherited or ()))
        )
        if not isinstance(self.parts_per_page or 0, int) or (self.parts_per_page or 0) < 0:
            raise InputError(_("The profile is damaged: %s") % "parts_per_page")
        for expression in filter(None, expressions):
            check_xpath(expression)
        for pattern in patterns:
            check_pattern(pattern)
        for kind in (self.root_kind, *(rule.kind for rule in self.rules)):
            for pattern in kind or ():
                check_kind_pattern(pattern)
        if self.restricted:
            check_restriction(self.restricted)
        for name in self.anchor_names:
            check_anchor_name(name)
        for field_rule in self.fields or ():
            field_rule.check()


def check_element_names(names: tuple[str, ...]) -> None:
    for name in names:
        if re.search(r"[/@:<>(){}='\"|]", name):
            raise InputError(_("“%s” is not an element's name without its prefix.") % name)


def _with_lists(values: dict[str, Any]) -> dict[str, Any]:
    return {key: list(item) if isinstance(item, tuple) else item for key, item in values.items()}


def _arguments(kind: type, data: dict[str, Any]) -> dict[str, Any]:
    given = {field.name: data[field.name] for field in fields(kind) if field.name in data}
    return {key: tuple(item) if isinstance(item, list) else item for key, item in given.items()}


@cache
def shipped_profiles() -> tuple[Profile, ...]:
    return tuple(map(Profile.from_json, shipped_definitions()))
