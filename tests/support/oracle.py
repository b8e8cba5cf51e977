"""A plain enumerator to check parmce against, and the seeded graphs to check it on."""

import itertools
import random


def neighbors_of(edges, vertices=()):
    neighbors = {v: set() for v in itertools.chain(vertices, *edges)}
    for u, v in edges:
        if u != v:
            neighbors[u].add(v)
            neighbors[v].add(u)
    return neighbors


def all_cliques(edges):
    """Like `maximal_cliques`, with those that are not maximal."""
    neighbors, found = neighbors_of(edges), []
    level = [(v,) for v in neighbors]
    while level:
        found += level
        level = [
            (*clique, v)
            for clique in level
            for v in set.intersection(*map(neighbors.get, clique))
            if v > clique[-1]
        ]
    return sorted(found)


def maximal_cliques(edges, vertices=()):
    """Every maximal clique as a sorted tuple, in a sorted list. Labels must be comparable."""
    neighbors, found = neighbors_of(edges, vertices), []
    stack = [((), set(neighbors), set())] if neighbors else []
    while stack:
        clique, candidates, excluded = stack.pop()
        if not candidates and not excluded:
            found.append(tuple(sorted(clique)))
            continue
        pivot = max(candidates | excluded, key=lambda v: len(neighbors[v] & candidates))
        for v in candidates - neighbors[pivot]:
            stack.append(((*clique, v), candidates & neighbors[v], excluded & neighbors[v]))
            candidates = candidates - {v}
            excluded = excluded | {v}
    return sorted(found)


def selected(cliques, min_size=None, max_size=None, containing=(), largest=False, weights=None):
    """Those that a query keeps. With `weights`, only the heaviest."""
    kept = [
        clique
        for clique in cliques
        if (min_size or 0) <= len(clique) <= (len(clique) if max_size is None else max_size)
        and set(map(int, containing)) <= set(clique)
    ]
    if not largest and weights is None:
        return kept
    totals = [len(clique) if largest else sum(weights[v] for v in clique) for clique in kept]
    greatest = max(totals, default=0)
    return [clique for clique, total in zip(kept, totals, strict=True) if total == greatest]


def complement_of(edges):
    """For the vertices 0 to n - 1."""
    return complement(1 + max(map(max, edges)), edges)


def edge_list(edges):
    return "".join(f"{u} {v}\n" for u, v in edges)


def random_graph(n, density, seed):
    """G(n, p). Each vertex has a self-loop, which declares it even if it has no neighbour."""
    rng = random.Random(seed)
    pairs = itertools.combinations(range(n), 2)
    return [(v, v) for v in range(n)] + [pair for pair in pairs if rng.random() < density]


def complement(n, missing):
    missing = {frozenset(pair) for pair in missing}
    pairs = itertools.combinations_with_replacement(range(n), 2)
    return [(u, v) for u, v in pairs if u == v or {u, v} not in missing]


def near_clique(n, missing, seed):
    rng = random.Random(seed)
    return complement(n, [rng.sample(range(n), 2) for _ in range(missing)])


def multipartite(sizes):
    part = [i for i, size in enumerate(sizes) for _ in range(size)]
    return [(u, v) for u, v in itertools.combinations(range(len(part)), 2) if part[u] != part[v]]


def moon_moser(k):
    """MM(k): k parts of three, and so 3**k maximal cliques of k vertices."""
    return multipartite([3] * k)


def overlapping_cliques(n, cliques, size, seed):
    rng = random.Random(seed)
    groups = [sorted(rng.sample(range(n), size)) for _ in range(cliques)]
    return sorted({pair for group in groups for pair in itertools.combinations(group, 2)})
