"""Whole commands that compress, sort or inflate. With --against, the other build stands beside."""

from __future__ import annotations

import bz2
import gzip
import lzma
import shutil
import sys
import zlib
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from bench import reading, streams
from bench.common import (
    Bench,
    Timed,
    check_count,
    cliques_of,
    cpu_seconds,
    graph_name,
    parmce,
    table,
)
from parmce._system.codecs import zstd_module

CORNELL, TWITTER = "graphs/socfb-Cornell5.txt.gz", "graphs/ego-Twitter.txt.gz"
EPINIONS = "graphs/soc-Epinions1.txt.gz"
MANY_THREADS = 32
OPENERS = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open, ".zst": zstd_module().open}


def run(bench: Bench) -> None:
    header = ["command", "s", "MB", "peak memory, MB"]
    header += ["times as fast as the other build", "size over the other's"] * bool(
        bench.other_python
    )
    table("Whole commands on two threads", header, _whole_commands(bench))
    header = ["command", "ceiling", "busiest thread, s"]
    header += ["the other build's ceiling", "its busiest thread, s"] * bool(bench.other_python)
    table("Ceilings", header, _ceilings(bench))


def _whole_commands(bench: Bench) -> Iterator[Sequence[object]]:
    for file, suffix, *options in [
        (CORNELL, ".txt"),
        (CORNELL, ".gz"),
        (CORNELL, ".zst"),
        (CORNELL, ".txt", "--sorted"),
        (CORNELL, ".zst", "--sorted"),
        (EPINIONS, ".bz2"),
        (EPINIONS, ".xz"),
    ]:
        arguments = ["enumerate", bench.plain(file), *options]
        yield _name(file, suffix, options), *_figures(bench, arguments, suffix, cliques_of(file))
    name, path, cliques, _ = streams.make_all(bench)[0]
    for suffix in (".gz", ".zst"):
        figures = _figures(bench, ["incremental", path], suffix, cliques)
        yield f"`incremental`, {name} to `{suffix}`", *figures


def _figures(bench: Bench, arguments: Sequence[object], suffix: str, cliques: int) -> list[float]:
    pythons = bench.pythons()
    paths = {build: bench.scratch / f"{build}{suffix}" for build in pythons}
    last: dict[str, Timed] = {}

    def seconds(build: str) -> float:
        paths[build].unlink(missing_ok=True)
        options = ["-t", 2, "-o", paths[build]]
        last[build] = parmce(*arguments, *options, cliques=cliques, python=pythons[build])
        return last[build].wall

    t = bench.best({build: partial(seconds, build) for build in pythons})
    sizes = {build: path.stat().st_size for build, path in paths.items()}
    stats = last["this"].stats
    lines = stats["new"] + stats["gone"] + stats["batches"] if "batches" in stats else cliques
    _check(list(paths.values()), lines, in_order="--sorted" in arguments)
    ratios = [t["other"] / t["this"], sizes["this"] / sizes["other"]] if "other" in t else []
    return [t["this"], sizes["this"] / 1e6, last["this"].peak_mb, *ratios]


def _ceilings(bench: Bench) -> Iterator[Sequence[object]]:
    for suffix, *options in [(".zst",), (".gz",), (".zst", "--sorted")]:
        path = bench.scratch / f"out{suffix}"
        command = ["enumerate", bench.plain(TWITTER), "-o", path, *options]
        row = [_name(TWITTER, suffix, options), *_ceiling_of_each(bench, command)]
        _check([path], cliques_of(TWITTER), in_order=False)
        yield row
    plain = reading.generate(bench.scratch, reading.EDGES)
    packed = plain.with_suffix(".gz")
    with plain.open("rb") as text, gzip.open(packed, "wb", 6) as file:
        shutil.copyfileobj(text, file)
    answer, cliques = bench.scratch / "count.txt", parmce("count", plain).stats["cliques"]
    for form, path in {"plain": plain, "gzip": packed}.items():
        figures = _ceiling_of_each(bench, ["count", path, "-o", answer])
        check_count("count", int(answer.read_text()), cliques)
        yield [f"`count` on {reading.EDGES:,} edges, {form}", *figures]


def _ceiling_of_each(bench: Bench, arguments: Sequence[object]) -> list[float]:
    """The CPU time on one thread over that of the busiest of many. This build runs last."""
    figures: list[float] = []
    for build, python in bench.pythons().items():
        whole = cpu_seconds(python, arguments, 1)[0]
        tries = bench.repeats if build == "this" else 1
        busiest = min(cpu_seconds(python, arguments, MANY_THREADS)[1] for _ in range(tries))
        figures[:0] = whole / busiest, busiest
    return figures


def _check(paths: Sequence[Path], wanted_lines: int, *, in_order: bool) -> None:
    """Each file has so many lines, and all have the same ones. They are then removed."""
    digests = set()
    for path in paths:
        lines = digest = 0
        with OPENERS.get(path.suffix, open)(path, "rb") as file:
            while block := file.read(1 << 20) + file.readline():
                lines += block.count(b"\n")
                if in_order:
                    digest = zlib.crc32(block, digest)
                elif len(paths) > 1:
                    digest += sum(map(hash, block.splitlines()))
        check_count(path.name, lines, wanted_lines)
        digests.add(digest)
        path.unlink()
    if len(digests) != 1:
        sys.exit(f"the two builds wrote different lines to {paths[0].suffix}")


def _name(file: str, suffix: str, options: Sequence[str]) -> str:
    return f"{graph_name(file)} to `{suffix}`" + "".join(f", `{option}`" for option in options)
