"""Time the reader beside `wc -w` on generated edge lists, and measure the memory of `count`.

Both ends of every edge are uniformly random, which is the worst case for the caches.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EDGES_PER_VERTEX = 10
THREADS = 2

# Each step is a process of its own, since a child inherits its parent's peak memory.
GENERATE = """
import sys, numpy
path, prefix, edges, vertices = *sys.argv[1:3], *map(int, sys.argv[3:])
rng = numpy.random.default_rng(1)
with open(path, "w") as file:
    for start in range(0, edges, 1_000_000):
        rows = min(1_000_000, edges - start)
        ends = rng.integers(vertices, size=2 * rows).tolist()
        file.write(f"{prefix}%d {prefix}%d\\n" * rows % tuple(ends))
"""
READ = f"""
import sys, time
from parmce._input import read
read(__import__("io").BytesIO(b"1 2"))
start = time.perf_counter()
read(sys.argv[1], threads={THREADS})
print(time.perf_counter() - start)
"""


def generate(folder, edges, prefix=""):
    path = folder / f"{prefix}{edges}.txt"
    if not path.exists():
        sizes = [str(edges), str(edges // EDGES_PER_VERTEX)]
        subprocess.run([sys.executable, "-c", GENERATE, path, prefix, *sizes], check=True)
    return path


def reading_seconds(path):
    return float(subprocess.check_output([sys.executable, "-c", READ, path]))


def word_count_seconds(path):
    start = time.perf_counter()
    subprocess.run(["wc", "-w", path], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def peak_bytes(path):
    command = [sys.executable, "-m", "parmce", "count", path, "--threads", str(THREADS)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"parmce count failed on {path}")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def report(folder, edges, repeats):
    def best(measure, path):
        return min(measure(path) for _ in range(repeats))

    integers, texts = generate(folder, edges), generate(folder, edges, "user_")
    tenth = generate(folder, edges // 10)
    print("| measure | result | target |\n|---|---|---|")
    seconds = {}
    for name, path, target in [("integer labels", integers, 1.5), ("text labels", texts, 3)]:
        seconds[path], words = best(reading_seconds, path), best(word_count_seconds, path)
        result = f"{seconds[path]:.2f} s, {seconds[path] / words:.2f} times `wc -w`"
        print(f"| read and build, {name} | {result} | at most {target} times |")
    budget = 16 * edges + 64 * (edges // EDGES_PER_VERTEX) + 100e6
    for name, path in [("integer labels", integers), ("text labels", texts)]:
        result = f"{peak_bytes(path) / 1e6:.0f} MB"
        print(f"| peak memory of `count`, {name} | {result} | at most {budget / 1e6:.0f} MB |")
    growth = seconds[integers] / best(reading_seconds, tenth)
    print(f"| ten times the input | {growth:.1f} times the time | at most 15 times |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=15_000_000)
    parser.add_argument("--repeats", type=int, default=3, help="the best time is reported")
    parser.add_argument("--folder", type=Path, help="keep the generated files here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        report(arguments.folder or Path(scratch), arguments.edges, arguments.repeats)


if __name__ == "__main__":
    main()
