import os
import re
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("PARMCE_DATA", Path(__file__).resolve().parents[2] / "shared"))

# Under the sanitizers the C++ is many times slower, so CI runs one of each kind of test.
SANITIZED = re.compile(
    r"test_whole_lists\[\w+-(parttt-degree|parmce-triangles)-8]"
    r"|test_whole_lists\[portable-peco-degeneracy-2]"
    r"|test_candidate_sets_around_each_row_width\[\w+-(32|64)]"
    r"|test_queries_equal_filtering\[half]"
    r"|test_the_shortcut_equals_visiting\[overlapping"
    r"|test_odd_labels_come_back_in_label_order\[parts2"
    r"|test_sorting_spills_and_leaves_nothing\[3000-8]"
    r"|test_random_mixed_streams\[10]|test_candidates_wider_than_a_word"
    r"|test_format_is_recognised_and_read|test_records_straddle_blocks"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if SANITIZED.search(item.nodeid):
            item.add_marker(pytest.mark.sanitized)


@pytest.fixture(scope="session")
def shared():
    """The folder of public graphs, which is not part of the repository."""
    if not (SHARED / "expected.tsv").exists():
        pytest.skip(f"no public graphs in {SHARED}: set PARMCE_DATA to their folder")
    return SHARED
