from django import template
from django.conf import settings
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag
def embedded_styles(*names: str) -> SafeString:
    """Files of `static/dodi/`, for a page that is saved and opened without the server."""
    folder = settings.ASSET_DIR / "static" / "dodi"
    rules = "".join((folder / f"{name}.css").read_text("utf-8") for name in names)
    return SafeString(f"<style>\n{rules}</style>")
