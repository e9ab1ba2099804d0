"""Turns XML into safe HTML through a built-in stylesheet or an admin's own."""

from collections.abc import Container

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from documents.models import Stylesheet
from documents.profiles.profile import Profile
from documents.rendering.built_in import apply_built_in, built_in, built_in_names
from documents.rendering.bundles import stored_bundle
from documents.rendering.custom import render_custom
from documents.rendering.nesting import as_page
from documents.rendering.readings import Reading
from documents.rendering.sanitiser import sanitise


def stylesheet_names() -> list[str]:
    return [*built_in_names(), *Stylesheet.objects.values_list("name", flat=True)]


def render(
    root: etree._Element,
    profile: Profile,
    stylesheet: str | None = None,
    reading: Reading | None = None,
) -> etree._Element:
    """A `<div class="document">` for a document or any part of one. `root` is not changed.

    An element's `dodi:id` becomes `id="e<ID>"`, and an outline node's `dodi:level` becomes
    `data-node`. Text that is not the document's own has the class `generated`. The tree is not
    yet safe: it reaches a page only through `to_html`.
    """
    if not stylesheet:
        if default := Stylesheet.objects.filter(default_for=profile.name).first():
            return render_custom(default.name, stored_bundle(default), root, profile, reading)
        stylesheet = profile.stylesheet
    if stylesheet in built_in_names():
        output = apply_built_in(built_in(stylesheet), root, profile, reading)
        return as_page(output.getroot())
    if stylesheet not in (names := stylesheet_names()):
        cause = _("There is no stylesheet “%(name)s”. Choose from: %(names)s.")
        raise InputError(cause % {"name": stylesheet, "names": ", ".join(names)})
    return render_custom(
        stylesheet, stored_bundle(Stylesheet.objects.get(name=stylesheet)), root, profile, reading
    )


def to_html(element: etree._Element, images: Container[str] = ()) -> SafeString:
    html = etree.tostring(element, method="html", encoding="unicode", with_tail=False)
    return SafeString(sanitise(html, images))
