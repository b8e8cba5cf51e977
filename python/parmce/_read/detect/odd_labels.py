"""Remarks on the labels of a graph that are unlikely to be meant as they were read."""

from __future__ import annotations

import re
from collections.abc import Sequence

from parmce._core import reading
from parmce._core.graph import Labels
from parmce._read.sample import cite

_PLACEHOLDERS = (
    "na",
    "n/a",
    "#n/a",
    "<na>",
    "NaN",
    "null",
    "none",
    "\\n",
    "missing",
    "undefined",
    "unknown",
)
_MAX_LOOKED_AT = 20_000
_MAX_CITED = 4
# Among this many integers for each, other labels are strangers.
_INTEGERS_PER_STRANGER = 4


def label_notes(labels: Labels, *, is_table: bool) -> list[str]:
    """Only in a table can something that is not data pass for a label."""
    integers, wordless, invisible = reading.find_odd_labels(labels, _MAX_LOOKED_AT)
    others = len(labels) - integers
    notes = _look_alike_notes(labels, invisible) if invisible else []
    if not (is_table and others):
        return notes
    spellings = {
        spell(w) for w in _PLACEHOLDERS for spell in (str, str.lower, str.upper, str.title)
    }
    if placeholders := [word for word in sorted(spellings) if labels.find(word) is not None]:
        notes.append(f"{_read_as(placeholders)}; if that stands for a missing id, drop its rows")
    if wordless:
        notes.append(
            f"{_read_as(wordless)}; if that is a rule, a bracket or a missing id, drop its rows"
        )
    if others <= 2 * _MAX_CITED and integers >= _INTEGERS_PER_STRANGER * others:
        told = {*placeholders, *wordless}
        if strangers := [labels[v] for v in range(integers, len(labels)) if labels[v] not in told]:
            notes.append(f"{_read_as(strangers)}, though the other labels are plain integers")
    return notes


def _read_as(labels: Sequence[str]) -> str:
    cited = ", ".join(map(cite, labels[:_MAX_CITED]))
    if len(labels) == 1:
        return f"{cited} is read as a vertex"
    more = f" and {len(labels) - _MAX_CITED} more" if len(labels) > _MAX_CITED else ""
    return f"{cited}{more} are read as vertices"


def _look_alike_notes(labels: Labels, suspects: Sequence[str]) -> list[str]:
    import unicodedata

    def as_seen(label: str) -> str:
        label = re.sub(r"\x1b\[[\d;]*[mK]|[\ufe00-\ufe0f]", "", label)
        shown = (c for c in label if c.isspace() or unicodedata.category(c) not in ("Cf", "Cc"))
        return unicodedata.normalize("NFC", " ".join("".join(shown).split()))

    first_seen: dict[str, str] = {}
    pairs = []
    for label in suspects:
        seen = as_seen(label)
        twin = seen if labels.find(seen) is not None else first_seen.setdefault(seen, label)
        if twin != label:
            pairs.append((twin, label))
    if not pairs:
        return []
    first, second = (ascii(label[:60]) for label in pairs[0])
    more = f", and so do {len(pairs) - 1} more" if len(pairs) > 1 else ""
    return [f"the labels {first} and {second} differ only invisibly{more}; they stay apart"]
