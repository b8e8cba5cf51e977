"""Project generated purchases onto the customers, beside SciPy's sparse product.

Items are drawn by Zipf's law. It cannot be much steeper, or SciPy's product, which holds every pair
that shares an item, would not fit in memory: it takes about 3 GB. Each run is a process that is
given the rows as an array, and both must find the same edges.
"""

from __future__ import annotations

import hashlib
import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.common import Bench, parmce, table

ROWS = 10_000_000
CUSTOMERS = 1_000_000
ITEMS = 2_000_000
SKEW = 0.55  # The item of rank r is drawn in proportion to r ** -SKEW.
RINGS, RING_SIZE, RING_ITEMS = 20_000, 5, 5
LEAST = 4
THREADS = 2


def purchases() -> NDArray[np.int32]:
    """Shuffled rows of a customer and an item. Some small rings of customers buy the same."""
    rng = np.random.default_rng(0)
    popularity = np.arange(1, ITEMS + 1) ** -SKEW
    activity = rng.lognormal(0, 0.8, CUSTOMERS)

    def draw(shares: NDArray[Any], *shape: int) -> NDArray[Any]:
        return rng.choice(len(shares), shape, p=shares / shares.sum())

    rings = np.broadcast_arrays(
        draw(activity, RINGS, RING_SIZE, 1), draw(popularity, RINGS, 1, RING_ITEMS)
    )
    others = ROWS - rings[0].size
    customers = np.append(rings[0], draw(activity, others))
    items = rng.permutation(ITEMS)[np.append(rings[1], draw(popularity, others))]
    return rng.permutation(np.column_stack([customers, items]).astype(np.int32))


def by_parmce(rows: NDArray[np.int32]) -> tuple[float, NDArray[Any]]:
    from parmce import Graph

    start = time.perf_counter()
    graph = Graph(rows, project=True, min_weight=LEAST, threads=THREADS)
    return time.perf_counter() - start, np.array(graph.labels)[graph.edges()]


def by_scipy(rows: NDArray[np.int32]) -> tuple[float, NDArray[Any]]:
    import scipy.sparse

    start = time.perf_counter()
    bought = scipy.sparse.csr_array((np.ones(len(rows), np.int16), tuple(rows.T)))
    bought.data[:] = 1  # A repeated row counts once.
    shared = bought @ bought.T
    kept = np.flatnonzero(shared.data >= LEAST)
    pairs = np.column_stack(
        [np.searchsorted(shared.indptr, kept, "right") - 1, shared.indices[kept]]
    )
    edges = pairs[pairs[:, 0] < pairs[:, 1]]
    return time.perf_counter() - start, edges


def report(method: str, path: str) -> None:
    """Runs in a process of its own."""
    seconds, edges = {"parmce": by_parmce, "SciPy": by_scipy}[method](np.load(path))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    digest = hashlib.sha256(np.unique(edges.astype(np.int64), axis=0).tobytes()).hexdigest()
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(json.dumps([seconds, megabytes, len(edges), digest]))


def generate(array: str, text: str) -> None:
    np.save(array, rows := purchases())
    with Path(text).open("w") as file:
        for part in np.array_split(rows, 100):
            file.write("%d %d\n" * len(part) % tuple(part.ravel().tolist()))


def in_process(function: str, *arguments: object) -> str:
    """A child's peak memory starts from its parent's, so this process never holds the rows."""
    code = f"import sys, bench.projection as this; this.{function}(*sys.argv[1:])"
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.check_output(command, cwd=Path(__file__).parents[1], text=True)


def run(bench: Bench) -> None:
    array, text = bench.scratch / "purchases.npy", bench.scratch / "purchases.txt"
    in_process("generate", array, text)
    peaks: dict[str, float] = {}
    sizes, digests = set(), set()

    def from_array(method: str) -> float:
        seconds, peaks[method], edges, digest = json.loads(in_process("report", method, array))
        sizes.add(edges)
        digests.add(digest)
        return float(seconds)

    def from_text() -> float:
        timed = parmce("count", text, "--project", "--min-weight", LEAST, "--threads", THREADS)
        peaks["the command, from text"] = timed.peak_mb
        sizes.add(timed.stats["edges"])
        return timed.wall

    best = bench.best(
        {
            "SciPy": lambda: from_array("SciPy"),
            "parmce": lambda: from_array("parmce"),
            "the command, from text": from_text,
        }
    )
    if len(sizes) > 1 or len(digests) > 1:
        sys.exit(f"the projections differ; they have {sorted(sizes)} edges")
    table(
        f"Projecting {ROWS:,} rows to {sizes.pop():,} edges of weight {LEAST} or more",
        [f"on {THREADS} threads", "seconds", "times as fast as SciPy", "peak MB"],
        [(name, seconds, best["SciPy"] / seconds, peaks[name]) for name, seconds in best.items()],
    )
