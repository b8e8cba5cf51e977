"""Python's imports go one way, and only the command knows flags."""

import ast
import graphlib
import re
from pathlib import Path

import parmce

PACKAGE = Path(parmce.__file__).parent
CPP = Path(__file__).parents[1] / "cpp"
# Each imports only from those before it.
LAYERS = [
    "_core", "_errors", "_system", "_options", "_labels", "_labelled_graph", "_listing", "_read",
    "_graph", "_write", "_questions", "_execution", "_stream", "_api", "cli",
]  # fmt: skip


def name_of(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


def imports_of(tree):
    """Also those in functions, and those for type checkers."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in TREES or name == "parmce._core" else node.module


TREES = {name_of(path): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
IMPORTS = {name: set(imports_of(tree)) for name, tree in TREES.items()}


def layer_of(name):
    return name.split(".")[1] if name.startswith("parmce.") else None


def layers_used_by(layer):
    names = (used for name in IMPORTS if layer_of(name) == layer for used in IMPORTS[name])
    return set(map(layer_of, names)) - {None}


def test_each_layer_imports_only_those_below():
    assert {*map(layer_of, TREES), "_core"} == {*LAYERS, None, "__main__"}
    for place, layer in enumerate(LAYERS):
        assert layers_used_by(layer) <= set(LAYERS[: place + 1]), layer


def test_there_is_no_circle():
    order = graphlib.TopologicalSorter({name: IMPORTS[name] & {*TREES} for name in TREES})
    assert set(order.static_order()) == set(TREES)


def test_the_command_makes_no_job_or_question_of_its_own():
    trees = [tree for name, tree in TREES.items() if layer_of(name) == "cli"]
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    called = {ast.unparse(call.func).rpartition(".")[2] for call in calls}
    assert {"new_job", "counts_of", "new_stream_job"} <= called
    assert [name for name in called if re.search("(Job|Question|Query|^ask|^read)$", name)] == []
    assert "_core" not in layers_used_by("cli")


def test_nothing_outside_graph_reaches_into_it():
    def reaches(tree):
        return any(getattr(node, "attr", None) == "_contents" for node in ast.walk(tree))

    assert [name for name, tree in TREES.items() if reaches(tree)] == ["parmce._graph"]


def test_no_message_of_the_library_names_a_flag():
    texts = []
    for name, tree in TREES.items():
        if layer_of(name) != "cli":
            docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
            constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
            texts += [str(node.value) for node in constants if node not in docstrings]
    for path in CPP.rglob("*.?pp"):
        texts += re.findall(r'".*"', re.sub(r"(?m)^ *//.*", "", path.read_text("utf-8")))
    assert len(texts) > 1000
    assert [text for text in texts if re.search(r"--(?!upgrade)[a-z]{2}", text)] == []
