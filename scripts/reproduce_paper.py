#!/usr/bin/env python3
"""Repeat the experiments of Das, Sanei-Mehri and Tirthapura on the public graphs.

Its own graphs are far larger, so two that are made of copies stand in for them.

It prints tables in Markdown and draws plots, which needs the extra `plot`. Run it with nothing else
running.
"""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from bench.common import Bench, cpu_name
from paper import changing, large, published, static

EXPERIMENTS = {"static": static.run, "large": large.run, "changing": changing.run}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=EXPERIMENTS, help="those on one kind of graph")
    parser.add_argument("--plots", type=Path, default=Path("results"), help="default: results")
    parser.add_argument("--repeats", type=int, default=1, help="keep the best of so many runs")
    parser.add_argument(
        "--paper-graphs",
        type=Path,
        metavar="DIR",
        help="instead, check the published counts of the paper's own graphs in DIR, whose file "
        f"names must contain one of: {', '.join(published.GRAPHS)}",
    )
    arguments = parser.parse_args()
    if arguments.paper_graphs:
        published.check(arguments.paper_graphs)
        return
    arguments.plots.mkdir(parents=True, exist_ok=True)
    print(cpu_name())
    with tempfile.TemporaryDirectory(prefix="parmce-") as scratch:
        bench = Bench(Path(scratch), arguments.repeats)
        for name in [arguments.only] if arguments.only else EXPERIMENTS:
            EXPERIMENTS[name](bench, arguments.plots)


if __name__ == "__main__":
    main()
