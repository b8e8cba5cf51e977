"""The tables of well-known programs, told by their headers."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import NamedTuple

from parmce._read.detect.names import plain

Pairs = tuple[tuple[str, str], ...]


class Layout(NamedTuple):
    """Names of columns, the best first. A header must have ends, and one column of another kind."""

    name: str
    ends: Pairs
    scores: tuple[str, ...] = ()
    families: Pairs = ()  # Within which an id is unique.
    relations: tuple[str, ...] = ()  # With one, both ends are in one column: `a (relation) b`.
    others: tuple[str, ...] = ()  # That only show the layout.
    placeholder: str = ""  # What stands for a missing id or score.


def _interactors(*kinds: str) -> Pairs:
    return tuple((f"{kind} Interactor A", f"{kind} Interactor B") for kind in kinds)


LAYOUTS = [
    Layout(
        "a table of relatives from PLINK or KING",
        ends=(("IID1", "IID2"), ("ID1", "ID2")),
        scores=("PI_HAT", "Kinship", "PropIBD"),
        families=(("FID1", "FID2"), ("FID", "FID")),
    ),
    Layout(
        "a table of linkage from PLINK",
        ends=(("SNP_A", "SNP_B"), ("ID_A", "ID_B")),
        scores=("R2", "UNPHASED_R2", "PHASED_R2", "R", "UNPHASED_R", "PHASED_R"),
        others=("BP_A", "POS_A"),
        placeholder=".",
    ),
    Layout(
        "a table from STRING",
        ends=(("node1", "node2"), ("protein1", "protein2")),
        scores=("combined_score",),
    ),
    Layout(
        "a table from STRING",
        ends=(("stringId_A", "stringId_B"), ("preferredName_A", "preferredName_B")),
        scores=("score",),
    ),
    Layout(
        "a table from BioGRID",
        ends=_interactors("Entrez Gene", "Official Symbol", "BioGRID ID"),
        scores=("Score",),
        others=("BioGRID Interaction ID",),
        placeholder="-",
    ),
    Layout(
        "an edge table from Cytoscape",
        ends=(("name", "name"), ("shared name", "shared name")),
        relations=("interaction", "shared interaction"),
    ),
]


class Found(NamedTuple):
    """A layout's columns in one header."""

    name: str
    ends: list[tuple[int, int]]
    score: int | None
    families: tuple[int, int] | None
    relation: int | None
    placeholder: str


@functools.cache
def _first_ends() -> frozenset[str]:
    return frozenset(plain(source) for layout in LAYOUTS for source, _ in layout.ends)


def find(header: Sequence[str]) -> Found | None:
    places = {plain(name): column for column, name in reversed(list(enumerate(header)))}
    if _first_ends().isdisjoint(places):
        return None

    def columns(names: Sequence[str]) -> list[int]:
        return [places[name] for name in map(plain, names) if name in places]

    def pairs(names: Pairs) -> list[tuple[int, int]]:
        return [(both[0], both[1]) for both in map(columns, names) if len(both) == 2]

    for layout in LAYOUTS:
        ends, families = pairs(layout.ends), pairs(layout.families)
        scores, relations = columns(layout.scores), columns(layout.relations)
        if ends and (scores or families or relations or columns(layout.others)):
            score, relation = (next(iter(found), None) for found in (scores, relations))
            family = next(iter(families), None)
            return Found(layout.name, ends, score, family, relation, layout.placeholder)
    return None
