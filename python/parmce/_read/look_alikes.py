"""Points out labels that look alike. They stay apart."""

from __future__ import annotations

import re

from parmce._core import reading
from parmce._core.graph import Labels

_MAX_LOOKED_AT = 20_000


def look_alike_notes(labels: Labels) -> list[str]:
    notes = []
    for label in (labels[v] for v in range(min(len(labels), 20))):  # Integers come first.
        if labels.find(f"{label}.0") is not None:
            notes.append(f"labels are text, so {label} and {label}.0 are different vertices")
            break
    if not (suspects := reading.find_odd_labels(labels, _MAX_LOOKED_AT)):
        return notes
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
        return notes
    first, second = (ascii(label[:60]) for label in pairs[0])
    more = f", and so do {len(pairs) - 1} more" if len(pairs) > 1 else ""
    return [*notes, f"the labels {first} and {second} differ only invisibly{more}; they stay apart"]
