"""Finds the character between the fields of a table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from parmce._core.reading import Comments, Dialect
from parmce._read.detect import names
from parmce._read.options import InputOptions
from parmce._read.sample import Record, Sample, is_count, is_number, refuse

BLANKS = " "  # As a delimiter: any run of spaces and tabs.
CANDIDATES = "\t;,|"  # The less often one stands inside a label, the earlier.
MAX_TITLE_ROWS = 10
# So many neighbouring labels are not in order by chance.
MIN_SORTED_STEPS = 10


def stated_delimiter(sample: Sample, options: InputOptions) -> str | None:
    """Return the delimiter that the user or Excel's `sep=` line names, and move past that line."""
    hint = re.match(rb'"?sep=([\t -!#-~])"?[\t,; ]*[\r\n]', sample.text, re.IGNORECASE)
    if hint:
        sample.start = sample.line_end(0)
    return options.delimiter or (hint[1].decode() if hint else None)


class _Split:
    """The sample as one delimiter splits it."""

    def __init__(self, sample: Sample, delimiter: str) -> None:
        self.delimiter = delimiter
        self.records = sample.records(Dialect(delimiter, attributes_from=2))
        self.wide = [record for record in self.records if len(record.fields) > 1]
        # The first row may be a header.
        self.pairs = [record.fields[:2] for record in self.wide[len(self.wide) > 2 :]]
        self.labels = [label for record in self.wide for label in record.fields[:2]]

    def has_header(self) -> bool:
        return any(
            all(map(self._is_bare, (row.fields[i], row.fields[j])))
            for row in self.wide[:2]
            for i, j in names.endpoint_pairs(row.fields)[:1]
        )

    def is_numeric(self) -> bool:
        return bool(self.pairs) and all(is_count(u) and is_count(v) for u, v in self.pairs)

    def chained(self) -> set[str]:
        """Return the labels that stand in both columns. Nearly every real graph has some."""
        return set(self.labels[::2]) & set(self.labels[1::2]) - {""}

    def is_even(self) -> bool:
        return len({len(record.fields) for record in self.wide}) == 1

    def likelihood(self) -> tuple[bool, ...]:
        plain_tabs = self.delimiter == "\t" and self.is_clean()
        return (
            self.has_header(),
            self.is_numeric(),
            plain_tabs,
            bool(self.chained()),
            self.is_clean(),
        )

    def is_clean(self) -> bool:
        """Say whether no other delimiter is left in the labels, where that would be odd."""
        if self.delimiter == "\t":
            return not all(row.fields[0].endswith((",", ";")) for row in self.wide)
        if self.delimiter == "|":  # Protein ids are full of these.
            return False
        return all(
            self._is_bare(label) for r in self.wide if not r.quoted for label in r.fields[:2]
        )

    @staticmethod
    def _is_bare(label: str) -> bool:
        return not any(character in label for character in CANDIDATES)


def edge_delimiter(sample: Sample) -> str:
    """Return the delimiter under which the first two columns look most like edges."""
    blanks = _Split(sample, BLANKS)
    splits = [_Split(sample, d) for d in CANDIDATES if d.encode() in sample.text]
    most = max(len(split.wide) for split in [blanks, *splits])
    fitting = [s for s in splits if s.wide and (2 * len(s.wide) >= most or s.has_header())]
    if most == 0:  # A single column, perhaps before empty cells.
        return next((s.delimiter for s in splits if s.records != blanks.records), BLANKS)
    if not fitting:
        tabs = next((s for s in splits if s.delimiter == "\t" and s.wide), None)
        if tabs:
            return BLANKS if _blanks_beat_tabs(blanks, tabs) else "\t"
        # Most lines may be lone names with spaces, and only a few be edges.
        for split in splits:
            cut = any(
                split.delimiter in x for r in blanks.wide if not r.quoted for x in r.fields[:2]
            )
            if cut and split.wide and not blanks.is_even():
                _refuse_both(split, repr(split.delimiter))
        return BLANKS
    best = max(fitting, key=_Split.likelihood)
    if best.delimiter == "\t":
        return BLANKS if _blanks_beat_tabs(blanks, best) else "\t"
    return BLANKS if _blanks_beat(blanks, best) else best.delimiter


def _blanks_beat_tabs(blanks: _Split, tabs: _Split) -> bool:
    """Say whether the file mixes spaces and tabs, or aligns its columns with several tabs."""
    rows = [record.fields for record in tabs.wide if not record.quoted]
    if _broken(blanks.records) > _broken(tabs.records):  # Its quotes make sense only between tabs.
        return False
    if blanks.is_numeric() and any(" " in label for pair in tabs.pairs for label in pair):
        return True
    if any(" " in label for row in rows[len(rows) > 1 :] for label in row[:2]):
        weighted = all(row[0].count(" ") == 1 and is_number(row[1]) for row in rows)
        if weighted and blanks.chained() and not tabs.chained():
            _refuse_both(tabs, "tab")
        return False
    if tabs.has_header() and all(tabs.wide[0].fields[1:]):
        aligned = False
    else:
        indented = all(not row[0] for row in rows)
        aligned = indented or any(row[0] and not row[1] and any(row[2:]) for row in rows)
    if aligned and blanks.is_even():
        return True
    known = set(tabs.labels)
    spaced = [r.fields[0].split() for r in tabs.records if len(r.fields) == 1 and not r.quoted]
    return any(
        len(words) > 1 and (known & set(words[:2]) or all(map(is_count, words[:2])))
        for words in spaced[tabs.has_header() :]
    )


def _blanks_beat(blanks: _Split, other: _Split) -> bool:
    """Say whether the other delimiter only stands inside labels or later columns."""
    if 2 * len(blanks.wide) < len(other.wide) or other.has_header() or other.is_numeric():
        return False
    if _broken(blanks.records) > _broken(other.records):
        return False
    mark = other.delimiter
    if _broken(other.records) > _broken(blanks.records) and any(r.quoted for r in blanks.wide):
        return True
    unquoted = [label for row in blanks.wide if not row.quoted for label in row.fields[:2]]
    if any(label.startswith(mark) or label.endswith(mark) for label in unquoted):
        return False
    bare = not any(
        mark in r.fields[0] + "".join(r.fields[1:2]) for r in blanks.records if not r.quoted
    )
    if not bare:
        # A word may recur by chance, as a first name and a middle name. One with the mark does not.
        if any(mark in label for label in blanks.chained()):
            return blanks.is_even() or not other.chained()
        unmarked = len(other.wide) < len(blanks.wide)
        return unmarked and blanks.is_even() and bool(blanks.chained()) and not other.chained()
    later = [field for record in blanks.wide for field in record.fields[2:] if mark in field]
    if blanks.is_numeric() or blanks.has_header():
        return True
    if all(is_number(field) or field.startswith(("{", "[", "(")) for field in later):
        return bool(blanks.chained()) or not other.chained()
    if other.chained() and not (blanks.chained() and blanks.is_even()):
        return False
    if blanks.chained() and blanks.is_even() and not other.chained():
        return True
    _refuse_both(other, repr(mark))
    return False


def _refuse_both(split: _Split, spelled: str) -> None:
    refuse(
        split.wide[0],
        f"the fields could be split in two ways; give --delimiter {spelled} or --delimiter space",
    )


def list_delimiter(sample: Sample, comments: Comments, options: InputOptions) -> str:
    """Return the delimiter of a file with any number of labels on a line."""
    blanks = sample.records(Dialect(BLANKS, comments=comments))
    splits = {
        d: sample.records(Dialect(d, comments=comments))
        for d in CANDIDATES
        if d.encode() in sample.text
    }
    wide = {d: sum(len(record.fields) > 1 for record in rows) for d, rows in splits.items()}
    if not any(wide.values()):
        return BLANKS
    best = next(d for d in wide if 2 * wide[d] > max(wide.values()))
    rows = splits[best]
    if _broken(rows) != _broken(blanks) and any(row.quoted for row in (*rows, *blanks)):
        return best if _broken(rows) < _broken(blanks) else BLANKS
    labels = [label for row in rows if not row.quoted for label in row.fields]
    if not any(" " in label for label in labels) and not any(row.quoted for row in blanks):
        return best

    if best == "\t":
        numeric = all(is_count(word) for row in blanks for word in row.fields)
        return BLANKS if numeric else best
    use_blanks = _blanks_split_lists(blanks, rows, best)
    chosen = "spaces" if use_blanks else repr(best)
    options.note(f"labels are split at {chosen}; --delimiter overrides this")
    return BLANKS if use_blanks else best


def _blanks_split_lists(blanks: Sequence[Record], marked: Sequence[Record], mark: str) -> bool:
    """Choose between two splits. Under the right one labels recur, and our own lines are sorted."""
    inner = [word for row in blanks for word in row.fields[:-1]]
    if inner and all(word.endswith(mark) for word in inner):
        return False
    more_repeats = _repeats(blanks) - _repeats(marked)
    steps = [_order(a) < _order(b) for row in blanks for a, b in pairwise(row.fields)]
    if not steps or not all(steps):
        return more_repeats > 0 and 2 * sum(len(row.fields) > 1 for row in marked) < len(marked)
    if len(steps) >= MIN_SORTED_STEPS or any(row.quoted and row.fields[1:] for row in blanks):
        return True
    full_names = all(" " in label for row in marked for label in row.fields)
    return more_repeats >= 0 and not full_names


def _broken(records: Iterable[Record]) -> int:
    return sum(record.broken for record in records)


def _repeats(records: Iterable[Record]) -> int:
    labels = [label for record in records for label in record.fields if label]
    return len(labels) - len(set(labels))


def _order(label: str) -> tuple[bool, int, bytes]:
    integer = re.fullmatch(r"0|[1-9][0-9]*", label) is not None
    return not integer, len(label) if integer else 0, label.encode()


def decimal_mark(delimiter: str, numbers: Iterable[str]) -> str:
    """Return the mark that the sample's numbers show to be the decimal one."""
    for number in numbers:
        mark = re.search(r"[.,](?=\d*([eE][-+]?\d+)?$)", number)
        if (
            mark
            and is_number(number)
            and not re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+", number)
        ):
            return mark[0]
    return "," if delimiter == ";" else "."
