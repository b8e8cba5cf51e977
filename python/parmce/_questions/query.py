"""Which cliques of a static graph a question is about, and how to search for them."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypedDict

from parmce import _core
from parmce._checks import check_choice, settle, size_bounds
from parmce._errors import OptionError
from parmce._graph import Graph

ALGORITHMS = tuple(_core.search.Algorithm.__members__)
RANKINGS = tuple(_core.search.Ranking.__members__)
DEFAULT_RANKING = _core.search.DEFAULT_RANKING

_MOST_SHARDS = 2**32 - 1
_UNRANKED = ("ttt", "parttt")  # They search the whole graph as one subproblem.


class QueryKeywords(TypedDict, total=False):
    """The fields of `Query`, as users may spell them."""

    min_size: int | None
    max_size: int | None
    containing: Iterable[Hashable]
    complement: bool
    all_cliques: bool
    largest: bool
    heaviest: bool
    vertex_weights: Mapping[Any, Any] | str | None
    algorithm: str
    ranking: str | None
    shard: str | tuple[int, int] | None


@dataclass(frozen=True, kw_only=True)
class Query:
    """Checks itself when it is made, and is then the same however it was spelled.

    The command, the library, the extension, a resume folder and a Dask worker all take it whole.
    """

    min_size: int | None = None
    max_size: int | None = None
    containing: tuple[Hashable, ...] = ()
    complement: bool = False
    all_cliques: bool = False
    largest: bool = False
    heaviest: bool = False
    # A mapping by label, or an attribute's name. Once the query is numbered, a `VertexWeights`.
    vertex_weights: Any = None
    algorithm: str = "parmce"
    ranking: str | None = None  # None leaves it to parmce, or to the folder that is resumed.
    shard: tuple[int, int] | None = None  # I of N, from 1.

    def __post_init__(self) -> None:
        settle(
            self,
            **size_bounds(self.min_size, self.max_size),
            containing=_labels(self.containing),
            complement=bool(self.complement),
            all_cliques=bool(self.all_cliques),
            largest=bool(self.largest),
            heaviest=bool(self.heaviest),
            vertex_weights=_weights(self.vertex_weights),
            shard=_shard(self.shard),
        )
        if self.largest and self.heaviest:
            raise OptionError("--largest and --heaviest each choose the best cliques; give one")
        if self.all_cliques and (self.largest or self.heaviest):
            best = "--largest" if self.largest else "--heaviest"
            raise OptionError(f"{best} chooses among maximal cliques; leave out --all-cliques")
        if self.vertex_weights is not None and not self.heaviest:
            raise OptionError("--vertex-weights needs --heaviest")
        check_choice("algorithm", self.algorithm, ALGORITHMS)
        if self.ranking is not None:
            check_choice("ranking", self.ranking, RANKINGS)
            if self.algorithm in _UNRANKED:
                raise OptionError(f"{self.algorithm} ranks no vertices, so it takes no ranking")
        if self.shard is not None:
            self.check_can_split()

    def check_can_split(self) -> None:
        """Refuse an algorithm that has no plan of parts."""
        if self.algorithm in _UNRANKED:
            raise OptionError(
                "a job is split along the subproblems of parmce and peco, and "
                f"{self.algorithm} has none"
            )

    def numbered(self, graph: Graph) -> Query:
        """The query with vertex numbers for its labels, as a job holds it."""
        vertices = tuple(sorted(set(map(graph._table.vertex_of, self.containing))))
        if not self.heaviest:
            return replace(self, containing=vertices)
        from parmce._questions.vertex_weights import VertexWeights

        weights = VertexWeights.of(graph, self.vertex_weights)
        return replace(self, containing=vertices, vertex_weights=weights)

    def weight_of(self, multiple: int) -> int | float:
        """A size or a weight as users know it, from the extension's. The query must be numbered."""
        weight: int | float = self.vertex_weights.number(multiple) if self.heaviest else multiple
        return weight

    def to_json(self) -> dict[str, Any]:
        """A numbered query as a resume folder stores it: only what differs from the default."""
        default = vars(type(self)())
        stored = {name: value for name, value in vars(self).items() if value != default[name]}
        if self.heaviest:
            stored["vertex_weights"] = self.vertex_weights.digest()
        if self.containing:
            stored["containing"] = list(self.containing)
        if (shard := stored.pop("shard", (1, 1))) != (1, 1):
            stored["shard"] = "{}/{}".format(*shard)
        return stored


def _labels(given: Any) -> tuple[Hashable, ...]:
    if given is None:
        return ()
    alone = isinstance(given, str | bytes) or not isinstance(given, Iterable)
    return (given,) if alone else tuple(given)


def _weights(given: Any) -> Any:
    if given is None or isinstance(given, str | Mapping) or hasattr(given, "multiples"):
        return given
    if hasattr(given, "items"):  # Such as a pandas Series.
        return dict(given.items())
    raise OptionError(
        "vertex_weights must be a mapping from labels to weights, or the name of a node "
        f"attribute, not a {type(given).__name__}"
    )


def _shard(given: Any) -> tuple[int, int] | None:
    """Read "I/N" or (I, N), with I from 1 to N."""
    if given is None:
        return None
    pair = given
    with contextlib.suppress(TypeError, ValueError, AttributeError):
        if isinstance(given, str):
            pair = [int(text) if text.isdecimal() else 0 for text in given.split("/")]
        number, shards = (value.__index__() for value in pair)
        if 1 <= number <= shards <= _MOST_SHARDS:
            return number, shards
    raise OptionError(f"{given!r} is not a shard: give I/N with I from 1 to N, such as 3/16")
