"""A format that parmce has never heard of needs only a module, and its name in the table."""

import gzip
import io
import pkgutil
import sys
import types
import zipfile
from importlib import import_module

import pytest

import parmce
from parmce._read import formats, read
from support.commands import python
from support.reading import zip_of

PAIRS = b"1 2\n2 3\n1 3\n3 4\n"
CLIQUES = [("1", "2", "3"), ("3", "4")]


@pytest.fixture
def add_format(monkeypatch):
    def add(read, **declared):
        module = types.SimpleNamespace(FORMAT=formats.Format(read, **declared))
        monkeypatch.setitem(sys.modules, f"{formats.__name__}.novel", module)
        monkeypatch.setattr(formats, "NAMES", (*formats.NAMES, "novel"))
        formats.table.cache_clear()

    yield add
    formats.table.cache_clear()


def edges_in(text):
    return (*read(io.BytesIO(text), format="edges"), [])


def cliques_in(source, **options):
    return list(parmce.cliques(parmce.read_graph(source, **options), sorted=True))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("named", [True, False])
def test_one_that_is_a_zip_gets_it_whole_and_can_seek(add_format, tmp_path, pack, named):
    add_format(
        lambda content, _: edges_in(zipfile.ZipFile(content.file).read("pairs")),
        seeks=True,
        magic=lambda head: head.startswith(b"PK") and b"novelty" in head,
    )
    data = pack(zip_of({"novelty": b"", "pairs": PAIRS}))
    (tmp_path / "graph").write_bytes(data)
    assert cliques_in(tmp_path / "graph" if named else io.BytesIO(data)) == CLIQUES
    assert cliques_in(io.BytesIO(zip_of({"plain": PAIRS}))) == CLIQUES


def test_a_binary_one_is_not_decoded(add_format):
    magic = b"\xff\xfe\0\x81"
    add_format(
        lambda content, _: edges_in(b"".join(content.chunks()).removeprefix(magic)),
        magic=lambda head: head.startswith(magic),
    )
    assert cliques_in(io.BytesIO(magic + PAIRS)) == CLIQUES


def test_one_of_text_is_told_by_its_signature_its_suffix_or_the_option(add_format, tmp_path):
    add_format(
        lambda content, _: edges_in(b"".join(content.chunks()).replace(b"~", b" ").lstrip(b"!")),
        suffixes=("novel",),
        signature=lambda sample: sample.text.startswith(b"!!"),
        trusts_name=lambda _sample, _options: True,
    )
    text = PAIRS.replace(b" ", b"~")
    (tmp_path / "graph.novel").write_bytes(text)
    assert cliques_in(tmp_path / "graph.novel") == CLIQUES
    assert cliques_in(io.BytesIO(b"!!" + text)) == CLIQUES
    assert cliques_in(io.BytesIO(text), format="novel") == CLIQUES
    with pytest.raises(parmce.Error, match="--delimiter does not apply to the novel format"):
        cliques_in(tmp_path / "graph.novel", delimiter=",")


def test_the_table_has_every_module_and_imports_nothing_heavy():
    names = [module.name for module in pkgutil.iter_modules(formats.__path__)]
    modules = {name: import_module(f"{formats.__name__}.{name}") for name in names}
    assert {name for name in names if hasattr(modules[name], "FORMAT")} == set(formats.NAMES)
    loaded = python("import sys, parmce._read.formats as f; f.table(); print(*sys.modules)")
    assert {"numpy", "xml", "zipfile"} & set(loaded) == set()
