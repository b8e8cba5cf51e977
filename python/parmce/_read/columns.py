"""Chooses the columns of a table of edges."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from parmce._core.reading import is_missing_weight
from parmce._errors import InputError, OptionError
from parmce._read.detect import headers, layouts, lookalikes, names
from parmce._read.options import InputOptions
from parmce._read.sample import cite, is_date, is_number, refuse
from parmce._read.table import NO_COLUMN, Table

if TYPE_CHECKING:
    from parmce._read.detect.contradictions import Suspicion

_ARROWS = {"-", "--", "->", "<->", "-->", "=>", "\u2192", "\u2013", "\u2014"}


class Endpoints(NamedTuple):
    """Where the ends of an edge stand. All but the last are fields of an `EdgeLayout`."""

    columns: tuple[int, int]
    families: tuple[int, int] = (NO_COLUMN, NO_COLUMN)
    relation: int = NO_COLUMN
    placeholder: str = ""
    placeholder_advice: str = ""
    suspicion: Suspicion | None = None  # To be checked against the whole table.


class OtherColumns(NamedTuple):
    weight: int
    sign: int
    time: int
    weight_key: str  # Where the weight's cell is a dictionary.


def endpoint_columns(table: Table, options: InputOptions) -> Endpoints:
    """Those that the user gave, else a known layout's, else the header's, else the first two."""
    layout = _layout_of(table)
    if options.columns:
        source, target = (table.find("--columns", given) for given in options.columns)
        if source == target:
            raise OptionError("--columns names the same column twice")
        last = max(source, target)
        if table.rows and last > 1 and not table.cells(last):
            refuse(table.rows[0], f"--columns: the rows have no column {last + 1}")
        return Endpoints((source, target), placeholder=layout.placeholder if layout else "")
    if layout:
        found = _layout_endpoints(table, layout, options)
        ends = found.columns
        if ends != (0, 1):
            columns = table.describe(*dict.fromkeys(ends))
            options.note(
                f"in {layout.name}, the endpoints are in {columns}; --columns overrides this"
            )
        return found
    taken = table.taken_columns(options)
    named = _named_endpoints(table)
    ends = named or first_endpoints(table, taken)
    if ends != (0, 1):
        options.note(f"the endpoints are {table.describe(*ends)}; --columns overrides this")
    if not taken:
        lookalikes.check_endpoints(table, *ends, options)
    if table.width <= 2 and not any("(" in cell for cell in table.cells(0) + table.cells(1)):
        return Endpoints(ends)  # There was no other choice, and most files are spared the import.
    from parmce._read.detect import contradictions

    worded = all(names.is_header_word(table.name(column)) for column in ends)
    is_named = worded or (named is not None and not names.is_series(table.header))
    return Endpoints(ends, suspicion=contradictions.check(table, ends, is_named, options))


def other_columns(table: Table, ends: Endpoints, options: InputOptions) -> OtherColumns:
    sign = time = weight = NO_COLUMN
    weight_key = "weight"
    if options.sign_column is not None:
        sign = table.find("--sign-column", options.sign_column)
    if options.time_column is not None:
        time = table.find("--time-column", options.time_column)
    if options.weighs:
        given, after_ends = options.weight_column, max(ends.columns) + 1
        if isinstance(given, str) and _holds_dictionaries(table, after_ends):
            weight, weight_key = after_ends, given
        elif given is not None:
            weight = table.find("--weight-column", given)
        else:
            weight = _weight_column(table, ends, options)
    for flag, column in zip(options.other_columns(), (weight, sign, time), strict=True):
        if column in ends.columns:
            raise OptionError(f"{table.describe(column)} is an endpoint; give another with {flag}")
    if options.weighs:
        _note_weight_column(table, weight, weight_key, options)
    return OtherColumns(weight, sign, time, weight_key)


def _layout_of(table: Table) -> layouts.Found | None:
    """The known layout, unless the header plainly names other endpoints or the rows disagree."""
    layout = layouts.find(table.header)
    if layout is None:
        return None
    named = names.endpoint_pairs(table.header)
    if named and names.is_source_name(table.name(named[0][0])):
        return None
    if layout.relation is not None:
        edge_names = table.cells(layout.ends[0][0])
        return layout if not named and any(" (" in name for name in edge_names) else None
    return layout if not table.rows or table.cells(max(layout.ends[0])) else None


def _layout_endpoints(table: Table, layout: layouts.Found, options: InputOptions) -> Endpoints:
    if layout.relation is not None:
        return Endpoints(layout.ends[0], relation=layout.relation)
    if layout.families:
        if not options.streaming:
            return Endpoints(layout.ends[0], families=layout.families)
        return Endpoints(_telling_ids(table, layout.ends[0], layout.families))
    placeholder = layout.placeholder
    if not placeholder:
        return Endpoints(layout.ends[0])
    whole = [e for e in layout.ends if all(placeholder not in table.cells(c) for c in e)]
    ends, *spare = whole or layout.ends[:1]
    remedy = "name others with --columns, or drop such rows"
    if spare:
        remedy = f"give {table.option(spare[0])} for {table.describe(*spare[0])}"
    advice = f"{cite(placeholder)} stands for a missing id in {table.describe(*ends)}; {remedy}"
    return Endpoints(ends, placeholder=placeholder, placeholder_advice=advice)


def _telling_ids(table: Table, ids: tuple[int, int], families: tuple[int, int]) -> tuple[int, int]:
    """A stream cannot wait for its last row to learn which of them tell the samples apart."""
    samples = {
        sample
        for columns in zip(ids, families, strict=True)
        for sample in zip(*map(table.cells, columns), strict=False)
    }
    for part, columns in enumerate((ids, families)):
        if len({sample[part] for sample in samples}) == len(samples) and len(set(columns)) == 2:
            return columns
    refuse(table.rows[0], "the ids recur in several families; join the two in one column")


def _named_endpoints(table: Table) -> tuple[int, int] | None:
    for source, target in names.endpoint_pairs(table.header):
        dated = any(map(is_date, table.cells(source)))  # As in "valid from" and "to".
        # Names with spaces make a header wider than the rows.
        if not dated and (table.cells(max(source, target)) or not table.cells(1)):
            return source, target
    return None


def first_endpoints(table: Table, taken: Sequence[int]) -> tuple[int, int]:
    """Return the first two columns that are not known to be something else."""
    header, width = table.header, table.width
    if not header and width > 2 and table.rows:
        wide = [row for row in table.rows if len(row.fields) > 1]
        if all(len(row.fields) > 2 and row.fields[1] in _ARROWS for row in wide):
            lookalikes.check_single_targets(wide)
            return 0, 2
    free = [column for column in range(max(width, len(taken) + 2)) if column not in taken]
    while table.rows and len(free) > 2 and not any(table.cells(free[0])):
        del free[0]  # A table need not begin in a spreadsheet's first column.
    blank = [column for column in free[:3] if header and names.is_blank_name(table.name(column))]
    if blank == [0, 1] and (width == 3 or not lookalikes.counts_rows(table.cells(0))):
        return 0, 1  # The index of pandas, if it holds pairs.
    for column, name in enumerate(header):
        if column not in free[:2] or len(free) == 2:
            continue
        numbering = column == 0 and lookalikes.counts_rows(table.cells(0))
        index = names.is_blank_name(name) or (numbering and names.is_index_name(name))
        if numbering and index and name.lower() in ("id", "x") and table.header_row:
            index = lookalikes.is_index_of_edges(table.header_row, table.rows)
        if index or names.is_attribute_name(name):
            free.remove(column)
    return free[0], free[1]


def _holds_dictionaries(table: Table, column: int) -> bool:
    return any(cell.startswith("{") for cell in table.cells(column))


def _holds_numbers(table: Table, column: int) -> bool:
    cells = [cell for cell in table.cells(column) if not is_missing_weight(cell)]
    return not cells or any(map(is_number, cells))


def _weight_column(table: Table, ends: Endpoints, options: InputOptions) -> int:
    """The one named weight, else a known layout's score, else the third if it can be a weight."""
    named = headers.find_column(table.header, "weight")
    if named is not None:
        return named
    layout = _layout_of(table)
    if layout and layout.score is not None:
        return layout.score
    # An index column or an arrow does not count towards "the third".
    third = 3 if max(ends.columns) == 2 and options.columns is None else 2
    if not table.name(third):
        return third
    scores = [
        column
        for column, name in enumerate(table.header)
        if column not in ends.columns
        and names.is_score_name(name)
        and _holds_numbers(table, column)
    ]
    name = table.name(third)
    is_id = names.is_id_name(name) or any(
        third in pair for pair in names.endpoint_pairs(table.header)
    )
    is_id &= not names.is_made_up(table.header)
    if third in ends.columns or is_id or layout or not _holds_numbers(table, third):
        if len(scores) == 1:
            return scores[0]
        if not scores and not is_id and not layout:
            return third  # What is wrong with it shows later.
    elif third in scores or not (
        scores and (names.is_count_name(name) or names.is_time_name(name))
    ):
        return third
    others = [column for column in range(len(table.header)) if column not in ends.columns]
    likely = [*scores, third] if scores and not is_id and third in others else scores
    choices = ", ".join(cite(table.header[column]) for column in (likely or others)[:8])
    raise InputError(
        f"{table.describe(third)} does not look like a weight; say with --weight-column which the "
        f"threshold is for, such as {choices}"
    )


def _note_weight_column(table: Table, column: int, key: str, options: InputOptions) -> None:
    if _holds_dictionaries(table, column):
        options.note(f"the threshold is on the key {cite(key)}")
        return
    # A file is refused at its end if no row had a weight, but a stream may have no end.
    edges = [row for row in table.rows if len(row.fields) > 1]
    absent = not table.name(column) and not table.cells(column)
    if absent and options.streaming and len(edges) >= lookalikes.MIN_ROWS:
        refuse(edges[0], f"a threshold needs weights, and there is no {table.describe(column)}")
    advice = "" if options.weight_column is not None else "; --weight-column overrides this"
    options.note(f"the threshold is on {table.describe(column)}{advice}")
