"""What this installation runs on."""

from __future__ import annotations

from parmce import _core

VERSION = "0.2.0"


def kernel_name() -> str:
    """The CPU variant that searches use. Raises Error if PARMCE_KERNEL names none that can run."""
    return _core.search.kernel()


def tbb_version() -> str:
    return _core.tbb_version()
