"""Reading text as a graph, in a form that tests can compare whole."""

import bz2
import contextlib
import gzip
import io
import lzma
import re
import shlex
import sys
import zipfile
from fractions import Fraction

import pytest

from parmce import Error, _core
from parmce._read import read
from parmce._read.rows import RowReader
from parmce.cli.flags import in_flags

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd


class Trickle(io.RawIOBase):
    """A file that hands out a few bytes at a time, as a pipe may."""

    def __init__(self, data, rng, most=7):
        self._data, self._rng, self._most = io.BytesIO(data), rng, most

    def read(self, _size=-1):
        return self._data.read(self._rng.randint(1, self._most))


def lines(text):
    """` / ` separates them."""
    return text.replace(" / ", "\n") + "\n" if isinstance(text, str) else text


def case(text, expected, **options):
    return pytest.param(lines(text), expected, options, id=repr(text)[:60])


def as_file(data, name=None):
    if not isinstance(data, str | bytes):
        return data
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    file.name = name
    return file


def saved_by(write, *arguments, **options):
    """The bytes that a library's writer gives, whose file comes after the arguments."""
    file = io.BytesIO()
    write(*arguments, file, **options)
    return file.getvalue()


def zip_of(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def graph_of(edges, vertices=()):
    """A graph as its set of labels and its set of edges."""
    edges = [frozenset(edge) for edge in edges]
    return set(vertices).union(*edges), {edge for edge in edges if len(edge) == 2}


def contents(graph, labels):
    replay = _core.reading.GraphRows(graph, labels)
    edges = []
    while rows := replay.next().to_list():
        edges += [(u, v) for action, u, v, _ in rows if action == "+"]
    found = graph_of(edges, labels.to_list())
    assert (len(found[0]), len(found[1])) == (graph.vertex_count, graph.edge_count)
    assert len(edges) == graph.edge_count
    return found


def weights_of(graph):
    """Of a `Graph`, by the labels of each edge in label order. None if it has no weights."""
    core, labels = graph._contents.core, graph.labels
    if core.edge_weight_exponent is None:
        return None
    offsets, targets = (array.cast(code) for array, code in zip(core.arrays(), "QI", strict=True))
    low, high = (array.cast("Q") if array else () for array in core.weight_arrays())
    unit, found = Fraction(10) ** core.edge_weight_exponent, {}
    for v in range(len(labels)):
        for i in range(offsets[v], offsets[v + 1]):
            weight = (low[i] + (high[i] << 64 if high else 0)) * unit
            pair = tuple(labels[end] for end in sorted((v, targets[i])))
            assert found.setdefault(pair, weight) == weight
    return found


@contextlib.contextmanager
def errors_in_flags():
    """As the command words them."""
    try:
        yield
    except Error as error:
        raise type(error)(in_flags(error.args[0])) from None


@errors_in_flags()
def read_text(data, name=None, **options):
    return contents(*read(as_file(data, name), **options))


def notes_on(data, name=None, **options):
    notes = []
    read(as_file(data, name), note=notes.append, **options)
    return list(map(in_flags, notes))


def sketch(text):
    """The graph of a sketch such as "a~b;b~c;d"."""
    return graph_of(part.split("~") for part in text.split(";") if part)


@errors_in_flags()
def read_rows(data, **options):
    with RowReader(as_file(data), **options) as stream:
        return [row for block in stream for row in block.to_list()]


def decompressed(path):
    """What other programs read in a file, by its suffix."""
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            (name,) = archive.namelist()
            return archive.read(name)
    codec = {".gz": gzip, ".bz2": bz2, ".xz": lzma, ".zst": zstd}.get(path.suffix)
    return path.read_bytes() if codec is None else codec.decompress(path.read_bytes())


def keywords_of(options):
    """Options of the command, as the keywords of `read_graph`."""
    keywords = {}
    for option in filter(None, re.split(r"(?:^| )--", options)):
        flag, *value = shlex.split(option)
        key, given = flag.replace("-", "_"), value[0] if value else True
        if key == "no_header":
            key, given = "header", False
        keywords[key] = float(given) if key in ("min_weight", "max_weight") else given
    return keywords


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved_by(book.save)
