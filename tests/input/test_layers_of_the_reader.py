"""The reader imports nothing above it, and has no circle of imports."""

import ast
import graphlib
from pathlib import Path

from parmce import _read

FOLDER = Path(_read.__file__).parent
BELOW = {"_checks", "_core", "_errors", "_labels", "_system"}


def name_of(path):
    return ".".join(["parmce", *path.relative_to(FOLDER.parent).with_suffix("").parts])


def imports_of(path):
    """Also those in functions, and those for type checkers."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


IMPORTS = {name_of(path): set(imports_of(path)) for path in FOLDER.rglob("*.py")}


def test_it_imports_nothing_above_it():
    used = {name for names in IMPORTS.values() for name in names if name.startswith("parmce.")}
    assert {name.split(".")[1] for name in used} == {"_read", *BELOW}


def test_it_has_no_circle():
    order = graphlib.TopologicalSorter({name: IMPORTS[name] & {*IMPORTS} for name in IMPORTS})
    assert set(order.static_order()) == set(IMPORTS)
