"""igraph, NetworKit and NetworkX on the same graphs. `scripts/setup peers` installs them."""

from __future__ import annotations

import importlib.metadata
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from bench.common import (
    BENCHMARK_GRAPHS,
    Bench,
    check_count,
    cliques_of,
    edges_of,
    graph_name,
    parmce,
    table,
)

PATIENCE_SECONDS = 60

Pairs = list[tuple[int, int]]


def igraph_counter(n: int, pairs: Pairs) -> Callable[[], int]:
    import igraph

    graph = igraph.Graph(n, pairs)
    return lambda: len(graph.maximal_cliques())


def networkit_counter(n: int, pairs: Pairs) -> Callable[[], int]:
    import networkit

    networkit.setNumberOfThreads(1)
    graph = networkit.Graph(n)
    for u, v in pairs:
        graph.addEdge(u, v)
    return lambda: len(networkit.clique.MaximalCliques(graph).run().getCliques())


def networkx_counter(_n: int, pairs: Pairs) -> Callable[[], int]:
    import networkx

    graph = networkx.Graph(pairs)
    return lambda: sum(1 for _ in networkx.find_cliques(graph))


PEERS = {"igraph": igraph_counter, "networkit": networkit_counter, "networkx": networkx_counter}
# Two of the peers hold every clique as Python objects, which for more would not fit in memory.
MOST_CLIQUES = 12_000_000


def run(bench: Bench) -> None:
    try:
        versions = [f"{peer} {importlib.metadata.version(peer)}" for peer in PEERS]
    except importlib.metadata.PackageNotFoundError as missing:
        print(f"\nPeers skipped: {missing}. Run scripts/setup peers.")
        return
    title = "Seconds to produce every clique in Python, one thread, one run, loading left out"
    table(title, ["graph", "parmce.cliques", *versions, "parmce count --visit"], _rows(bench))


def count_with_igraph(path: Path) -> int:
    """The independent count of a graph that has no published one, and no isolated vertex."""
    try:
        import igraph
    except ImportError:
        sys.exit("igraph checks the counts of generated graphs: run scripts/setup peers")
    listing = path.with_suffix(".cliques")
    igraph.Graph(edges_of(path).tolist()).maximal_cliques(file=str(listing))
    with listing.open("rb") as lines:
        cliques = sum(1 for _ in lines)
    listing.unlink()
    return cliques


def count_with_networkx(path: Path) -> int:
    """The same for many vertices, on which igraph takes far longer."""
    import networkx

    return sum(1 for _ in networkx.find_cliques(networkx.Graph(edges_of(path).tolist())))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for file in BENCHMARK_GRAPHS:
        cliques, path = cliques_of(file), bench.plain(file)
        if cliques > MOST_CLIQUES:
            continue
        times = [_time(make, path, cliques) for make in (parmce_counter, *PEERS.values())]
        counting = parmce("count", path, "--visit", "-t", 1, cliques=cliques).rank_and_search
        yield graph_name(file), *times, counting


def parmce_counter(_n: int, pairs: Pairs) -> Callable[[], int]:
    from parmce import Graph, cliques

    graph = Graph(pairs)
    return lambda: len(list(cliques(graph, threads=1)))


def _time(make: Callable[[int, Pairs], Callable[[], int]], path: Path, cliques: int) -> float | str:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            found, seconds = pool.apply_async(_measure, (make, path)).get(PATIENCE_SECONDS)
        except multiprocessing.TimeoutError:
            return f"stopped at {PATIENCE_SECONDS}"
    check_count(f"{make.__name__} on {path.name}", found, cliques)
    return seconds


def _measure(make: Callable[[int, Pairs], Callable[[], int]], path: Path) -> tuple[int, float]:
    edges = edges_of(path)
    count = make(int(edges.max()) + 1, [(u, v) for u, v in edges.tolist()])
    start = time.perf_counter()
    return count(), time.perf_counter() - start
