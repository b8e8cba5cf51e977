"""Seeded streams of changes, and what they must do to the maximal cliques, by full enumeration."""

import itertools
import math
import random

from support.oracle import maximal_cliques


class Model:
    """A changing graph. A row is (sign, u, v), with a time as well under a window.

    The sign "x" removes the vertex u, and "=" adds it. Such a row's time may be None.
    """

    def __init__(self, edges=(), window=None, sizes=range(1 << 30), drop_isolated=False):
        self.last_seen = {frozenset(edge): None for edge in edges if edge[0] != edge[1]}
        self.vertices = set(itertools.chain(*(self.last_seen if drop_isolated else edges)))
        self.window, self.sizes, self.drop_isolated = window, sizes, drop_isolated
        self.clock, self.late = -math.inf, 0
        self.cliques = self._enumerate()

    @property
    def edges(self):
        return sorted(tuple(sorted(edge)) for edge in self.last_seen)

    def apply(self, rows):
        """Apply one batch. Return its gone and its new cliques, each as a sorted list."""
        late = [row[3] for row in rows if self._apply_row(*row)]
        if self.window is not None and self.clock > -math.inf:
            limit = self.clock - self.window
            self.last_seen = {edge: seen for edge, seen in self.last_seen.items() if seen > limit}
            self.late += sum(time <= limit for time in late)
        if self.drop_isolated:
            self.vertices = set(itertools.chain(*self.last_seen))
        before, self.cliques = self.cliques, self._enumerate()
        return sorted(before - self.cliques), sorted(self.cliques - before)

    def _apply_row(self, sign, u, v, time=None):
        """Return whether it is a late sighting of an edge."""
        if time is not None:
            if self.clock == -math.inf:
                self.last_seen = dict.fromkeys(self.last_seen, time)
            self.clock = max(self.clock, time)
        edge = frozenset((u, v))
        if sign == "-":
            self.last_seen.pop(edge, None)
        elif sign == "x":
            self.vertices.discard(u)
            self.last_seen = {edge: seen for edge, seen in self.last_seen.items() if u not in edge}
        else:
            self.vertices |= edge
            if u != v:
                self.last_seen[edge] = (
                    time if time is None else max(time, self.last_seen.get(edge, time))
                )
                return time is not None and time < self.clock
        return False

    def _enumerate(self):
        return {c for c in maximal_cliques(self.edges, self.vertices) if len(c) in self.sizes}


def mixed_rows(n, count, seed):
    """Rows whose share of insertions drifts, so the graph passes from sparse to dense and back."""
    rng = random.Random(seed)
    rows = []
    while len(rows) < count:
        insertions = rng.choice([0.1, 0.5, 0.7, 0.9, 1])
        for _ in range(rng.randint(1, 1 + count // 3)):
            sign = "+" if rng.random() < insertions else "-"
            rows.append((sign, rng.randrange(n), rng.randrange(n)))
    return rows[:count]


def live_rows(count, seed, *, late=0.2, drift=0.1):
    """Timed rows of every kind. Their vertices drift upwards, and some old ones return."""
    rng = random.Random(seed)

    def vertex(i):
        first = int(i * drift)
        return rng.randrange(first + 1) if rng.random() < 0.05 else first + rng.randrange(8)

    rows = []
    for i in range(count):
        sign, u, v = rng.choices("+-x=", [30, 6, 2, 1])[0], vertex(i), vertex(i)
        time = i // 2 / 2 - 5 - (rng.randrange(25) if rng.random() < late else 0)
        rows.append((sign, u, v, time) if sign in "+-" else (sign, u, u, None))
    return rows


def live_text(rows):
    spelled = {"+": "{} {} {}\n", "-": "- {} {} {}\n", "x": "- {}\n", "=": "{}\n"}
    return "".join(spelled[sign].format(*fields) for sign, *fields in rows)


def batches_of(rows, size):
    return [rows[start : start + size] for start in range(0, len(rows), size)]


def row_text(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def parse_batches(text):
    """The whole batches of text output, as (gone, new) in the order written, of integers."""
    batches, lines = [], {"-": [], "+": []}
    for line in text[: text.rfind("\n") + 1].splitlines():
        sign, *members = line.split()
        if sign == "#":
            assert line == f"# batch {len(batches) + 1}"
            batches.append((lines["-"], lines["+"]))
            lines = {"-": [], "+": []}
        else:
            assert sign == "+" or not lines["+"], "gone cliques come first"
            lines[sign].append(tuple(map(int, members)))
    return batches


def in_order(batches):
    return [(sorted(gone), sorted(new)) for gone, new in batches]
