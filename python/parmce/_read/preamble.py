"""What KONECT and SNAP declare in the comments above an edge list."""

from __future__ import annotations

import dataclasses
import re
from typing import NamedTuple

from parmce._errors import InputError
from parmce._read.options import InputOptions
from parmce._read.sample import Sample, is_count
from parmce._read.table.grid import Grid


class Preamble(NamedTuple):
    sample: Sample | None = None
    rows: int = 0
    is_binding: bool = False  # Then fewer rows are an error, even if they end with a whole line.
    is_bipartite: bool = False

    def check_size(self, rows: int, options: InputOptions) -> None:
        """`head` of a file reads, but one that ends in mid-line has lost part of a label."""
        if self.sample is None or rows >= self.rows:
            return
        shortfall = f"the file declares {self.rows} edges but has {rows}"
        is_cut = self.is_binding or not self.sample.tail.endswith((b"\n", b"\r"))
        if is_cut and options.format is None:
            raise InputError(f"{shortfall}, so it is cut short; `format='edges'` takes these rows")
        options.note(shortfall)


def read_preamble(
    sample: Sample, grid: Grid, options: InputOptions
) -> tuple[Preamble, InputOptions]:
    """Also return the options, with what the comments settle."""
    end = grid.rows[0].offset if grid.rows else len(sample.text)
    lines = sample.comments_before(end, options.comment_marks)
    if not lines or options.format not in (None, "edges"):
        return Preamble(), options
    konect = re.fullmatch(r"%\s*(sym|asym|bip)((?:\s+[\w-]+){0,2})", lines[0])
    if konect:
        sizes = lines[1][1:].split() if len(lines) > 1 else []
        rows = int(sizes[0]) if len(sizes) in (1, 3) and all(map(is_count, sizes)) else 0
        preamble, is_undirected = (
            Preamble(sample, rows, True, konect[1] == "bip" and not options.project),
            konect[1] != "asym",
        )
        if "dynamic" in konect[2] and not (options.sign_column or options.columns):
            grid.stop(
                "in KONECT's dynamic graphs, the third column says which rows delete",
                "`sign_column=3`" + " to `parmce incremental`" * (not options.streaming),
                "`columns=(1, 2)` to read every row as an edge",
            )
        weights = options.weight_column or (3 if options.weighs else None)
        options = dataclasses.replace(
            options,
            columns=options.columns or (1, 2),
            weight_column=weights,
            header=bool(options.header),
        )
    else:
        stated = re.search(r"# Nodes: \d+ Edges: (\d{1,18})\b", "\n".join(lines))
        preamble = Preamble(sample, int(stated[1]) if stated else 0)
        is_undirected = any(line.startswith("# Undirected graph") for line in lines)
    if preamble.is_bipartite:
        options.note("the graph is bipartite: its left labels begin with L, its right with R")
    if options.mutual and is_undirected:
        options.note("the file says that it is undirected, so `mutual` keeps every edge")
        options = dataclasses.replace(options, mutual=False)
    return preamble, options
