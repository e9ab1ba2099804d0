"""The stylesheets in `templates/xslt/`."""

from functools import cache
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from lxml import etree

from documents.profiles.profile import Profile, shipped_profiles
from documents.rendering.annotations import prepare
from documents.rendering.lines import count_places
from documents.rendering.readings import Reading

SCHEME = "dodi:"
_GENERIC_PARTS = ("generic/blocks", "generic/common", "generic/mathml")


def _say(_context: Any, words: Any) -> str:
    """`dodi:say('Box')` in XSLT: a caption of `captions.py`, in the reader's language."""
    return pgettext("caption", words) if isinstance(words, str) and words else ""


def built_in_names() -> list[str]:
    return sorted({"generic"} | {profile.stylesheet for profile in shipped_profiles()})


class _BuiltInsOnly(etree.Resolver):
    def resolve(self, url: str, _public_id: str, context: Any) -> Any:
        name = url.removeprefix(SCHEME)
        if name == url or name not in (*built_in_names(), *_GENERIC_PARTS):
            # Returning nothing would pass the address on to libxml2's own loader.
            return self.resolve_string("<refused/>", context)
        source = (settings.ASSET_DIR / "templates" / "xslt" / f"{name}.xsl").read_bytes()
        return self.resolve_string(source, context, base_url=url)


def parse_stylesheet(source: str) -> etree._Element:
    """The tree can import `dodi:NAME` and nothing else."""
    parser = etree.XMLParser(encoding="utf-8", resolve_entities="internal", no_network=True)
    parser.resolvers.add(_BuiltInsOnly())
    return etree.fromstring(source.encode(), parser)


def compile_tree(stylesheet: etree._Element) -> etree.XSLT:
    return etree.XSLT(
        stylesheet,
        extensions={("urn:dodi", "say"): _say},
        regexp=False,
        access_control=etree.XSLTAccessControl.DENY_ALL,
    )


def starting_point(name: str) -> str:
    """A stylesheet that does just what a built-in one does."""
    return (
        '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"\n'
        '                xmlns:dodi="urn:dodi">\n'
        f'  <xsl:import href="{SCHEME}{name}"/>\n\n'
        "</xsl:stylesheet>\n"
    )


@cache
def built_in(name: str) -> etree.XSLT:
    return compile_tree(parse_stylesheet(starting_point(name)))


def apply_built_in(
    transform: etree.XSLT, root: etree._Element, profile: Profile, reading: Reading | None
) -> Any:
    """Runs a built-in stylesheet, or one that imports a built-in one."""
    reading = reading or Reading()
    return transform(
        count_places(prepare(root, profile)),
        aligned="true()" if profile.aligned else "false()",
        details=etree.XSLT.strparam(_("Details")),
        reading=etree.XSLT.strparam(reading.form),
        witness=etree.XSLT.strparam(reading.witness),
    )
