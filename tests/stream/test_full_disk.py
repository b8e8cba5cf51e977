"""When the disk fills under `incremental`, its output and its saved graph are at the same batch."""

import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from parmce._write import zip as zip_encoder
from support.changes import mixed_rows, parse_batches, row_text
from support.commands import run, shell, under
from support.oracle import maximal_cliques
from support.reading import decompressed

SUFFIXES = ["", ".gz", ".bz2", ".xz", ".zst", ".zip"]
BATCH = 3
ROWS = mixed_rows(14, 2000, 1) + [row for seed in range(40) for row in mixed_rows(14, 2000, seed)]


@pytest.fixture(autouse=True)
def in_a_folder_with_a_stream(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rows.txt").write_text(row_text(ROWS))


def check_agreement(output, saved, message):
    """Returns the number of batches."""
    text = decompressed(Path(output)).decode()
    assert text.endswith("\n")
    batches = parse_batches(text)
    assert f"after batch {len(batches)}, row {BATCH * len(batches)}" in message
    cliques = set()
    for gone, new in batches:
        cliques = cliques - set(gone) | set(new)
    rows = Path(saved).read_text().splitlines()
    lines = [row.split() for row in rows if not row.startswith("#")]
    assert maximal_cliques([(int(line[0]), int(line[-1])) for line in lines]) == sorted(cliques)
    return len(batches)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("kilobytes", [150, 151, 207])
def test_an_output_that_cannot_grow(suffix, kilobytes):
    options = ["--batch", BATCH, "-o", f"out{suffix}", "--save-graph", "saved"]
    done = run("incremental", "rows.txt", *options, prefix=under(f"-f {kilobytes}"), status=1)
    assert f"cannot write out{suffix}" in done.stderr
    batches = check_agreement(f"out{suffix}", "saved", done.stderr)
    assert 0 < batches < len(ROWS) // BATCH
    assert f"# stopped early, after batch {batches}," in Path("saved").read_text()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_one_disk_for_both(own_mounts, suffix):
    script = f"""
        mkdir disk; mount -t tmpfs -o size=200k none disk
        trap "cp disk/* ." EXIT
        parmce incremental rows.txt --batch {BATCH} -o disk/out{suffix} --save-graph disk/saved
    """
    done = shell(script, prefix=own_mounts, status=1)
    assert "No space left" in done.stderr
    assert check_agreement(f"out{suffix}", "saved", done.stderr) > 0


def test_a_graph_with_no_room_goes_to_the_temporary_folder(own_mounts):
    script = f"""
        mkdir disk tmp; mount -t tmpfs -o size=4k none disk; echo older > disk/saved
        trap "cat disk/saved" EXIT
        head -n 30 rows.txt |
            TMPDIR=tmp parmce incremental --batch {BATCH} -o out --save-graph disk/saved
    """
    done = shell(script, prefix=own_mounts, status=1)
    assert done.stdout == "older\n"
    assert check_agreement("out", re.search("is in (.*)", done.stderr)[1], done.stderr) == 10


@pytest.mark.parametrize("suffix", SUFFIXES[1:])
def test_an_archive_is_whole_without_a_batch_and_through_a_pipe(suffix):
    run("incremental", "-o", f"empty{suffix}")
    assert decompressed(Path(f"empty{suffix}")) == b""
    shell(f"""
        mkfifo pipe{suffix}; cat pipe{suffix} > copy{suffix} &
        printf '1 2\\n3 4\\n' | parmce incremental --batch 1 -o pipe{suffix}; wait
    """)
    assert decompressed(Path(f"copy{suffix}")) == b"+ 1 2\n# batch 1\n+ 3 4\n# batch 2\n"


@pytest.mark.parametrize("most_without_zip64", [0, 2**31 - 1])
def test_our_zip_archives_open_elsewhere(most_without_zip64, monkeypatch):
    monkeypatch.setattr(zip_encoder, "_MOST_WITHOUT_ZIP64", most_without_zip64)
    encoder, text = zip_encoder.ZipEncoder("é.txt"), row_text(ROWS).encode()
    Path("a.zip").write_bytes(encoder.append(encoder.compress(text)) + encoder.ending())
    with zipfile.ZipFile("a.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {"é.txt": text}
    if shutil.which("unzip"):
        assert subprocess.check_output(["unzip", "-p", "a.zip"]) == text
