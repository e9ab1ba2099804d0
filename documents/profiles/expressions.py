"""The two small languages of a profile: XPath 1.0 without namespaces, and label patterns.

A name without a prefix matches in the namespace of the element that the expression starts from,
and a prefixed name matches as the document spells it. So one profile serves a vocabulary with and
without its namespace, and nobody has to declare one.
"""

import re
from functools import lru_cache

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError

_NAME = r"[^\s\d.\-'\"()\[\]@,/|+=!<>*$:][^\s'\"()\[\]@,/|+=!<>*$:]*"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<value>"[^"]*"|'[^']*'|[\d.]+|[)\]])"""
    rf"""|(?P<name>{_NAME}(?::{_NAME})?|\*)(?P<call>\s*(?:\(|::))?|\S)"""
)
_SLOT = re.compile(r"\{([^{}]*)\}")
_FUNCTIONS = re.compile(
    "last|position|count|id|local-name|namespace-uri|name|string|concat|starts-with|contains"
    "|substring(-before|-after)?|string-length|normalize-space|translate|boolean|not|true|false"
    "|lang|number|sum|floor|ceiling|round|node|text|comment|processing-instruction"
)


@lru_cache(maxsize=4096)
def split_tag(tag: str) -> tuple[str, str]:
    """The namespace and the local name."""
    namespace, _brace, name = tag.rpartition("}")
    return namespace[1:], name


@lru_cache(maxsize=4096)
def compile_xpath(expression: str, namespace: str = "", with_parents: bool = False) -> etree.XPath:
    return etree.XPath(
        _bind_names(expression, "own:" if namespace else ""),
        namespaces={"own": namespace} if namespace else None,
        regexp=False,
        smart_strings=with_parents,
    )


def _bind_names(expression: str, prefix: str) -> str:
    parts = []
    follows_operand = on_attribute = False
    for token in _TOKEN.finditer(expression):
        text, name, call = token[0], token["name"], (token["call"] or "").strip()
        # After an operand, a name or a star is an operator: `div div div`.
        is_name_test = bool(name) and not call and not follows_operand
        if is_name_test and name != "*" and not name.startswith("xml:"):
            if ":" in name:
                text = f" *[name()='{name}']"
            elif not on_attribute:
                text = f" {prefix}{name}"
        elif text.strip() == "$" or (
            call == "(" and not follows_operand and not _FUNCTIONS.fullmatch(name)
        ):
            raise etree.XPathSyntaxError(_("XPath 1.0 has no %s here") % text.strip(" ("))
        follows_operand = is_name_test or bool(token["value"])
        on_attribute = text.strip() == "@" or (name, call) == ("attribute", "::")
        parts.append(text)
    return "".join(parts)


def split_pattern(pattern: str) -> list[str]:
    """Fixed text and XPaths in turn: `{label}. {title}` gives "", "label", ". ", "title", ""."""
    return _SLOT.split(pattern)


def check_xpath(expression: str) -> object:
    """Returns the value on an empty element, which shows the expression's type."""
    try:
        return compile_xpath(expression)(etree.Element("empty"))
    except (etree.XPathError, ValueError) as error:
        cause = _("“%(expression)s” is not a valid XPath: %(error)s.")
        raise InputError(cause % {"expression": expression, "error": error}) from None


def check_pattern(pattern: str) -> None:
    parts = split_pattern(pattern)
    if any("{" in text or "}" in text for text in parts[::2]):
        raise InputError(_("“%s” has a brace without its partner.") % pattern)
    for expression in parts[1::2]:
        # A computed string could carry text out of a node that the reader may not see.
        if not isinstance(check_xpath(expression), list):
            raise InputError(_("“%s” must select an element, an attribute or text.") % expression)
