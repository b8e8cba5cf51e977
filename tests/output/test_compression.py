"""Compressed output is made in segments, on many threads, and is one file to every reader."""

import io
import itertools
import shutil
import subprocess
import sys
import threading
import time
import zlib

import pandas as pd
import pytest

import parmce
from parmce._questions.listing import ListQuestion
from parmce._write import Output, open_output
from parmce._write.compression import encoder_for
from support import oracle
from support.commands import run
from support.reading import decompressed
from support.searching import Prepared, graph_of, parsed, written

TOOLS = {".gz": "gzip -dc", ".bz2": "bzip2 -dc", ".xz": "xz -dc", ".zst": "zstd -dc"}
TOOLS[".zip"] = "unzip -p"
EDGES = oracle.random_graph(90, 0.5, 1)
CLIQUES = oracle.maximal_cliques(EDGES)
SMALL_SEGMENTS = {"task_steps": 500, "block_bytes": 3_000, "segment_bytes": 20_000}


def write(path, prepared, output_format="text", **question):
    with open_output(str(path)) as output:
        prepared.ask(ListQuestion(**question)).write(prepared.graph, output, output_format)


@pytest.mark.sanitized(suffix=[".gz"], threads=[8])
@pytest.mark.parametrize("threads", [1, 2, 8])
@pytest.mark.parametrize("suffix", TOOLS)
def test_many_segments_are_one_file(suffix, threads, tmp_path):
    path = tmp_path / f"out.txt{suffix}"
    write(path, Prepared(graph_of(EDGES), SMALL_SEGMENTS, threads))
    text = decompressed(path)
    assert len(text) > 5 * SMALL_SEGMENTS["segment_bytes"]
    assert sorted(parsed(text)) == CLIQUES
    assert parmce.count(parmce.read_graph(path, format="groups")) == len(CLIQUES)
    if shutil.which((tool := TOOLS[suffix].split())[0]):
        assert subprocess.check_output([*tool, path]) == text


@pytest.mark.parametrize("suffix", TOOLS)
def test_pandas_reads_every_segment(suffix, tmp_path):
    path = tmp_path / f"out.csv{suffix}"
    write(path, Prepared(graph_of(EDGES), SMALL_SEGMENTS, 4), output_format="csv")
    assert sorted(pd.read_csv(path).groupby("clique")["vertex"].agg(tuple)) == CLIQUES


@pytest.mark.parametrize("suffix", TOOLS)
def test_a_sorted_file_is_the_same_bytes_on_any_threads(suffix, tmp_path):
    path, files = tmp_path / f"out{suffix}", set()
    for threads, sort_bytes in itertools.product([1, 3, 8], [30_000, 1 << 28]):
        tuning = {**SMALL_SEGMENTS, "sort_bytes": sort_bytes}
        write(path, Prepared(graph_of(EDGES), tuning, threads), sorted=True)
        files.add(path.read_bytes())
    assert len(files) == 1
    assert parsed(decompressed(path)) == CLIQUES


@pytest.mark.parametrize("suffix", TOOLS)
@pytest.mark.parametrize("command", ["enumerate", "count --by vertex"])
def test_nothing_is_a_whole_file_too(command, suffix, tmp_path):
    run(*command.split(), "-o", path := tmp_path / f"out{suffix}")
    assert path.stat().st_size > 0
    assert decompressed(path) == b""


def test_a_trickle_of_cliques_shares_a_segment_with_the_header(tmp_path):
    tuning = {"task_steps": 0, "block_bytes": 1}
    prepared = Prepared(graph_of(oracle.moon_moser(5)), tuning, 8)
    write(path := tmp_path / "out.gz", prepared, output_format="csv")
    first_member = zlib.decompress(path.read_bytes(), wbits=31)
    assert first_member.count(b"\n") == 1 + 5 * 3**5


@pytest.mark.parametrize("is_sorted", [False, True])
@pytest.mark.parametrize("threads", [1, 3])
def test_only_the_threads_of_the_search_compress_and_they_wait_for_the_disk(threads, is_sorted):
    compressors, made, ahead = set(), [], []

    def compress(text):
        compressors.add(threading.get_native_id())
        made.append(len(text))
        return bytes(text)

    def put(_segment):
        time.sleep(0.001)
        ahead.append(len(made) - len(ahead))

    tuning = {"task_steps": 500, "block_bytes": 300, "segment_bytes": 600}
    prepared = Prepared(graph_of(EDGES), tuning, threads)
    prepared.ask(ListQuestion(sorted=is_sorted)).write(prepared.graph, Output(put, None, compress))
    assert len(compressors) <= threads
    assert threading.get_native_id() not in compressors
    assert max(ahead) < 50 < len(made) / 4


@pytest.mark.sanitized(failing=["compress"], is_sorted=[True])
@pytest.mark.parametrize("is_sorted", [False, True])
@pytest.mark.parametrize("failing", ["compress", "put"])
def test_a_failure_on_either_side_ends_the_listing(failing, is_sorted):
    calls = itertools.count()

    def fail_later(data):
        if next(calls) == 3:
            raise MemoryError
        return bytes(data)

    output = Output(bytes, None, bytes)._replace(**{failing: fail_later})
    prepared = Prepared(graph_of(EDGES), {**SMALL_SEGMENTS, "segment_bytes": 500}, 4)
    with pytest.raises(MemoryError):
        prepared.ask(ListQuestion(sorted=is_sorted)).write(prepared.graph, output)


def test_zlib_stands_in_for_isal(monkeypatch):
    text, _ = written(Prepared(graph_of(EDGES)))
    files = [encoder_for("a.gz").compress(text)]
    monkeypatch.setitem(sys.modules, "isal", None)
    files.append(encoder_for("a.gz").compress(text))
    assert files[1][10:] == zlib.compress(text, 1)[2:-4] + files[1][-8:]
    for file in files:
        assert parmce.count(parmce.read_graph(io.BytesIO(file), format="groups")) == len(CLIQUES)
