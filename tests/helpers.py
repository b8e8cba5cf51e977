"""Running the real command, and reading the table of right answers."""

import csv
import subprocess
import sys

PARMCE = [sys.executable, "-m", "parmce"]


def run(*arguments, stdin="", status=0, **options):
    """Run `parmce ARGUMENTS`, check its exit status, and return it with its output as text."""
    done = subprocess.run(
        [*PARMCE, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=300,
        check=False,
        **options,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def expected_rows(shared):
    """The rows of expected.tsv, each with its histogram as a dictionary under `sizes`."""
    with (shared / "expected.tsv").open(newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for row in rows:
        row["sizes"] = dict(map(int, pair.split(":")) for pair in row["size:cliques"].split(","))
    return rows
