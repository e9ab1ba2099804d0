"""Optional parts of Dodi, which need further packages."""

from importlib.util import find_spec

from django.utils.translation import gettext as _

from core.errors import InputError

MODULES = {
    "mcp": ["mcp"],
    "meaning": ["onnxruntime", "tokenizers", "huggingface_hub"],
    "saxon": ["saxonche"],
}


def has_extra(name: str) -> bool:
    return all(map(find_spec, MODULES[name]))


def require_extra(name: str) -> None:
    if not has_extra(name):
        cause = _(
            'This needs the extra “%(name)s”. In Dodi\'s folder, run: pip install ".[%(name)s]"'
        )
        raise InputError(cause % {"name": name})
