"""Lists what Dodi offers to programs, a line for each thing: python -m tests.releases.interface

It imports only what every release has, so it can be run in a checkout of any of them.
"""

import argparse
import os
import re
from pathlib import Path

import django
from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver

APPS = ("dodi", "documents", "thesaurus", "search")


def offered():
    return {*_pages(get_resolver()), *_routes(), *_commands(), *_models(), *_settings()}


def _pages(resolver, above=""):
    for entry in resolver.url_patterns:
        # A parameter's name is no part of the address.
        pattern = above + re.sub(r"\(\?P<\w+>[^)]*\)|<[\w:]+>", "{}", str(entry.pattern))
        if isinstance(entry, URLResolver):
            yield from _pages(entry, pattern)
        else:
            yield "address /" + pattern.replace("^", "").replace("$", "")


def _routes():
    from drf_spectacular.generators import SchemaGenerator

    schema = SchemaGenerator().get_schema(public=True)

    def fields(shape, path, seen=()):
        if name := shape.get("$ref", "").rpartition("/")[2]:
            if name not in seen:
                yield from fields(schema["components"]["schemas"][name], path, (*seen, name))
            return
        for value in shape.get("enum", ()):
            yield f"{path}={value}"
        if "default" in shape:
            yield f"{path} defaults to {shape['default']!r}"
        for part in [*shape.get("allOf", ()), *shape.get("oneOf", ()), shape.get("items")]:
            if part:
                yield from fields(part, path, seen)
        for name, part in shape.get("properties", {}).items():
            yield f"{path}.{name}"
            yield from fields(part, f"{path}.{name}", seen)

    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path.removeprefix('/api/v1/')}"
            yield route
            for parameter in operation.get("parameters", ()):
                yield f"{route} ?{parameter['name']}"
                yield from fields(parameter["schema"], f"{route} ?{parameter['name']}")
            bodies = {"body": operation.get("requestBody", {}), **operation["responses"]}
            for name, body in bodies.items():
                for content in body.get("content", {}).values():
                    yield from fields(content.get("schema", {}), f"{route} {name}")


def _commands():
    def options(parser, name):
        yield name
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for act, inner in action.choices.items():
                    yield from options(inner, f"{name} {act}")
            elif action.help != argparse.SUPPRESS:
                for flag in action.option_strings or [action.dest.upper()]:
                    yield f"{name} {flag}"
                    yield from (f"{name} {flag}={choice}" for choice in action.choices or ())

    for name, app in get_commands().items():
        if app in APPS:
            parser = load_command_class(app, name).create_parser("dodi", name)
            yield from options(parser, f"dodi {name}")


def _models():
    for model in apps.get_models():
        if model._meta.app_label in APPS:
            yield f"model {model._meta.label}"


def _settings():
    import dodi

    root = Path(dodi.__file__).parents[1]
    manual = (root / "docs/operating.md").read_text("utf-8")
    # Other tests hold the manual's tables equal to what the code reads.
    for name in re.findall(r"^\| `([A-Z_]+)`", manual, re.MULTILINE):
        yield f"setting {name}"
    for path in (root / "documents/profiles/shipped").glob("*.toml"):
        yield f"profile {path.stem}"
    for path in (root / "templates/xslt").glob("*.xsl"):
        yield f"stylesheet {path.stem}"
        for name in re.findall(r'^  <xsl:param name="([^"]+)"', path.read_text("utf-8"), re.M):
            yield f"stylesheet parameter {name}"


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "dodi.settings"
    django.setup()
    print("\n".join(sorted(offered())))
