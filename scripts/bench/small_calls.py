"""The library on small graphs, from a list of pairs, beside igraph and NetworkX."""

from __future__ import annotations

import itertools
import random
import timeit
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from statistics import geometric_mean

import igraph
import networkx as nx

import parmce
from bench.common import Bench, check_count, table

Pairs = list[tuple[int, int]]

SECONDS_PER_TRY = 0.002
SECONDS_PER_REPEAT = 0.2  # Of short tries in turn, so that noise hits each call alike.
MANY_THREADS = 128
MOST_EDGES_FOR_MANY_THREADS = 2_500


def _dense(vertices: int, density: float) -> Pairs:
    rng = random.Random(vertices)
    return [pair for pair in itertools.combinations(range(vertices), 2) if rng.random() < density]


def _sparse(edges: int, degree: int) -> Pairs:
    """With hubs and triangles, as real networks have."""
    return list(nx.powerlaw_cluster_graph(edges // degree + degree, degree, 0.5, seed=1).edges)


TINY: dict[str, Callable[[], Pairs]] = {
    "G(8, 0.45)": partial(_dense, 8, 0.45),
    "G(20, 0.3)": partial(_dense, 20, 0.3),
    "the karate club": lambda: list(nx.karate_club_graph().edges),
    "sparse, 40 vertices": partial(_sparse, 76, 2),
}
SMALL: dict[str, Callable[[], Pairs]] = {
    **{f"sparse, {m:,} edges": partial(_sparse, m, 4) for m in (250, 2_500, 25_000)},
    "G(120, 0.035)": partial(_dense, 120, 0.035),
    **{f"G({n}, {p})": partial(_dense, n, p) for n, p in [(32, 0.5), (100, 0.5), (400, 0.3)]},
}
THIN: dict[str, Callable[[], Pairs]] = {
    **{
        f"a path of {n:,}": partial(lambda n: list(itertools.pairwise(range(n))), n)
        for n in (3, 12, 40, 5_000)
    },
    **{f"a clique of {n}": partial(_dense, n, 1) for n in (12, 40, 300)},
}


def run(bench: Bench) -> None:
    header = ["graph"] + [f"{ask}, {who}" for ask in ASKS for who in ("igraph", "parmce")]
    for title, graphs in {"Tiny graphs": TINY, "Small graphs": SMALL}.items():
        table(f"{title}: microseconds a call", header, _beside_igraph(bench, graphs))
    table(
        f"With `threads={MANY_THREADS}`, as a multiple of the default's time",
        ["graph", *ASKS],
        _with_many_threads(bench),
    )
    table(
        "`find_cliques` under `NETWORKX_BACKEND_PRIORITY`: microseconds a call",
        ["graph", "NetworkX alone", "with parmce", "as a multiple"],
        _under_networkx(bench),
    )


# Each gives a number by which the answer is checked: by igraph, and by parmce.
ASKS: dict[str, tuple[Callable[[Pairs], int], Callable[..., int]]] = {
    "list": (
        lambda pairs: len(igraph.Graph(pairs).maximal_cliques()),
        lambda pairs, threads=None: len(list(parmce.cliques(pairs, threads=threads))),
    ),
    "count": (
        lambda pairs: len(igraph.Graph(pairs).maximal_cliques()),
        lambda pairs, threads=None: parmce.count(pairs, threads=threads),
    ),
    "a largest": (
        lambda pairs: len(igraph.Graph(pairs).largest_cliques()[0]),
        lambda pairs, threads=None: len(
            next(parmce.cliques(pairs, largest=True, limit=1, threads=threads))
        ),
    ),
}


def _connected(pairs: Pairs) -> Pairs:
    """Without a gap in the numbers, which igraph would take for a vertex."""
    number = {v: i for i, v in enumerate(sorted({v for pair in pairs for v in pair}))}
    return [(number[u], number[v]) for u, v in pairs]


def _microseconds(bench: Bench, calls: Mapping[str, Callable[[], int]]) -> list[float]:
    """The calls must all give the same number."""
    expected = next(iter(calls.values()))()
    tries, round_seconds = {}, 0.0
    for name, call in calls.items():
        check_count(name, call(), expected)
        once = timeit.timeit(call, number=1)
        times = max(int(SECONDS_PER_TRY / once), 1)
        round_seconds += times * once
        tries[name] = partial(lambda f, n: 1e6 * timeit.timeit(f, number=n) / n, call, times)
    rounds = bench.repeats * max(int(SECONDS_PER_REPEAT / round_seconds), 1)
    return list(bench._replace(repeats=rounds).best(tries).values())


def _beside_igraph(
    bench: Bench, graphs: Mapping[str, Callable[[], Pairs]]
) -> Iterator[Sequence[object]]:
    rows = []
    for name, make in graphs.items():
        pairs = _connected(make())
        rows.append(
            [
                _microseconds(
                    bench, {"igraph": partial(theirs, pairs), "parmce": partial(ours, pairs)}
                )
                for theirs, ours in ASKS.values()
            ]
        )
        yield name, *itertools.chain(*rows[-1])
    means = (
        geometric_mean(theirs / ours for theirs, ours in ask) for ask in zip(*rows, strict=True)
    )
    yield "times as fast, geometric mean", *itertools.chain(*(("", mean) for mean in means))


def _with_many_threads(bench: Bench) -> Iterator[Sequence[object]]:
    for name, make in (TINY | SMALL).items():
        if len(pairs := make()) <= MOST_EDGES_FOR_MANY_THREADS * 1.05:
            times = (
                _microseconds(
                    bench,
                    {"default": partial(ours, pairs), "many": partial(ours, pairs, MANY_THREADS)},
                )
                for _, ours in ASKS.values()
            )
            yield name, *(many / default for default, many in times)


def _under_networkx(bench: Bench) -> Iterator[Sequence[object]]:
    def listed(graph: nx.Graph, priority: list[str]) -> Callable[[], int]:
        priorities = nx.config.backend_priority.algos

        def call() -> int:
            priorities[:] = priority  # Setting the option itself takes longer than a call.
            return len(list(nx.find_cliques(graph)))

        return call

    for name, make in (TINY | SMALL | THIN).items():
        graph = nx.Graph(make())
        calls = {"NetworkX": listed(graph, []), "parmce": listed(graph, ["parmce"])}
        alone, ours = _microseconds(bench, calls)
        yield name, alone, ours, ours / alone
