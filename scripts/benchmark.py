#!/usr/bin/env python3
"""Measure the installed parmce, check its counts, and print tables in Markdown.

Run it with nothing else running. Name the sections that you want; the default is all of them,
or with --against, the comparison alone.
"""

from __future__ import annotations

import argparse
import importlib
import multiprocessing
import os
import pkgutil
import sys
import tempfile
from pathlib import Path

import bench
from bench.common import Bench, cpu_name

SUPPORT_MODULES = ("common", "families", "simulation", "stand_ins", "streams")


def run_section(section: str, setting: Bench) -> None:
    importlib.import_module(f"bench.{section}").run(setting)


def main() -> None:
    modules = pkgutil.iter_modules(bench.__path__)
    sections = [module.name for module in modules if module.name not in SUPPORT_MODULES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(sections))
    parser.add_argument("--repeats", type=int, default=3, help="keep the best of so many runs")
    parser.add_argument(
        "--against",
        type=Path,
        metavar="PATH",
        help="the virtual environment of another build, or its Python, to compare with",
    )
    arguments = parser.parse_args()
    other = arguments.against
    if other is not None and other.is_dir():
        other /= "bin/python"
    if other is not None and not os.access(other, os.X_OK):
        parser.error(f"--against: there is no program {other}")
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"no section {', '.join(unknown)}")

    print(f"{cpu_name()}, {os.cpu_count()} CPUs; best of {arguments.repeats}", flush=True)
    with tempfile.TemporaryDirectory(prefix="parmce-") as scratch:
        setting = Bench(Path(scratch), arguments.repeats, other and str(other.absolute()))
        for section in arguments.sections or (["against"] if other else sections):
            # A child's peak memory starts from its parent's, so each section gets a fresh parent.
            process = multiprocessing.Process(target=run_section, args=(section, setting))
            process.start()
            process.join()
            if process.exitcode != 0:
                sys.exit(f"the section {section} failed")


if __name__ == "__main__":
    main()
