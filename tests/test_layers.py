"""Imports run one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["documents", "thesaurus", "search", "dodi"]


@pytest.fixture(scope="module")
def imports():
    """Each module, with those of ours that it imports anywhere, inside functions too."""
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for layer in LAYERS
        for path in (ROOT / layer).rglob("*.py")
    }
    found = {module: set() for module in files}
    for module, path in files.items():
        for statement in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(statement, ast.Import):
                found[module] |= {name.name for name in statement.names} & files.keys()
            elif isinstance(statement, ast.ImportFrom):
                assert not statement.level, f"{module} has a relative import"
                named = (f"{statement.module}.{name.name}" for name in statement.names)
                found[module] |= {
                    n if n in files else statement.module for n in named
                } & files.keys()
    assert "documents.access" in found["search.index.view"]
    return found


def test_no_app_imports_one_above_it(imports):
    def height(module):
        return LAYERS.index(module.partition(".")[0])

    assert not [
        (one, other) for one in imports for other in imports[one] if height(other) > height(one)
    ]


def test_no_modules_import_each_other(imports):
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)
