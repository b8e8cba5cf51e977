import collections
import itertools
import json
import random
import subprocess
import sys
from pathlib import Path

PARMCE = [sys.executable, "-m", "parmce"]
SAMPLES = Path(__file__).parents[1] / "samples"
PATIENCE = 120  # Seconds, against a hang.
LOOPBACK = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}


def run(command, *arguments, stdin="", status=0, **options):
    """Run parmce with the words of `command`, then `arguments`, and check its exit status."""
    done = subprocess.run(
        [*PARMCE, *command.split(), *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=PATIENCE,
        check=False,
        **options,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    return done


def stats_of(done):
    return json.loads(done.stderr.splitlines()[-1])


def maximal_cliques(edges):
    """By growing every clique, in ascending order, and keeping those that nothing extends."""
    neighbors = {v: set() for edge in edges for v in edge}
    for u, v in edges:
        if u != v:
            neighbors[u].add(v)
            neighbors[v].add(u)

    def grow(clique, common):
        if not common:
            yield clique
        for v in sorted(common):
            if not clique or v > clique[-1]:
                yield from grow((*clique, v), common & neighbors[v])

    return list(grow((), set(neighbors))) if neighbors else []


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def by_size(cliques):
    return dict(sorted(collections.Counter(map(len, cliques)).items()))


def by_vertex(cliques, vertices):
    sizes = {v: [len(clique) for clique in cliques if v in clique] for v in vertices}
    return {v: (len(each), max(each, default=0)) for v, each in sizes.items()}


def vertex_rows(cliques, vertices):
    return lines(((v, *row) for v, row in by_vertex(cliques, vertices).items()), "\t")


_random = random.Random(0)
VERTICES = range(17)
EDGES = [pair for pair in itertools.combinations(range(16), 2) if _random.random() < 0.6]
EDGES += [(16, 16)]
CLIQUES = maximal_cliques(EDGES)
_LARGEST = max(map(len, CLIQUES))
# The library's keywords, the command's options, and the cliques that they keep.
QUERIES = [
    ({}, "", CLIQUES),
    ({"min_size": 4}, "--min-size 4", [c for c in CLIQUES if len(c) >= 4]),
    ({"max_size": 3}, "--max-size 3", [c for c in CLIQUES if len(c) <= 3]),
    (
        {"containing": EDGES[0]},
        "--containing {} --containing {}".format(*EDGES[0]),
        [c for c in CLIQUES if set(EDGES[0]) <= set(c)],
    ),
    ({"largest": True}, "--largest", [c for c in CLIQUES if len(c) == _LARGEST]),
    ({"threads": 3}, "--threads 3", CLIQUES),
    *(({"algorithm": a}, f"--algorithm {a}", CLIQUES) for a in ("parmce", "parttt", "ttt", "peco")),
    *(({"ranking": r}, f"--ranking {r}", CLIQUES) for r in ("degree", "degeneracy", "triangles")),
]
ENDLESS = [(u, v) for u in range(90) for v in range(u) if u // 3 != v // 3]  # 3**30 cliques.

# Each holds the triangle 1 2 3 and the edge 3 4.
FORMATS = {
    "edges": "1 2\n2 3\n1 3\n3 4\n",
    "groups": "1 2 3\n3 4\n",
    "adjlist": "3 1 2 4\n1 2\n",
    "sif": "3 pp 1 2 4\n1 pp 2\n",
    "matrix": "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
    "mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 2\n3 1\n4 3\n",
    "dimacs": "p edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n",
    "metis": "4 4\n2 3\n1 3\n1 2 4\n3\n",
    "pajek": "*Vertices 4\n*Edges\n1 2\n2 3\n1 3\n3 4\n",
    "gml": "graph [ node [id 1] node [id 2] node [id 3] node [id 4] edge [source 1 target 2] "
    "edge [source 2 target 3] edge [source 1 target 3] edge [source 3 target 4] ]",
    "graphml": '<graphml><graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>'
    '<node id="4"/><edge source="1" target="2"/><edge source="2" target="3"/>'
    '<edge source="1" target="3"/><edge source="3" target="4"/></graph></graphml>',
}
# A file, the keywords that it needs, and its cliques.
READINGS = [
    *((text.encode(), {"format": name}, ["1 2 3", "3 4"]) for name, text in FORMATS.items()),
    (b"a:b\nb:c\n", {"delimiter": ":"}, ["a b", "b c"]),
    (b"a,1\tb\n", {"delimiter": "tab"}, ["a,1 b"]),
    (b"a,1 b,2\n", {"delimiter": "space"}, ["a,1 b,2"]),
    (b"x y\na b\n", {"header": True}, ["a b"]),
    (b"source target\na b\n", {"header": False}, ["a b", "source target"]),
    ("да нет\n".encode("cp1251"), {"encoding": "cp1251"}, ["да нет"]),
    (b"x,a,b\ny,b,c\n", {"columns": "2,3"}, ["a b", "b c"]),
    (b"p,q,r\nx,a,b\ny,b,c\n", {"columns": "q,r"}, ["a b", "b c"]),
    (b"a b 2\nb c 1\n", {"min_weight": 2}, ["a b", "c"]),
    (b"a b 9 1\nb c 1 9\n", {"min_weight": 2, "weight_column": 4}, ["a", "b c"]),
    (b"from,to,s\na,b,1\nb,c,9\n", {"min_weight": 2, "weight_column": "s"}, ["a", "b c"]),
    (b"a b\nb a\nb c\n", {"mutual": True}, ["a b", "c"]),
]
