#!/usr/bin/env python3
"""Fuzz the readers, starting from the small files of the tests.

Each C++ parser runs under the address and undefined-behaviour sanitizers. The other targets run
the installed package's whole reader, which may raise nothing but its own errors: `detection` on any
text, `containers` on binary files, and the rest on a format that is parsed in Python. An input that
breaks something is kept in build/fuzz/.
"""

from __future__ import annotations

import argparse
import gzip
import io
import os
import random
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build" / "fuzz"
PARSERS = (
    "edges", "rows", "groups", "neighbors", "matrix", "array", "coordinates", "bits", "metis",
    "pajek", "gml", "phylip", "columns",
)  # fmt: skip
DOCUMENTS = {"json": b"{", "gexf": b"<gexf", "graphml": b"<graphml", "dot": b"graph "}
FLAGS = ["-std=c++20", "-O1", "-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
WHOLE_GRAPH_OPTIONS = ("edge_weights", "count_repeats", "project")  # A stream takes none of them.
DATED_ROWS = [
    b"a b 2024-03-25 2:30 PM +0100\n- a b 2024-03-25T14:30:00.5Z\n",
    b'a,b,01/02/2024\nc\na,c,13/02/2024\na,c,"Mon, 25 Mar 2024 14:30:00 GMT"\n',
]

sys.path[:0] = [str(ROOT / "tests"), str(ROOT / "tests/input")]


def samples() -> list[bytes]:
    modules = ("dialects", "rules", "weights", "documents")
    values = (v for name in modules for v in vars(import_module(f"test_read_{name}")).values())
    tables = (value for value in values if isinstance(value, list))
    texts = [case.values[0] for table in tables for case in table if hasattr(case, "values")]
    files = [text.encode() if isinstance(text, str) else text for text in texts]
    # Some parsers are given only what follows the line of sizes.
    bodies = [file.partition(b"\n")[2] for file in files]
    return [data for data in dict.fromkeys(files + bodies + DATED_ROWS) if 0 < len(data) < 1000]


def build(tbb: Path) -> Path:
    """Compile the parsers and the driver, unless the program is newer than all its sources."""
    program = BUILD / "fuzz_parsers"
    driver = ROOT / "scripts" / "fuzz_parsers.cpp"
    folders = [ROOT / "cpp" / name for name in ("base", "graph", "io")]
    inputs = [driver, *(path for folder in folders for path in folder.rglob("*.?pp"))]
    if program.exists() and all(p.stat().st_mtime < program.stat().st_mtime for p in inputs):
        return program
    compiler = [*os.environ.get("CXX", "c++").split(), *FLAGS]

    def compile_one(source: Path) -> Path:
        output = BUILD / f"{source.parent.name}_{source.stem}.o"
        coverage = ["-fsanitize-coverage=trace-pc"] * source.is_relative_to(folders[-1])
        includes = [f"-I{ROOT / 'cpp'}", "-isystem", tbb / "include"]
        subprocess.run([*compiler, *coverage, *includes, "-c", source, "-o", output], check=True)
        return output

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_one, [p for p in inputs if p.suffix == ".cpp"]))
    libraries = [f"-L{tbb / 'lib'}", f"-Wl,-rpath,{tbb / 'lib'}", "-ltbb", "-pthread"]
    subprocess.run([*compiler, *objects, *libraries, "-o", program], check=True)
    return program


def fuzz_parser(name: str, seconds: float, seed: int, tbb: Path) -> bool:
    files = []
    for number, data in enumerate(samples()):
        files.append(BUILD / f"sample-{number}")
        files[-1].write_bytes(data)
    command = [build(tbb), name, str(seconds), str(seed), BUILD / f"finding-{name}", *files]
    return subprocess.run(command, check=False).returncode == 0


def mutate(data: bytes, corpus: list[bytes], rng: random.Random) -> bytes:
    for _ in range(rng.randint(1, 4)):
        place = rng.randint(0, len(data))
        other = rng.choice(corpus)
        start = rng.randrange(len(other))
        pieces = [other[start : start + rng.randint(1, 30)], b"", rng.randbytes(1)]
        pieces += [rng.choice('\n\r\t ",;|#%0{}[]<>=-\\é²٣\xa0\x1c').encode() for _ in range(3)]
        data = data[:place] + rng.choice(pieces) + data[place + rng.choice([0, 0, 1, 5]) :]
    return data


def mutate_container(data: bytes, rng: random.Random) -> bytes:
    """Checksums would stop nearly every change, so a zip archive is changed inside."""
    if not data.startswith(b"PK") or rng.random() < 0.2:
        changed = bytearray(data)
        for _ in range(rng.randint(1, 3)):
            changed[rng.randrange(len(data))] = rng.choice([0, 1, 255, rng.randrange(256)])
        return bytes(changed)
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        chosen = rng.choice(old.namelist())
        for name in old.namelist():
            member = old.read(name)
            new.writestr(name, mutate_container(member, rng) if name == chosen else member)
    return file.getvalue()


def fuzz_reader(target: str, seconds: float, seed: int) -> bool:
    from parmce import Error
    from parmce._read.options import FORMATS
    from support.reading import as_file, read_rows, read_text

    rng, corpus, runs = random.Random(seed), samples(), 0
    if target == "containers":
        corpus = list(import_module("test_read_containers").SEEDS)
    elif target in DOCUMENTS:
        corpus = [data for data in corpus if DOCUMENTS[target] in data]
    suffixes = ["txt", "edges", "adj", "sif", "graph", "mtx", "dist", "clq", "gml", "json", "dot"]
    choices = {
        "format": FORMATS,
        "delimiter": " ,\t;",
        "header": [True, False],
        "columns": ["2,3", "2,1", "source,target"],
        "min_weight": [1],
        "max_weight": [2],
        "weight_column": [3, "cost"],
        **{switch: [True] for switch in ("mutual", "absolute", *WHOLE_GRAPH_OPTIONS)},
        "missing": ["", "NA"],
        "comments": ["", "/c"],
        "encoding": ["utf-16", "cp1251", "shift_jis", "utf-7"],
    }
    if target != "detection":
        kept = ("min_weight", "max_weight", "mutual", *WHOLE_GRAPH_OPTIONS)
        choices = {key: choices[key] for key in kept}
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        data = rng.choice(corpus)
        data = mutate_container(data, rng) if target == "containers" else mutate(data, corpus, rng)
        if rng.random() < 0.05:
            data = mutate(gzip.compress(data), corpus, rng)
        options = {
            key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.15
        }
        if target in DOCUMENTS:
            options["format"] = target
        name = rng.choice([None, f"graph.{rng.choice(suffixes)}"])
        read = rng.choice([read_text, read_text, read_rows])
        if options.keys() & {*WHOLE_GRAPH_OPTIONS}:
            read = read_text
        if read is read_rows and target == "detection":
            options[rng.choice(["time_column", "sign_column"])] = rng.choice([None, 1, 3, "t"])
        runs += 1
        try:
            read(as_file(data, name), threads=1, **options)
        except Error:
            continue
        except Exception:
            (BUILD / f"finding-{target}").write_bytes(data)
            print(
                f"{read.__name__} of {data[:2000]!r}, named {name}, with {options}", file=sys.stderr
            )
            raise
    print(f"{target}: {runs} inputs")
    return True


def main() -> None:
    targets = (*PARSERS, *DOCUMENTS, "containers", "detection")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(targets))
    parser.add_argument("--seconds", type=float, default=120, help="for each target")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--tbb", type=Path, default=ROOT / "build/tbb", help="the prefix of oneTBB")
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(targets):
        parser.error(f"no target {', '.join(unknown)}")
    BUILD.mkdir(parents=True, exist_ok=True)
    passed = [
        fuzz_parser(target, arguments.seconds, arguments.seed, arguments.tbb)
        if target in PARSERS
        else fuzz_reader(target, arguments.seconds, arguments.seed)
        for target in arguments.targets or targets
    ]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
