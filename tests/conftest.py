import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("PARMCE_DATA", Path(__file__).resolve().parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    """The folder of public graphs, which is not part of the repository."""
    if not (SHARED / "expected.tsv").exists():
        pytest.skip(f"no public graphs in {SHARED}: set PARMCE_DATA to their folder")
    return SHARED
