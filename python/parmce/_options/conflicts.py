"""The one table of which options exclude each other, and which need another."""

from __future__ import annotations

from collections.abc import Container, Mapping
from typing import Any, NamedTuple

from parmce._errors import OptionError

EXCLUDES, NEEDS = "cannot go with", "needs"


class Rule(NamedTuple):
    """Each of `options` excludes all of `others`, or needs one of them.

    Both are terms with blanks between them. `largest` holds if that option is given, and
    `by='size'` if it has that value. With a term in `when`, the rule applies only if that holds.
    """

    options: str
    relation: str
    others: str
    reason: str = ""
    when: str = ""


_UNRANKED = "algorithm='ttt' algorithm='parttt'"
_SPLIT = "shard resume scheduler"
_COUNTED = "project count_repeats"
_TOP = "top best_per_vertex"
_TABLES = "by='vertex' by='vertex-and-size' by='edge'"

RULES = (
    Rule("largest", EXCLUDES, "heaviest", "each chooses the best cliques; give one"),
    Rule("largest heaviest", EXCLUDES, "all_cliques", "the best are chosen among maximal cliques"),
    Rule("top", EXCLUDES, "best_per_vertex", "each chooses the best cliques; give one"),
    Rule(_TOP, EXCLUDES, "largest heaviest", "each chooses the best cliques; give one"),
    Rule(_TOP, EXCLUDES, "all_cliques", "the best are chosen among maximal cliques"),
    Rule(_TOP, EXCLUDES, "limit sorted", "it decides how many cliques there are, and their order"),
    Rule(_TOP, EXCLUDES, _SPLIT, "it prunes by the best cliques of the whole graph"),
    Rule("score='edge-weight' edge_weights", EXCLUDES, "max_weight", "there, less is better"),
    Rule("score='edge-weight'", EXCLUDES, "complement", "its edges have no weights"),
    Rule("vertex_weights", NEEDS, "heaviest score='vertex-weight'"),
    Rule(_UNRANKED, EXCLUDES, "ranking", "it ranks no vertices, so it takes no ranking"),
    Rule(_UNRANKED, EXCLUDES, _SPLIT, "a job is split along the subproblems of parmce and peco"),
    Rule("estimate", EXCLUDES, _TABLES, "most vertices are never met"),
    Rule("estimate", EXCLUDES, "largest heaviest", "the best cliques are too rare to sample"),
    Rule("estimate", EXCLUDES, _SPLIT, "an estimate is one short run"),
    Rule("estimate", EXCLUDES, "all_cliques", "it samples maximal cliques; count these exactly"),
    Rule("estimate", EXCLUDES, "visit", "an estimate does not reach every clique"),
    Rule("seed", NEEDS, "estimate"),
    Rule("plot", NEEDS, "by='size'", "it draws that table", when="command='count'"),
    Rule("plot", NEEDS, "count", "it draws those rows", when="command='incremental'"),
    Rule("weight_column absolute", EXCLUDES, _COUNTED, "there, the weights are counts"),
    Rule("absolute weight_column", NEEDS, "min_weight max_weight score='edge-weight' edge_weights"),
    Rule("project", EXCLUDES, "count_repeats", "a projection counts a repeated row once"),
    Rule("project", EXCLUDES, "mutual", "shared items have no direction"),
    Rule("mutual", EXCLUDES, "time_column sign_column", "it needs the whole graph at once"),
    Rule("window every time_unit", NEEDS, "time_column"),
    Rule("batch", EXCLUDES, "every", "batches are cut either by their rows or by time"),
    Rule("in_order", NEEDS, "time_column", "only times have an order", when="command"),
    Rule("max_wait", NEEDS, "in_order", "otherwise all rows are read first", when="time_column"),
)

# So that a call looks only at the rules of the options that it was given.
_BY_OPTION: dict[str, list[tuple[str, Rule]]] = {}
for _rule in RULES:
    for _term in _rule.options.split():
        _BY_OPTION.setdefault(_term.partition("=")[0], []).append((_term, _rule))


def check_conflicts(options: Mapping[str, Any], offered: Container[str]) -> None:
    """`options` has only those that were given. A message prefers those that the call `offered`."""
    for name in options:
        for term, rule in _BY_OPTION.get(name, ()):
            if not _holds(term, options) or (rule.when and not _holds(rule.when, options)):
                continue
            others = rule.others.split()
            held = [other for other in others if _holds(other, options)]
            if bool(held) == (rule.relation == EXCLUDES):
                usable = [other for other in others if other.partition("=")[0] in offered]
                named = " or ".join(f"`{other}`" for other in held[:1] or usable or others)
                reason = rule.reason and f": {rule.reason}"
                raise OptionError(f"`{term}` {rule.relation} {named}{reason}")


def _holds(term: str, options: Mapping[str, Any]) -> bool:
    name, _, value = term.partition("=")
    return name in options and (not value or repr(options[name]) == value)
