"""The public graphs and their right answers, as docs/public-graphs.md describes them."""

import csv
from typing import NamedTuple

import pytest

import public_graphs


class Expected(NamedTuple):
    file: str
    options: str
    vertices: int
    edges: int
    cliques: int
    sizes: dict[int, int] | None = None  # Only expected.tsv has whole histograms.

    def check(self, sizes):
        assert sum(sizes.values()) == self.cliques
        if self.sizes is None:
            assert max(sizes) == public_graphs.COUNTS[self.file].largest
        else:
            assert sizes == self.sizes


def public(file):
    """The path of a public file. The test is skipped only if there is no folder of them at all."""
    if advice := public_graphs.missing(file):
        (pytest.fail if public_graphs.FOLDER.is_dir() else pytest.skip)(advice)
    return public_graphs.FOLDER / file


def answers(name):
    """The rows of a table in answers/."""
    with public(f"answers/{name}").open(newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    return rows


def _from_the_page():
    for file, counts in public_graphs.COUNTS.items():
        if counts.cliques is not None:
            yield Expected(file, "", counts.vertices, counts.edges, counts.cliques)


def _from_the_table():
    if public_graphs.missing("expected.tsv"):  # A test of its own reports that.
        return
    with (public_graphs.FOLDER / "expected.tsv").open(newline="") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            counts = (int(row[column]) for column in ("vertices", "edges", "cliques"))
            sizes = dict(map(int, pair.split(":")) for pair in row["size:cliques"].split(","))
            yield Expected(row["file"], row["options"], *counts, sizes)


# By the file, and any options after it.
EXPECTED = {
    f"{row.file} {row.options}".strip(): row for row in (*_from_the_page(), *_from_the_table())
}


def each_expected(*prefixes, options=True):
    """Run a test with each `expected` whose file starts with one of `prefixes`."""
    return pytest.mark.parametrize(
        "expected",
        [
            pytest.param(row, id=name)
            for name, row in EXPECTED.items()
            if row.file.startswith(prefixes) and (options or not row.options)
        ],
    )
