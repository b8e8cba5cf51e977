"""The options of the library and of the command, which have the same names.

`checked` turns a call's keywords into a dict of only those that were given, each in one spelling.
So a call pays for the options that it uses, and a resume folder stores no others.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias, TypeVar

from parmce._errors import OptionError
from parmce._options import values
from parmce._options.conflicts import check_conflicts

Options: TypeAlias = dict[str, Any]
Checks: TypeAlias = Mapping[str, values.Check]

# How to read a graph. `_read.options.InputOptions` checks their values.
OF_OBJECTS = (
    *("weight_column", "min_weight", "max_weight", "absolute", "mutual"),
    *("project", "count_repeats", "edge_weights"),
)
OF_FRAMES = ("columns", "missing", *OF_OBJECTS)
OF_FILES = ("format", "delimiter", "header", "comments", "encoding", "sheet", *OF_FRAMES)
OF_ROWS = ("time_column", "time_unit", "sign_column")

_SHARED: Checks = {
    "min_size": values.least_size,
    "max_size": values.most_size,
    "threads": values.threads,
    **dict.fromkeys(["sorted", "absolute", "mutual"], values.switch),
}
STATIC: Checks = {
    **_SHARED,
    **dict.fromkeys(["complement", "all_cliques", "largest", "heaviest", "visit"], values.switch),
    **dict.fromkeys(["best_per_vertex", "project", "count_repeats", "edge_weights"], values.switch),
    "top": values.top,
    "score": values.choice(values.SCORES),
    "containing": values.labels,
    "vertex_weights": values.weights,
    "algorithm": values.choice(values.ALGORITHMS, default="parmce"),
    "ranking": values.choice(values.RANKINGS),
    "shard": values.shard,
    "time_limit": values.time_limit,
    "limit": values.limit,
    "seed": values.seed,
    "k": values.integer(2),
}
STREAM: Checks = {
    **_SHARED,
    **dict.fromkeys(["in_order", "drop_isolated"], values.switch),
    "algorithm": values.choice(values.STREAM_ALGORITHMS, default="parimce"),
    "subsumed": values.choice(values.SUBSUMED, default="search"),
    "batch": values.batch,
    "every": values.span,
    "window": values.span,
    "max_wait": values.span,
}


def checked(keywords: Mapping[str, Any], checks: Checks, implied: tuple[str, ...] = ()) -> Options:
    """Raises OptionError. None is not given, and nor is False, except for `header`.

    The `implied` options count as given where one option needs another.
    """
    options = {}
    for name, value in keywords.items():
        if value is None or (value is False and name != "header"):
            continue
        if name not in checks or (value := checks[name](name, value)) is not None:
            options[name] = value
    if "max_size" in options and (least := options.get("min_size", 0)) > options["max_size"]:
        raise OptionError(f"the minimum size, {least}, is above the maximum, {options['max_size']}")
    check_conflicts({**dict.fromkeys(implied), **options} if implied else options, keywords)
    return options


def among(options: Options, names: tuple[str, ...]) -> Options:
    """Those of the options that have one of these names."""
    return {name: value for name, value in options.items() if name in names}


GroupType = TypeVar("GroupType", bound="Group")


class Group:
    """Options that travel together. A subclass declares them, with their defaults.

    An instance holds only those that were given, and the extension refuses one that it lacks.
    """

    def __init__(self, **given: Any) -> None:
        vars(self).update(given)

    @classmethod
    def of(cls: type[GroupType], options: Options) -> GroupType:
        """Its own among some checked options."""
        return cls(**{name: value for name, value in options.items() if hasattr(cls, name)})

    def replaced(self: GroupType, **changes: Any) -> GroupType:
        return type(self)(**{**vars(self), **changes})
