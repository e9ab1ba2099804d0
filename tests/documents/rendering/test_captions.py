import re

from django.conf import settings

from documents.rendering.captions import CAPTIONS


def test_every_caption_of_a_stylesheet_is_listed_for_translation():
    said = set()
    for path in (settings.ASSET_DIR / "templates" / "xslt").rglob("*.xsl"):
        source = path.read_text("utf-8")
        said.update(re.findall(r"dodi:say\('([^']+)'\)", source))
        for table in re.findall(r'name="(?:captions|levels)"\s+select="([^"]*)"', source):
            said.update(re.findall(r"=([^|']+)", table))
    assert "Conditions of access" in said
    assert said <= set(map(str, CAPTIONS))
