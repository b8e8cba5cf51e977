"""The command is a user of the library."""

import ast
from pathlib import Path

import parmce.cli
from parmce import _read


def imported_names(folder):
    for path in folder.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_it_imports_no_internals_of_the_reader_or_the_extension():
    names = imported_names(Path(parmce.cli.__file__).parent)
    below = {name for name in names if name.startswith(("parmce._core", "parmce._read"))}
    assert below == {f"parmce._read.{name}" for name in _read.__all__}
