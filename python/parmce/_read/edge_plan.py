"""Decides from the top of an edge list how its rows are read."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from parmce._core import reading
from parmce._core.reading import Comments, DeclaredSize, Dialect, EdgeLayout, Threshold
from parmce._errors import InputError, OptionError
from parmce._read import columns
from parmce._read.detect import delimiters, headers, lookalikes, names, strays
from parmce._read.detect.delimiters import BLANKS
from parmce._read.options import InputOptions
from parmce._read.sample import MAX_SAMPLE_BYTES, Record, Sample, cite, is_count, refuse
from parmce._read.saved import SAVED_TIME_COLUMN, SAVED_VERSION, has_saved_times, saved_version
from parmce._read.table import Table

if TYPE_CHECKING:
    from parmce._read.detect.contradictions import Suspicion


_SEARCHED_FOR_SIGNS = 20  # Columns.


class EdgePlan(NamedTuple):
    """What the parsers of edges and of rows are made from."""

    options: reading.ReadOptions
    layout: EdgeLayout
    declared: DeclaredSize
    pending: PendingChecks | None = None


class PendingChecks(NamedTuple):
    """What is still to be checked when the rest of the rows have come."""

    dialect: Dialect
    labels: set[str]  # Of the sampled rows.
    may_open_with_counts: bool
    odd_rows: strays.Strays
    suspicion: Suspicion | None


def plan_edges(sample: Sample, options: InputOptions) -> EdgePlan:
    """Decide how to read the rows, and move `sample.start` to the first of them."""
    version = saved_version(sample.text)
    if version is None:
        return _Planner(sample, options).plan()
    if version != SAVED_VERSION:
        raise InputError(
            f"line 1: this graph was saved in format {version}, and this parmce reads only "
            f"format {SAVED_VERSION}; upgrade parmce"
        )
    timed = options.time_column == SAVED_TIME_COLUMN and has_saved_times(sample.text)
    if options.sign_column or (options.time_column and not timed):
        raise OptionError("a saved graph has no time or sign column")
    # The other options are meant for the stream that goes with it.
    layout = EdgeLayout()
    layout.leading_signs = options.streaming
    if timed:
        layout.time = SAVED_TIME_COLUMN - 1
    return EdgePlan(reading.ReadOptions(Dialect(), 1, Threshold(), False), layout, DeclaredSize())


class _Planner:
    def __init__(self, sample: Sample, options: InputOptions) -> None:
        self._sample = sample
        self._options = options
        self._layout = EdgeLayout()
        self._stated = delimiters.stated_delimiter(sample, options)
        self._delimiter = self._stated or delimiters.edge_delimiter(sample)
        self._comments = Comments.ALL
        self._header: list[str] = []
        self._header_row: Record | None = None
        self._suspicion: Suspicion | None = None
        self._signed = False  # Some sampled row opens with a sign.
        self._sign_counts = False  # Column numbers include the sign that opens each row.
        self._rows = self._split()
        self._preamble = sample.comments_before(
            self._rows[0].offset if self._rows else sample.text.rfind(b"\n") + 1
        )

    def plan(self) -> EdgePlan:
        options, layout = self._options, self._layout
        self._admit_hashtags()
        if self._rows:
            self._drop_signs()
            self._take_header()
            self._skip_rules()
            self._choose_columns()
            self._guard_later_rows()
        elif len(self._sample.text) >= MAX_SAMPLE_BYTES and options.format is None:
            raise InputError(
                "line 1: no row ends within the limit of 8 MiB from which the format is told; "
                "name it with --format"
            )
        ends = layout.source, layout.target
        odd_rows = strays.Strays(self._rows, ends, self._delimiter)
        odd_rows.note(options, has_header=bool(self._header))
        undirected, declared = self._read_preamble(odd_rows)
        numeric = [column for column in (layout.weight, layout.time) if column >= 0]
        numbers = (cell for column in numeric for cell in self._cells(column))
        dialect = Dialect(
            self._delimiter,
            decimal_mark=delimiters.decimal_mark(self._delimiter, numbers),
            comments=self._comments,
            attributes_from=max(layout.source, layout.target) + 1 + self._signed,
        )
        if options.mutual and undirected:
            options.note("the file says that it is undirected, so --mutual keeps every edge")
        mutual = options.mutual and not undirected
        first_line = self._sample.first_line
        read_options = reading.ReadOptions(dialect, first_line, options.threshold, mutual)
        labels = {label for column in ends for label in self._cells(column) if label}
        may_open_with_counts = not (self._header or self._preamble) and options.header is None
        pending = PendingChecks(dialect, labels, may_open_with_counts, odd_rows, self._suspicion)
        return EdgePlan(read_options, layout, declared, pending)

    def _split(self) -> list[Record]:
        dialect = Dialect(self._delimiter, comments=self._comments, attributes_from=2)
        return [row for row in self._sample.records(dialect) if any(row.fields) or row.quoted]

    def _cells(self, column: int) -> list[str]:
        return [row.fields[column] for row in self._rows if column < len(row.fields)]

    def _admit_hashtags(self) -> None:
        """Read `#a #b` as an edge if such labels also stand where no comment can begin."""
        sample = self._sample
        if b"#" not in sample.text and b"%" not in sample.text:
            return
        tag = re.compile(r"[#%]\w")
        rows = sample.records(Dialect(self._delimiter, comments=Comments.SPACED))
        rows = [row for row in rows if len(row.fields) > 1]
        hidden = [row for row in rows if tag.match(row.fields[0]) and not row.quoted]
        hidden = [row for row in hidden if not names.endpoint_pairs(row.fields)]
        if hidden and any(tag.match(row.fields[1]) for row in rows):
            self._comments = Comments.SPACED
            self._rows = self._split()
            self._options.note(f"{cite(hidden[0].fields[0])} is read as a label, not a comment")
        elif self._rows and all(len(row.fields) != len(self._rows[0].fields) for row in hidden):
            sample.start = self._rows[0].offset  # The parser would remark on these comments.

    def _drop_signs(self) -> None:
        """Take `+` and `-` off the front of the sampled rows, as the parser will."""
        options, rows = self._options, self._rows
        sign = re.compile(rb"[ \t]*[-+]")  # Not in quotes.
        signed = [
            row.fields[0] in ("+", "-")
            and len(row.fields) > (1 if options.streaming else 2)
            and sign.match(self._sample.text, row.offset) is not None
            for row in rows
        ]
        if not options.streaming:
            if any(signed) and options.format is None and options.columns is None:
                refuse(
                    rows[signed.index(True)],
                    "a row that begins with + or - is a change, for `parmce incremental`; "
                    "--format edges reads the sign as a label",
                )
            return
        if options.sign_column is not None:
            return
        self._layout.leading_signs = True
        self._signed = any(signed)
        # A header may name the sign's column too, as in `op,source,target`.
        named = names.endpoint_pairs(rows[0].fields)
        if named and 0 not in named[0]:
            signed[0] = self._signed or (len(rows) == 1 and names.is_sign_name(rows[0].fields[0]))
            self._layout.leading_signs = signed[0]
        if all(signed[bool(named) :]) and any(signed):
            numbers = (options.weight_column, options.time_column)
            self._sign_counts = 1 not in options.columns if options.columns else 3 not in numbers
        self._rows = [
            row._replace(fields=row.fields[1:]) if has_sign else row
            for row, has_sign in zip(rows, signed, strict=True)
        ]

    def _take_header(self) -> None:
        sample, options, rows = self._sample, self._options, self._rows
        if sample.headed:
            self._header, self._rows = rows[0].fields, rows[1:]
            return sample.skip_record(rows[0])
        self._skip_rules()
        rows = self._rows
        commented = headers.commented_header(sample, rows, self._delimiter, options)
        if commented and not names.endpoint_pairs(rows[0].fields):
            self._header = commented
            return
        unruled = [row for row in rows if not strays.is_rule(row)]
        place = headers.header_row(unruled, self._delimiter, options)
        if place is None:
            if options.header is None and strays.opens_with_title(rows):
                options.note(f"line {rows[0].line} is skipped as a title; --no-header keeps it")
                sample.skip_record(rows.pop(0))
            return
        place = rows.index(unruled[place])
        self._header_row = rows[place]
        self._header = rows[place].fields
        self._rows = rows[place + 1 :]
        sample.skip_record(rows[place])
        if options.header is None or place:
            title = ", with the title above it" if place else ""
            options.note(
                f"line {rows[place].line} is skipped as a header{title}: "
                f"{headers.describe(self._header, self._delimiter)}; --no-header keeps it"
            )
        if self._lacks_index_name(rows[place]):
            self._header = ["", *self._header]

    def _skip_rules(self) -> None:
        rows, sample = self._rows, self._sample
        while rows and strays.is_rule(rows[0]) and self._options.header is not False:
            if sample.headed or (len(rows[0].fields) > 1 and min(map(len, rows[0].fields)) == 1):
                return
            self._options.note(f"line {rows[0].line} is skipped as a rule")
            sample.skip_record(rows.pop(0))

    def _lacks_index_name(self, header: Record) -> bool:
        """Recognise R's write.table, whose header does not cover the row names."""
        rows = self._rows
        if not rows or any(len(row.fields) != len(header.fields) + 1 for row in rows):
            return False
        firsts = self._cells(0)
        if header.quoted and all(row.quoted for row in rows) and lookalikes.ascends(firsts):
            return True
        if len(rows) < 2 or not lookalikes.counts_rows(firsts) or self._options.columns:
            return False
        if any(map(is_count, self._cells(1))):
            refuse(header, "the first column may only number the rows; give --columns 2,3 or 1,2")
        return True

    def _choose_columns(self) -> None:
        options, layout = self._options, self._layout
        table = Table(self._header, self._rows, self._header_row, self._sign_counts)
        plain = not self._header and not options.columns and not table.taken_columns(options)
        if plain and columns.first_endpoints(table, ()) == (0, 1):
            lookalikes.check_plain_rows(self._sample, self._rows, self._stated, options)
        ends = columns.endpoint_columns(table, options)
        layout.source, layout.target = ends.columns
        layout.source_family, layout.target_family = ends.families
        layout.relation = ends.relation
        layout.placeholder, layout.placeholder_advice = ends.placeholder, ends.placeholder_advice
        self._suspicion = ends.suspicion
        others = columns.other_columns(table, ends, options)
        layout.weight, layout.sign, layout.time, layout.weight_key = others
        if options.streaming and options.sign_column is None:
            self._note_unused_signs(table)

    def _note_unused_signs(self, table: Table) -> None:
        """They could as well mean trust and distrust, so they delete only if the user says so."""
        for column in range(min(table.width, _SEARCHED_FOR_SIGNS)):
            cells = set(table.cells(column))
            is_end = column in (self._layout.source, self._layout.target)
            if "-" in cells and cells <= {"+", "-"} and not is_end:
                self._options.note(
                    f"{table.describe(column)} holds signs, and is ignored; "
                    "name it with --sign-column if - deletes"
                )
                return

    def _guard_later_rows(self) -> None:
        layout, header = self._layout, self._header
        ends = (layout.source, layout.target)
        wide = [row for row in self._rows if len(row.fields) > 1]
        if self._stated is None:
            labels = "".join(field for row in wide if not row.quoted for field in row.fields[:2])
            spaces = " " if not header or all(map(is_count, self._cells(layout.source))) else ""
            suspects = (delimiters.CANDIDATES + spaces).replace(self._delimiter, "")
            layout.foreign_delimiters = "".join(c for c in suspects if c not in labels)
        if self._header_row is None or len(header) <= max(ends):
            return
        if not any(is_count(header[column]) for column in ends):
            layout.header_line = self._sample.line_at(self._header_row.offset)
        # Free text in the last column may hold the delimiter and do no harm.
        rigid = len(header) - 1 in (*ends, layout.weight) or names.is_attribute_name(header[-1])
        fitting = any(len(row.fields) <= len(header) for row in wide)
        textual = not all(is_count(cell) for column in ends for cell in self._cells(column))
        timed = layout.time >= 0 and self._delimiter == BLANKS
        if rigid and fitting and textual and not timed and self._options.columns is None:
            layout.header_width = len(header)

    def _read_preamble(self, odd_rows: strays.Strays) -> tuple[bool, DeclaredSize]:
        """Read what KONECT and SNAP state in comments: is the graph undirected, and how large."""
        preamble, options = self._preamble, self._options
        kind = preamble and re.fullmatch(r"%\s*(sym|asym|bip)(\s+[\w-]+){0,2}", preamble[0])
        if not kind:
            stated = re.search(r"# Nodes: \d+ Edges: (\d{1,18})\b", "\n".join(preamble))
            undirected = any(line.startswith("# Undirected graph") for line in preamble)
            if stated:
                return undirected, DeclaredSize(int(stated[1]))
            if self._header or options.header is not None or options.format or options.streaming:
                return undirected, DeclaredSize()
            return undirected, odd_rows.suspect_size_line()
        if kind[1] == "bip":
            self._layout.bipartite = True
            options.note("the graph is bipartite: its left labels begin with L, its right with R")
        sizes = preamble[1][1:].split() if len(preamble) > 1 else []
        rows = int(sizes[0]) if len(sizes) in (1, 3) and all(map(is_count, sizes)) else 0
        return kind[1] != "asym", DeclaredSize(rows, binding=options.format is None)
