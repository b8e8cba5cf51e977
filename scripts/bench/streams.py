"""Streams of edges, made from the public graphs. Each ends at its graph's count of cliques."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bench import families
from bench.common import Bench, cliques_of, edges_of, graph_name

SHUFFLED = ("graphs/wiki-Vote.txt", "graphs/email-Enron.txt.gz")
CONTACTS = "streams/sx-mathoverflow.txt.gz"
PAPER_ROWS = "hard/ca-cit-HepTh-first-rows.txt.gz"
# How many of those, to a batch, and the cliques at the end.
PAPER_REPLAYS = ((93_800, 10, 154_761), (200_000, 1000, 38_399_045))


class Stream(NamedTuple):
    name: str
    path: Path
    cliques: int
    batch: int = 1000


def make_all(bench: Bench) -> list[Stream]:
    at_random = [_make(bench, file, "shuffled", shuffled) for file in SHUFFLED]
    return [*at_random, _make(bench, CONTACTS, "first-contacts", _first_contacts)]


def of_the_paper(bench: Bench) -> list[Stream]:
    """The two beginnings of Ca-Cit-HepTh."""
    made = []
    for edges, batch, cliques in PAPER_REPLAYS:
        path = bench.scratch / f"ca-cit-HepTh-{edges}.txt"
        with bench.plain(PAPER_ROWS).open() as rows, path.open("w") as first:
            first.writelines(islice(rows, edges))
        made.append(Stream(f"ca-cit-HepTh, {edges:,} edges", path, cliques, batch))
    return made


def _make(bench: Bench, file: str, kind: str, order: Callable[[Path], families.Edges]) -> Stream:
    name = f"{graph_name(file)}-{kind}"
    path = bench.scratch / f"{name}.txt"
    if not path.exists():
        families.append_large(partial(order, bench.plain(file)), path)
    return Stream(name, path, cliques_of(file))


def shuffled(path: Path) -> families.Edges:
    """In random order, as the paper streams a static graph."""
    return np.random.default_rng(1).permutation(edges_of(path))


def _first_contacts(path: Path) -> families.Edges:
    """Each pair once, in order of time. Self-loops stay, since they bring vertices."""
    rows = np.loadtxt(path, np.int64)
    pairs = np.sort(rows[np.argsort(rows[:, 2], kind="stable"), :2], axis=1)
    return pairs[np.sort(np.unique(pairs, axis=0, return_index=True)[1])]
