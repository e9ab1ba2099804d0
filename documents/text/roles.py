"""The roles that a profile gives to elements, over the defaults in `default.toml`."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.storage.roles import WEIGHTS, Role

ROLE_NAMES = (
    *("block", "paragraph", "line", "inline", "style", "word", "break", "join", "aside"),
    *("mark", "optional", "choice", "attribute"),
)
_NAME = r"""[^\s/@:<>(){}\[\]='"|]+"""
_PATTERN = rf"(?:{_NAME[:-1]}|\[[\w-]+\])+"
_SELECTOR = re.compile(
    rf"""(?:({_PATTERN})/)?({_PATTERN})"""
    rf"""(?:\[@({_NAME})(?:\s*=\s*(?:'([^']*)'|"([^"]*)"))?\])?(?:/@({_NAME}))?"""
)


class Selector(NamedTuple):
    """`parent/name[@attribute='value']/@source`, of which only the name is needed."""

    parent: str
    name: str
    attribute: str
    value: str | None
    source: str  # The attribute that holds the text.

    @classmethod
    def parse(cls, text: str, has_source: bool = False) -> Self:
        found = _SELECTOR.fullmatch(text)
        if not found or bool(found[6]) != has_source:
            cause = _("“%(text)s” names no elements. Write it like %(examples)s.")
            examples = "String/@CONTENT" if has_source else "note, sp/stage, lb[@break='no']"
            raise InputError(cause % {"text": text, "examples": examples})
        parent, name, attribute, _single, double, source = found.groups("")
        value = found[4] if found[5] is None else double
        return cls(parent.lower(), name.lower(), attribute, value, source)

    @property
    def conditions(self) -> int:
        return bool(self.parent) + bool(self.attribute) + (self.value is not None)

    def fits_parent(self, name: str) -> bool:
        return not self.parent or fnmatchcase(name.lower(), self.parent)

    def fits_attributes(self, attributes: Iterable[tuple[str, str]]) -> bool:
        """Takes local names."""
        return not self.attribute or any(
            name == self.attribute and self.value in (None, value) for name, value in attributes
        )


@dataclass(frozen=True)
class Roles:
    """As a profile writes them."""

    selectors: tuple[tuple[str, tuple[str, ...]], ...] = ()  # By the role's name.
    weights: tuple[tuple[str, float], ...] = ()

    def to_json(self) -> dict[str, Any]:
        listed: dict[str, Any] = {role: list(selectors) for role, selectors in self.selectors}
        return listed | ({"weights": dict(self.weights)} if self.weights else {})

    @classmethod
    def from_json(cls, data: Any) -> Self:
        """In one order, since PostgreSQL does not keep that of a JSON object's keys."""
        if not isinstance(data, Mapping) or not isinstance(data.get("weights", {}), Mapping):
            raise InputError(_("Roles and their weights are tables."))
        for role, selectors in data.items():
            if role not in (*ROLE_NAMES, "weights"):
                cause = _("There is no role “%(name)s”. Choose from: %(names)s.")
                raise InputError(cause % {"name": role, "names": ", ".join(ROLE_NAMES)})
            is_list = isinstance(selectors, list) and all(isinstance(one, str) for one in selectors)
            if role != "weights" and not is_list:
                raise InputError(_("The role “%s” takes a list of elements.") % role)
        weights = data.get("weights", {})
        for selector, weight in weights.items():
            if not (isinstance(weight, int | float) and min(WEIGHTS) <= weight <= max(WEIGHTS)):
                raise InputError(_("The weight of “%s” is no number from 0.1 to 10.") % selector)
        roles = cls(
            tuple((role, tuple(data[role])) for role in ROLE_NAMES if data.get(role)),
            tuple(sorted(weights.items())),
        )
        _rules(roles)
        return roles


class Rules(NamedTuple):
    """Selectors, each with what it gives. Of those that fit an element, the last counts."""

    roles: list[tuple[Selector, int]]
    sources: list[tuple[Selector, int]]
    weights: list[tuple[Selector, int]]  # Indexes in `WEIGHTS`.


def _rules(roles: Roles) -> Rules:
    rules = Rules([], [], [])
    for name, texts in roles.selectors:
        role = Role[name.upper()]
        has_source = role == Role.ATTRIBUTE
        selected = [(Selector.parse(text, has_source), role) for text in texts]
        (rules.sources if has_source else rules.roles).extend(selected)
    for text, weight in roles.weights:
        nearest = min(WEIGHTS, key=lambda step: abs(step - weight))
        rules.weights.append((Selector.parse(text), WEIGHTS.index(nearest)))
    for some in rules:
        some.sort(key=lambda rule: not any(sign in rule[0].name for sign in "*?["))
    return rules


_DEFAULT = tomllib.loads(Path(__file__).with_name("default.toml").read_text("utf-8"))


class RoleTable:
    def __init__(self, roles: Roles | None) -> None:
        default, own = _rules(Roles.from_json(_DEFAULT["roles"])), _rules(roles or Roles())
        self._rules = [
            sorted(first + second, key=lambda rule: rule[0].conditions)
            for first, second in zip(default, own, strict=True)
        ]
        self.doubtful = set(_DEFAULT["doubtful"]) - {selector.name for selector, _ in own.roles}
        self.rules_of = lru_cache(maxsize=4_000)(self._rules_of)

    def _rules_of(self, name: str) -> Rules:
        name = name.lower()
        return Rules(
            *([rule for rule in some if fnmatchcase(name, rule[0].name)] for some in self._rules)
        )

    def role_of(self, name: str, attributes: Mapping[str, str], parent: str = "") -> Role:
        """The role by name, whatever text is around it. Attributes may have lxml's names."""
        for selector, role in reversed(self.rules_of(name).roles):
            if selector.fits_parent(parent) and selector.fits_attributes(_local(attributes)):
                return Role(role)
        return Role.UNKNOWN

    def source_of(self, name: str, attributes: Mapping[str, str]) -> str:
        """The text that an element holds in an attribute."""
        for selector, _role in reversed(self.rules_of(name).sources):
            text = dict(_local(attributes)).get(selector.source)
            if text is not None and selector.fits_attributes(_local(attributes)):
                return text
        return ""


def _local(attributes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for name, value in attributes.items():
        yield name.rpartition("}")[2], value


role_table = lru_cache(maxsize=64)(RoleTable)
DEFAULT_TABLE = role_table(None)
