"""What settles a classification file whose layout cannot be detected."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import InputError

LAYOUTS = {
    "levels": gettext_lazy("A column per level"),
    "parent": gettext_lazy("A column that names each entry’s parent"),
    "codes": gettext_lazy("Codes or tree numbers that nest by prefix"),
    "depths": gettext_lazy("A column that gives each entry’s level as a number"),
    "indented": gettext_lazy("Indented text"),
    "paths": gettext_lazy("Paths such as A > B > C"),
}


@dataclass(frozen=True)
class ReadingOptions:
    """What is unset is detected. A column is given by its heading or its number, from 1."""

    layout: str | None = None
    encoding: str | None = None
    header_line: int | None = None  # 0 for a table without a header.
    label_column: str | None = None
    code_column: str | None = None
    parent_column: str | None = None

    def __post_init__(self) -> None:
        if self.layout and self.layout not in LAYOUTS:
            raise InputError(_("The layout must be one of: %s.") % ", ".join(LAYOUTS))


def unclear_layout(*candidates: str) -> InputError:
    if candidates:
        cause = _("The file fits more than one layout. Set the option “layout” to one of: %s.")
    else:
        cause = _("No hierarchy was found in the file. Set the option “layout” to one of: %s.")
    return InputError(cause % ", ".join(candidates or LAYOUTS))
