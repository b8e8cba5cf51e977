"""Splits the top of a text into a grid: finds its delimiter, and its comments."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from parmce._core.reading import Dialect
from parmce._labels import in_label_order
from parmce._read.options import InputOptions
from parmce._read.sample import SAMPLE_ROWS, Record, Sample, is_count
from parmce._read.table import names
from parmce._read.table.grid import Grid
from parmce._read.table.header import MAX_TITLE_ROWS
from parmce._read.table.kinds import value_of

BLANKS = " "  # As a delimiter: any run of spaces and tabs.
MARKS = "\t;,|"  # The less often one stands inside a label, the earlier.
_EXCEL_HINT = rb'(?i)"?sep=([\t -!#-~])"?[\t,; ]*[\r\n]'
_TRIED = 200, 100  # The rows and the fields on which each delimiter is tried.
_MIN_SORTED_STEPS = 10  # So many neighbouring labels are not in order by chance.


def split(sample: Sample, options: InputOptions) -> tuple[Grid, bool]:
    """Also say whether a line may begin with a tag such as `#a`, which is then no comment."""
    stated, marks = _stated(sample, options), options.comment_marks
    may_have_tags = options.comments is None and (b"#" in sample.text or b"%" in sample.text)
    has_tags = may_have_tags and options.format in ("groups", "sif")

    def records(delimiter: str, tags: bool, limit: int, width: int) -> list[Record]:
        dialect = Dialect(delimiter, comment_marks=marks, has_tags=tags, attributes_from=2)
        return sample.records(dialect, limit, width)

    def filled(rows: list[Record], delimiter: str) -> list[Record]:
        """Between blanks, `""` is the empty label."""
        return [row for row in rows if any(row.fields) or (row.quoted and delimiter == BLANKS)]

    present = [mark for mark in MARKS if mark.encode() in sample.text]
    delimiter = stated or BLANKS
    if present and not stated:
        tags = has_tags or (may_have_tags and not records(BLANKS, False, 1, 1))
        splits = {d: filled(records(d, tags, *_TRIED), d) for d in (*present, BLANKS)}
        blanks = splits.pop(BLANKS)
        is_listed = options.format in ("groups", "adjlist", "sif")
        delimiter = _of_lists(splits, blanks, options) if is_listed else _of_table(splits, blanks)

    found = records(delimiter, has_tags, SAMPLE_ROWS, len(sample.text))
    if may_have_tags and not has_tags and re.search(rb"(?m)^\s*[#%]\S", sample.text):
        tagged = records(delimiter, True, SAMPLE_ROWS, len(sample.text))
        if has_tags := _are_tags(found, tagged):
            found = tagged
    rows, is_complete = filled(found, delimiter), sample.complete and len(found) < SAMPLE_ROWS
    comments = sample.comments_before(rows[0].offset, marks)[::-1] if rows else []
    headers = list(_split_comments(comments[:MAX_TITLE_ROWS], delimiter, marks))
    return Grid(rows, is_complete, None, headers, sample.suffix, delimiter), has_tags


def _stated(sample: Sample, options: InputOptions) -> str | None:
    """The delimiter that the user or Excel's `sep=` line names. It moves past that line."""
    if b"sep=" in sample.text[:5].lower() and (hint := re.match(_EXCEL_HINT, sample.text)):
        sample.start = sample.line_end(0)
        return options.delimiter or hint[1].decode()
    return options.delimiter


def _are_tags(rows: Sequence[Record], tagged: Sequence[Record]) -> bool:
    """Say whether such labels also stand second, or begin every row below a header."""
    lines = {row.line for row in rows}
    hidden = [row for row in tagged if row.line not in lines and len(row.fields) > 1]
    if any(re.match(r"[#%]\w", "".join(row.fields[1:2])) for row in tagged):
        return any(not names.end_pairs(row.fields) for row in hidden)
    if len(rows) != 1 or rows[0] != tagged[0] or is_count(rows[0].fields[0]):
        return False
    is_header = len(hidden) > 1 or bool(names.end_pairs(rows[0].fields))
    return is_header and {len(row.fields) for row in hidden} == {len(rows[0].fields)}


def _split_comments(comments: Sequence[str], delimiter: str, marks: str) -> Iterable[list[str]]:
    """In each way in which one could be a header. A lone `#` may itself name an index."""
    for comment in comments:
        texts = (comment.lstrip(marks + " \t"), comment)
        for text, mark in product(texts, dict.fromkeys([delimiter, "\t", ",", BLANKS])):
            if mark in text or mark == delimiter:
                line = Sample(text.encode(), complete=True)
                yield from (row.fields for row in line.records(Dialect(mark, comment_marks="")))


def _wide(rows: Sequence[Record]) -> list[Record]:
    return [row for row in rows if len(row.fields) > 1]


def _body(rows: Sequence[Record]) -> Sequence[Record]:
    """Without what may be a title or a header."""
    return rows[min(len(rows) // 3, 2) :]


def _is_even(rows: Sequence[Record]) -> bool:
    return len({len(row.fields) for row in _body(rows)}) == 1


def _shared(rows: Sequence[Record]) -> set[str]:
    """The labels that stand both first and second. Nearly every real graph has some."""
    return {row.fields[0] for row in rows} & {row.fields[1] for row in _wide(rows)} - {""}


class _Evidence(NamedTuple):
    """That this is how the rows split, the weightiest first."""

    has_sound_quotes: bool
    is_named: bool
    are_integers: bool
    shares_labels: bool


def _evidence(rows: Sequence[Record]) -> _Evidence:
    wide = _wide(rows)
    is_named = any(
        not any(mark in row.fields[i] + row.fields[j] for mark in MARKS)
        for row in wide[:2]
        for i, j in names.end_pairs(row.fields)[:1]
    )
    are_integers = bool(wide) and all(is_count(x) for row in _body(wide) for x in row.fields[:2])
    return _Evidence(
        not any(row.broken for row in rows), is_named, are_integers, bool(_shared(rows))
    )


def _of_table(splits: dict[str, list[Record]], blanks: list[Record]) -> str:
    """The mark with the best evidence, unless it only stands within what blanks split."""
    most = max(len(_wide(rows)) for rows in (blanks, *splits.values()))
    evidence = {d: _evidence(rows) for d, rows in splits.items()}
    marks = [
        d for d, rows in splits.items() if 2 * len(_wide(rows)) >= most > 0 or evidence[d].is_named
    ]
    if not marks:  # Lone labels may end in empty cells. The parser refuses any other mark in one.
        return next((d for d in splits if not most and splits[d] != blanks), BLANKS)
    if "\t" in marks and not all(row.fields[0].endswith((",", ";")) for row in splits["\t"]):
        return BLANKS if _are_blanks_meant(blanks, splits["\t"]) else "\t"
    # A mark that a blank always follows is likely punctuation, as in `Lee, Ann`.
    mark = max(marks, key=lambda d: (evidence[d], not _is_punctuation(d, blanks)))
    for_mark, for_blanks = evidence[mark], _evidence(blanks)
    if for_blanks.has_sound_quotes != for_mark.has_sound_quotes:
        is_quoted = any(row.quoted for row in (*blanks, *splits[mark]))
        return BLANKS if for_blanks.has_sound_quotes and is_quoted else mark
    labels = [x for row in blanks if not row.quoted for x in row.fields[:2]]
    is_outside = not any(mark in label for label in labels)
    # A label may hold it, as `0,1` and the protein `sp|P1` do.
    is_shared = any(mark in label.strip(mark) for label in _shared(blanks))
    is_in_all = mark == "|" and all(mark in label.strip(mark) for label in labels)
    is_inside = len({len(row.fields) for row in blanks}) == 1 and (is_shared or is_in_all)
    if 2 * len(_wide(blanks)) < most or not (is_outside or is_inside):
        return mark
    if for_blanks == for_mark:
        marked = (x for row in blanks for x in row.fields if mark in x)
        if not all(value_of(x) is not None or x.startswith("{") for x in marked):
            _stop(blanks, mark)  # Unless it is a decimal comma, or in NetworkX's dictionary.
    return BLANKS if for_blanks >= for_mark else mark


def _is_punctuation(mark: str, blanks: Sequence[Record]) -> bool:
    return not any(mark in x.rstrip(mark) for row in blanks for x in row.fields)


def _are_blanks_meant(blanks: Sequence[Record], tabs: Sequence[Record]) -> bool:
    """Spaces may stand for some tabs, and several tabs may align the columns."""
    is_evener = _is_even(blanks) and not _is_even(tabs)
    if _evidence(blanks).are_integers and not _evidence(tabs).are_integers:
        return is_evener or any(" " in x for row in _body(tabs) for x in row.fields[:2])
    are_counted = all(len(row.fields) == 2 and is_count(row.fields[1]) for row in tabs)
    if are_counted and {len(row.fields) for row in blanks} == {3} and _shared(blanks):
        _stop(blanks, "tab")  # As in `a b<tab>5`.
    is_aligned = any(row.fields[0] and not row.fields[1] for row in _wide(tabs))
    return is_evener and (is_aligned or len(_shared(blanks)) > len(_shared(tabs)))


def _of_lists(splits: dict[str, list[Record]], blanks: list[Record], options: InputOptions) -> str:
    """The same for lines with any number of labels."""
    wide = {d: len(_wide(rows)) for d, rows in splits.items()}
    if not any(wide.values()):
        return BLANKS
    mark = next(d for d in wide if 2 * wide[d] > max(wide.values()))
    if options.format == "sif":  # Cytoscape's rule.
        return "\t" if wide.get("\t") else BLANKS if any(row.fields[2:] for row in blanks) else mark
    rows = splits[mark]
    broken = [sum(row.broken for row in each) for each in (rows, blanks)]
    if broken[0] != broken[1] and any(row.quoted for row in (*rows, *blanks)):
        return mark if broken[0] < broken[1] else BLANKS
    has_spaces = any(" " in x for row in rows if not row.quoted for x in row.fields)
    if not has_spaces and not any(row.quoted for row in blanks):
        return mark
    if mark == "\t":
        return BLANKS if all(is_count(x) for row in blanks for x in row.fields) else mark
    if all(x.endswith(mark) for row in blanks for x in row.fields[:-1]):
        return mark
    # parmce's own lines are in label order, and leave a mark in a label unquoted.
    is_sorted = all(row.fields == in_label_order(row.fields) for row in blanks)
    is_common = 2 * wide[mark] >= len(_wide(blanks))
    steps = sum(len(row.fields) - 1 for row in blanks)
    if is_sorted and (steps >= _MIN_SORTED_STEPS or any(row.quoted for row in blanks)):
        return BLANKS
    if is_common and (not is_sorted or all(" " in x for row in rows for x in row.fields)):
        return mark
    return _stop(blanks, mark)


def _stop(rows: Sequence[Record], mark: str) -> str:
    cause = "the lines could be split in two ways"
    Grid(rows, False).stop(cause, f"`delimiter={mark!r}`", "`delimiter='space'`, as here")


def decimal_mark(delimiter: str, numbers: Iterable[str]) -> str:
    """Return the mark that the sample's numbers show to be the decimal one."""
    for number in numbers:
        mark = re.search(r"[.,](?=\d*([eE][-+]?\d+)?$)", number)
        may_be_thousands = re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+", number)
        if mark and value_of(number) is not None and not may_be_thousands:
            return mark[0]
    return "," if delimiter == ";" else "."
