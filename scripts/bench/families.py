"""Seeded graph families, so that no threshold is fitted to the public graphs alone."""

from __future__ import annotations

import itertools
import random
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Edges = NDArray[np.int64]


def dense_random(n: int, density: float) -> Edges:
    return np.argwhere(np.triu(np.random.default_rng(1).random((n, n)) < density, 1))


def sparse_random(n: int, edges: int, seed: int = 1) -> Edges:
    """It may hold a few repeats and self-loops, as real files do."""
    return np.random.default_rng(seed).integers(n, size=(edges, 2))


def planted(n: int, edges: int, groups: int, size: int, density: float) -> Edges:
    """Dense groups in a sparse random graph."""
    rng = np.random.default_rng(2)
    pairs = np.argwhere(np.triu(np.ones((size, size), bool), 1))
    parts = [sparse_random(n, edges)]
    for _ in range(groups):
        parts.append(rng.choice(n, size, replace=False)[pairs[rng.random(len(pairs)) < density]])
    return np.concatenate(parts)


def preferential(n: int, links: int, closure: float) -> Edges:
    """Preferential attachment in which a link closes a triangle with probability `closure`."""
    rng = random.Random(3)
    edges = list(itertools.combinations(range(links + 1), 2))
    neighbors = [[u for u in range(links + 1) if u != v] for v in range(links + 1)]
    for v in range(links + 1, n):
        anchor = rng.choice(rng.choice(edges))
        chosen = {anchor}
        while len(chosen) < links:
            if rng.random() < closure:
                chosen.add(rng.choice(neighbors[anchor]))
            else:
                chosen.add(anchor := rng.choice(rng.choice(edges)))
        neighbors.append(sorted(chosen))
        for u in neighbors[v]:
            neighbors[u].append(v)
            edges.append((u, v))
    return np.array(edges)


def geometric(n: int, degree: float) -> Edges:
    """Random points in a square, joined when near enough to give about this mean degree."""
    points = np.random.default_rng(4).random((n, 2)) / np.sqrt(degree / (np.pi * n))
    cells = defaultdict(list)
    for v, (x, y) in enumerate(points.astype(int).tolist()):
        cells[x, y].append(v)
    parts = []
    for (x, y), own in cells.items():
        around = itertools.product((x - 1, x, x + 1), (y - 1, y, y + 1))
        here, near = np.array(own), np.array([v for cell in around for v in cells.get(cell, ())])
        close = ((points[here, None] - points[near]) ** 2).sum(axis=2) < 1
        i, j = np.nonzero(close & (here[:, None] < near))
        parts.append(np.column_stack([here[i], near[j]]))
    return np.concatenate(parts)


def _popularity(n: int, skew: float) -> NDArray[np.float64]:
    weights = np.random.default_rng(5).permutation(np.arange(10, n + 10)) ** -skew
    return weights / weights.sum()


def bipartite(users: int, items: int, edges: int, among_items: int = 0) -> Edges:
    """Users who pick popular items. A few edges among the items make a few triangles."""
    rng = np.random.default_rng(6)
    left = items + rng.choice(users, edges, p=_popularity(users, 0.6))
    right = rng.choice(items, edges, p=_popularity(items, 0.8))
    return np.concatenate([np.column_stack([left, right]), sparse_random(items, among_items)])


def co_occurrence(words: int, texts: int, mean_length: float) -> Edges:
    """Words are joined if some text holds both, and a few words are in many texts."""
    rng = np.random.default_rng(7)
    lengths = 2 + rng.poisson(mean_length - 2, texts)
    used = rng.choice(words, lengths.sum(), p=_popularity(words, 0.7)).tolist()
    ends = np.cumsum(lengths).tolist()
    pairs = (itertools.combinations(used[a:b], 2) for a, b in itertools.pairwise([0, *ends]))
    return np.array(list(itertools.chain.from_iterable(pairs)))


def citations(papers: int, mean_references: float) -> Edges:
    """A paper cites a few recent ones of its field, and copies some of their references."""
    rng = random.Random(8)
    fields: list[list[int]] = [[] for _ in range(papers // 500)]
    references: list[list[int]] = []
    for paper in range(papers):
        own, cited = rng.choice(fields), set()
        wanted = 1 + rng.expovariate(1 / mean_references)
        for _ in range(int(wanted)):
            if (field := own if rng.random() < 0.9 else rng.choice(fields)) and len(cited) < wanted:
                cited.add(read := rng.choice(field[-100:]))
                cited.update(each for each in references[read] if rng.random() < 0.25)
        references.append(sorted(cited))
        own.append(paper)
    return np.array([(paper, each) for paper, cited in enumerate(references) for each in cited])


def internet(n: int, edges: int) -> Edges:
    """Degrees follow a steep power law, so a few hubs form a dense core."""
    weights = np.random.default_rng(9).permutation(np.arange(1, n + 1)) ** -0.85
    return np.random.default_rng(10).choice(n, (edges, 2), p=weights / weights.sum())


def proteins(n: int, kept: float) -> Edges:
    """Duplication and divergence: a copy keeps some of the original's partners, and may bind it."""
    rng = random.Random(11)
    partners = [{u for u in range(8) if u != v} for v in range(8)]
    for v in range(8, n):
        original = rng.randrange(v)
        own = {u for u in sorted(partners[original]) if rng.random() < kept}
        partners.append(own | {original} if rng.random() < 0.7 or not own else own)
        for u in partners[v]:
            partners[u].add(v)
    return np.array([(u, v) for v, own in enumerate(partners) for u in own if u < v])


def roads(side: int) -> Edges:
    """A square grid with streets missing, and a few diagonals."""
    rng = np.random.default_rng(12)
    corners = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    steps = {1: 0.7, side: 0.7, side + 1: 0.05}
    starts = {step: corners[rng.random(len(corners)) < share] for step, share in steps.items()}
    return np.concatenate([np.column_stack([v, v + step]) for step, v in starts.items()])


def affiliations(people: int, teams: int) -> Edges:
    """Everyone in a team is joined. Teams draw most of their members from one institution."""
    rng = random.Random(13)
    pairs: list[tuple[int, int]] = []
    for _ in range(teams):
        home, size = rng.randrange(people - 200), min(int(2 * rng.paretovariate(1.8)), 60)
        team = {
            home + int(200 * rng.random() ** 3) if rng.random() < 0.9 else rng.randrange(people)
            for _ in range(size)
        }
        pairs += itertools.combinations(sorted(team), 2)
    return shuffled(np.array(pairs))


def shuffled(edges: Edges) -> Edges:
    return np.random.default_rng(14).permutation(edges.max() + 1)[edges]


def hub(n: int) -> Edges:
    """A sparse random graph, and one vertex that is adjacent to all of it."""
    spokes = np.column_stack([np.full(n, n), np.arange(n)])
    return np.concatenate([sparse_random(n, 3 * n), spokes])


def complete_multipartite(sizes: list[int]) -> Edges:
    part = np.repeat(np.arange(len(sizes)), sizes)
    return np.argwhere(part[:, None] < part)


def moon_moser(k: int) -> Edges:
    """k parts of three: 3**k maximal cliques."""
    return complete_multipartite([3] * k)


FAMILIES: dict[str, Callable[[], Edges]] = {
    "random, dense": lambda: dense_random(600, 0.4),
    "random, sparse": lambda: sparse_random(200_000, 3_000_000),
    "planted cliques": lambda: planted(50_000, 300_000, 300, 50, 0.9),
    "preferential attachment": lambda: preferential(50_000, 30, 0.9),
    "geometric": lambda: geometric(40_000, 80),
    "bipartite": lambda: bipartite(20_000, 5_000, 1_000_000),
    "nearly bipartite": lambda: bipartite(20_000, 5_000, 1_000_000, among_items=5_000),
    "co-occurrence": lambda: co_occurrence(40_000, 60_000, 6),
}


SPARSE_FAMILIES: dict[str, Callable[[], Edges]] = {
    "citations": lambda: citations(100_000, 10),
    "internet": lambda: internet(300_000, 1_200_000),
    "proteins": lambda: proteins(40_000, 0.5),
    "roads": lambda: roads(1_200),
    "affiliations": lambda: affiliations(300_000, 150_000),
}


def save(edges: Edges, path: Path, mode: str = "w", prefix: str = "") -> Path:
    """Write an edge list, or with mode "a" add to one. A prefix makes the labels text.

    Any further columns, such as times, follow the ends.
    """
    line = f"{prefix}%d {prefix}%d" + " %d" * (edges.shape[1] - 2) + "\n"
    with path.open(mode) as file:
        for start in range(0, len(edges), 1 << 20):
            block = edges[start : start + (1 << 20)]
            file.write(line * len(block) % tuple(block.ravel().tolist()))
    return path


def append_large(make: Callable[[], Edges], path: Path, prefix: str = "") -> Path:
    """Make and save edges in another process, since a child's peak memory starts from ours."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(_append, make, path, prefix).result()


def _append(make: Callable[[], Edges], path: Path, prefix: str) -> Path:
    return save(make(), path, "a", prefix)
