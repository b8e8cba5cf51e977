"""What is installed: the version, the stubs, what an import loads, and which oneTBB."""

import importlib.metadata
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import parmce
from support.commands import python

ROOT = Path(__file__).resolve().parents[1]
OPTIONAL = {"dask", "distributed", "igraph", "matplotlib", "networkx", "pandas", "scipy"}
LOADED_TBB = """
import parmce
assert parmce.count([(1, 2)]) == 1
print(*{line.split()[-1] for line in open("/proc/self/maps") if "/libtbb.so" in line})
"""


def imported_by(code):
    return set(python(f"{code}; import sys; print(*sys.modules)"))


def test_the_package_and_the_changelog_have_this_version():
    assert importlib.metadata.version("parmce") == parmce.__version__
    assert (
        re.findall(r"(?m)^## (\S+)", (ROOT / "CHANGELOG.md").read_text())[0] == parmce.__version__
    )


def test_nothing_heavy_is_imported_before_it_is_needed():
    assert imported_by("import parmce") & {*OPTIONAL, "numpy", "click"} == set()
    assert imported_by("import parmce.cli") & {*OPTIONAL, "numpy"} == set()
    assert imported_by("import parmce; list(parmce.cliques([(1, 2)]))") & OPTIONAL == set()
    assert "parmce" not in imported_by("import networkx")


def test_the_stubs_match_the_extension(tmp_path):
    pytest.importorskip("mypy")
    # On their own, so that mypy has only them to read.
    shutil.copytree(Path(parmce.__file__).with_name("_core"), tmp_path / "parmce/_core")
    (tmp_path / "parmce/__init__.pyi").touch()
    (tmp_path / "work").mkdir()
    done = subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "parmce._core", "--concise"],
        cwd=tmp_path / "work",
        env={**os.environ, "MYPYPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=False,
    )
    findings = done.stdout.splitlines()
    assert findings, done.stderr  # It always has the metaclass to report.
    assert [finding for finding in findings if not comes_with_pybind11(finding)] == []


def comes_with_pybind11(finding):
    """Its metaclass, its machinery for enums and buffers, and its constructor that only raises."""
    if re.search("metaclass differs|__buffer__|__release_buffer__|__init__ .* \\*args", finding):
        return True
    owner, _, name = finding.split()[0].rpartition(".")
    members = getattr(pkgutil.resolve_name(owner), "__members__", None)
    return members and name in {*members, "name", "value", "__int__", "__index__", "__members__"}


@pytest.fixture
def packaged_tbb():
    try:
        files = importlib.metadata.files("tbb")
    except importlib.metadata.PackageNotFoundError:
        pytest.skip("oneTBB comes from the system here")
    return next(Path(file.locate()).resolve() for file in files if file.name == "libtbb.so.12")


def test_the_packaged_tbb_wins_over_the_loaders_path(packaged_tbb, tmp_path):
    shutil.copy(packaged_tbb, tmp_path)
    assert python(LOADED_TBB, LD_LIBRARY_PATH=tmp_path) == [str(packaged_tbb)]


def test_tbb_is_found_in_another_prefix(packaged_tbb, tmp_path):
    packages = tmp_path / "lib/python3/site-packages"
    (packages / "tbb-2099.0.dist-info").mkdir(parents=True)
    copy = shutil.copy(packaged_tbb, tmp_path / "lib")
    assert python(LOADED_TBB, PYTHONPATH=packages) == [copy]
