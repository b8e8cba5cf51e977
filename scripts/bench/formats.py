"""Time Parquet beside text, and each newer input format on an input and on ten times as much.

It needs the extra `test`, for the libraries that write the files.
"""

from __future__ import annotations

import json
import math
import tarfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from bench import families, reading
from bench.common import Bench, check_count, cliques_of, graph_name, parmce, table

CORNELL, EPINIONS = "graphs/socfb-Cornell5.txt.gz", "graphs/soc-Epinions1.txt.gz"
STRING_EDGES = 5_000_000


def _edges(count: int) -> Any:
    return families.sparse_random(count // reading.EDGES_PER_VERTEX, count)


def _networkx(count: int) -> Any:
    import networkx

    return networkx.Graph(_edges(count).tolist())


def _parquet(count: int, path: Path, **options: Any) -> None:
    import pyarrow
    import pyarrow.parquet

    source, target = _edges(count).T
    pyarrow.parquet.write_table(
        pyarrow.table({"source": source, "target": target}), path, **options
    )


def _polars(count: int, path: Path) -> None:
    import polars

    polars.DataFrame(_edges(count), ["source", "target"]).write_parquet(path)


def _json(count: int, path: Path) -> None:
    import networkx

    path.write_text(json.dumps(networkx.node_link_data(_networkx(count))))


def _gexf(count: int, path: Path) -> None:
    import networkx

    networkx.write_gexf(_networkx(count), path)


def _dot(count: int, path: Path) -> None:
    import igraph

    igraph.Graph(_edges(count).tolist()).write_dot(str(path))


def _xlsx(count: int, path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in _edges(count).tolist():
        sheet.append(row)
    book.save(path)


def _npz(count: int, path: Path) -> None:
    import numpy as np
    import scipy.sparse

    size = count // reading.EDGES_PER_VERTEX
    matrix = scipy.sparse.csr_matrix((np.ones(count), _edges(count).T), (size, size))
    with path.open("wb") as file:
        scipy.sparse.save_npz(file, matrix)


def _tar(count: int, path: Path) -> None:
    with tarfile.open(path, "w") as archive:
        archive.add(families.save(_edges(count), path.with_suffix(".txt")), "graph/out.graph")


def _phylip(count: int, path: Path) -> None:
    import numpy as np

    size, rng = math.isqrt(2 * count), np.random.default_rng(1)
    rows = (" ".join([f"taxon{v}", *map(str, rng.random(v).round(4))]) for v in range(size))
    path.write_text("\n".join([str(size), *rows, ""]))


# Each with the edges of its larger input, or for PHYLIP the cells.
WRITERS = {
    "json": (_json, 1_000_000),
    "gexf": (_gexf, 1_000_000),
    "dot": (_dot, 1_000_000),
    "xlsx": (_xlsx, 500_000),
    "parquet": (_parquet, reading.EDGES),
    "npz": (_npz, reading.EDGES),
    "tar": (_tar, reading.EDGES),
    "phylip": (_phylip, reading.EDGES),
}


def _written(write: Any, count: int, path: Path) -> Path:
    """In another process, since a child's peak memory starts from ours."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(write, count, path).result()
    return path


def _read(path: Path, *options: object) -> Any:
    return parmce("count", path, "--threads", reading.THREADS, *options)


def _parquet_input(bench: Bench) -> Iterator[Sequence[object]]:
    writers = {
        "Parquet from Arrow, Snappy": _parquet,
        "Parquet from Polars, zstd": _polars,
        "Parquet from Arrow, plain": partial(_parquet, compression="none", use_dictionary=False),
    }
    paths = {"text": reading.generate(bench.scratch, reading.EDGES)}
    for number, (name, write) in enumerate(writers.items()):
        paths[name] = _written(write, reading.EDGES, bench.scratch / f"{number}.parquet")
    cliques = _read(paths["text"]).stats["cliques"]
    for name, path in paths.items():
        check_count(name, _read(path).stats["cliques"], cliques)
    best = bench.best({name: lambda path=path: _read(path).read for name, path in paths.items()})
    for name, seconds in best.items():
        yield name, seconds, seconds / best["text"]


def _string_labels(bench: Bench) -> Iterator[Sequence[object]]:
    """In this process, since a frame is there already, and so are its libraries."""
    import polars

    import parmce as library

    frame = polars.DataFrame(_edges(STRING_EDGES), ["source", "target"])
    frame = frame.select(("user" + polars.col(end).cast(str)).alias(end) for end in frame.columns)
    text, stored = bench.scratch / "strings.csv", bench.scratch / "strings.parquet"
    frame.write_csv(text)
    frame.write_parquet(stored)
    sources = {
        "text": text,
        "Parquet from Polars, zstd": stored,
        "a Polars frame": frame,
        "an Arrow table": frame.to_arrow(),
        "a pandas frame": frame.to_pandas(),
        "a pandas frame of objects": frame.to_pandas().astype(object),
    }
    edges = library.read_graph(text).edge_count

    def seconds(source: Any) -> float:
        read = library.read_graph if isinstance(source, Path) else library.Graph
        start = time.perf_counter()
        graph = read(source, threads=reading.THREADS)
        elapsed = time.perf_counter() - start
        check_count("the reader", graph.edge_count, edges)
        return elapsed

    best = bench.best({name: partial(seconds, source) for name, source in sources.items()})
    for name, elapsed in best.items():
        yield name, elapsed, elapsed / best["text"]


def _parquet_output(bench: Bench, file: str) -> Sequence[object]:
    import pyarrow.parquet

    peaks = []

    def seconds(name: str, *options: str) -> float:
        arguments = ["enumerate", bench.plain(file), "-t", 2, "-o", bench.scratch / name, *options]
        timed = parmce(*arguments, cliques=cliques_of(file))
        peaks.append(timed.peak_mb * bool(options))
        return timed.wall

    as_parquet = partial(seconds, "out.parquet", "--output-format", "parquet")
    best = bench.best({"zst": partial(seconds, "out.zst"), "parquet": as_parquet})
    path = bench.scratch / "out.parquet"
    check_count("Arrow", pyarrow.parquet.read_metadata(path).num_rows, cliques_of(file))
    ratio = best["parquet"] / best["zst"]
    return graph_name(file), best["parquet"], ratio, path.stat().st_size / 1e6, max(peaks)


def _growth(bench: Bench, format: str) -> Sequence[object]:
    write, count = WRITERS[format]
    options = ["--max-weight", 0.01] * (format == "phylip")
    paths = [_written(write, n, bench.scratch / f"{format}-{n}") for n in (count, count // 10)]
    best = bench.best({path.name: lambda path=path: _read(path, *options).read for path in paths})
    large, small = best.values()
    megabytes = paths[0].stat().st_size / 1e6
    return format, count, megabytes, large, large / small, _read(paths[0], *options).peak_mb


def run(bench: Bench) -> None:
    header = ["input", "s", "over text"]
    table(f"Reading {reading.EDGES:,} integer edges", header, _parquet_input(bench))
    header = ["format", "edges", "MB", "s", "over a tenth of the input", "peak MB of `count`"]
    table("Other formats", header, (_growth(bench, format) for format in WRITERS))
    header = ["graph", "s", "over `.zst`", "MB", "peak memory, MB"]
    files = (EPINIONS, CORNELL, "graphs/ego-Twitter.txt.gz")
    table("Listing to Parquet", header, (_parquet_output(bench, file) for file in files))
    # Last, since a child's peak memory starts from ours.
    header = ["input", "s", "over text"]
    table(f"Reading {STRING_EDGES:,} edges between strings", header, _string_labels(bench))
