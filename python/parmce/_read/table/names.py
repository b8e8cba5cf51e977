"""What the columns of tables are called: the known headers and layouts, as data."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

# Every pair of columns is tried, and the ends of an edge are never far to the right.
MAX_COLUMNS = 40

Pair = tuple[int, int]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pairs(text: str) -> list[list[str]]:
    return [pair.split("/") for pair in text.split()]


# Alone or with the same rest, as in from_id and to_id, these name the two ends of an edge.
_OPPOSITES = [
    (_words("source src from origin orig"), _words("target tgt trg dst dest destination to")),
    (_words("sender caller"), _words("receiver recipient callee")),
    (_words("follower"), _words("followee followed following")),
    *(
        (_words(first), _words(second))
        for first, second in _pairs(
            "citing/cited ego/alter bait/prey parent/child head/tail subject/object"
        )
    ),
]
# These name the ends only with a word for a vertex, as in start_node or protein1.
_ORDINALS = _pairs("1/2 a/b i/j u/v x/y start/end first/second left/right one/two")
# And these only as they stand. SciPy, pandas and BLAST use them.
_WHOLE_NAMES = _pairs("u/v i/j row/col row/column level0/level1 index/variable qseqid/sseqid")

# Words for what people act on, whose ids are counted apart from those of any other kind.
_THINGS = _words(
    "item product movie film tag hashtag book isbn song track album game paper article business "
    "venue event course project sku order basket category topic group club drug disease"
)
_VERTICES = _THINGS | _words(
    "node vertex id key name label protein gene interactor user person author actor character "
    "word term entity member player team city country station airport page species sample account "
    "company student individual participant symbol endpoint var variable snp customer employee"
)
# Two of these side by side are a header, and not an edge.
_NOUNS = _VERTICES | _words(
    "source target src dst from to friend partner neighbor neighbour contact coauthor manager "
    "colleague quelle ziel von nach origen destino cible"
)
_END_WORDS = _VERTICES.union(*(words for pair in _OPPOSITES for words in pair))

INDEXES = _words("id index idx row rowid rownames no nr n x edge edgeid key")
TIMES = _words("time timestamp date datetime t ts year day createdat")
OPERATIONS = _words("op operation action change")
_HANDLES = _words("id key name label node vertex")
_IDS = _words("id iid fid eid uid suid uuid pmid taxid index accession")
# Columns that describe an edge, and cannot be one of its ends.
_ATTRIBUTES = (TIMES | OPERATIONS) - {"t"} | _words(
    "weight weights value score count combinedscore correlation similarity distance rating sign "
    "type interaction interactiontype relation relationship predicate"
)
# Cytoscape's own relations, which give SIF away.
SIF_RELATIONS = _words("pp pd pr rc cr gl pm mp")


class Layout(NamedTuple):
    """A program's table, by the plain names of its columns, the best first.

    A header must have its ends, and one of its other columns.
    """

    name: str
    ends: str
    scores: str = ""
    families: str = ""  # Within which an id is unique.
    relations: str = ""  # With one, both ends are in one column: `a (relation) b`.
    others: str = ""


LAYOUTS = [
    Layout(
        "a table of relatives from PLINK or KING",
        ends="iid1/iid2 id1/id2",
        scores="pihat kinship propibd",
        families="fid1/fid2 fid/fid",
    ),
    Layout(
        "a table of linkage from PLINK",
        ends="snpa/snpb ida/idb",
        scores="r2 unphasedr2 phasedr2 r unphasedr phasedr",
        others="bpa posa",
    ),
    Layout("a table from STRING", ends="node1/node2 protein1/protein2", scores="combinedscore"),
    Layout(
        "a table from STRING",
        ends="stringida/stringidb preferrednamea/preferrednameb",
        scores="score",
    ),
    Layout(
        "a table from BioGRID",
        ends=" ".join(
            f"{kind}interactora/{kind}interactorb"
            for kind in ("entrezgene", "officialsymbol", "biogridid")
        ),
        scores="score",
        others="biogridinteractionid",
    ),
    Layout(
        "an edge table from Cytoscape",
        ends="name/name sharedname/sharedname",
        relations="interaction sharedinteraction",
    ),
]


class FoundLayout(NamedTuple):
    """A layout's columns in one header."""

    name: str
    ends: list[Pair]
    scores: list[int]
    families: list[Pair]
    relations: list[int]


def plain(name: str) -> str:
    """Return `name` in lower case, with its letters and digits only."""
    return "".join(filter(str.isalnum, name.casefold()))


def find_column(header: Sequence[str], name: str) -> int | None:
    for spell in (str, plain):
        spelled = [spell(field) for field in header]
        if spell(name) and spell(name) in spelled:
            return spelled.index(spell(name))
    return None


def _places(header: Sequence[str]) -> dict[str, int]:
    return {plain(name): column for column, name in reversed(list(enumerate(header[:200])))}


def _found_pairs(places: dict[str, int], pairs: Iterable[Sequence[str]]) -> list[Pair]:
    return [(places[a], places[b]) for a, b in pairs if a in places and b in places]


def find_layout(header: Sequence[str]) -> FoundLayout | None:
    places = _places(header)
    for layout in LAYOUTS:
        if not (ends := _found_pairs(places, _pairs(layout.ends))):
            continue
        families = _found_pairs(places, _pairs(layout.families))
        scores, relations, others = (
            [places[name] for name in names.split() if name in places]
            for names in (layout.scores, layout.relations, layout.others)
        )
        if scores or families or relations or others:
            return FoundLayout(layout.name, ends, scores, families, relations)
    return None


def _rests(name: str, words: Iterable[str]) -> set[str]:
    """Return what is left of `name` without one of `words` at its start or its end."""
    cuts = (str.removeprefix, str.removesuffix)
    return {cut(name, word) for word in words for cut in cuts} - {name}


def _is_about_vertices(rest: str) -> bool:
    return rest.endswith(tuple(_VERTICES)) or rest == "v"


def _name_ends(first: str, second: str, leading: bool) -> bool:
    for sources, targets in _OPPOSITES:
        rests = _rests(first, sources) & _rests(second, targets)
        if any(leading or not rest or _is_about_vertices(rest) for rest in rests):
            return True
    for one, other in _ORDINALS:
        if any(map(_is_about_vertices, _rests(first, [one]) & _rests(second, [other]))):
            return True
    stem, one, rest = first.partition("1")  # As in node1_id and node2_id.
    return stem in _VERTICES and bool(one) and second == f"{stem}2{rest}"


def end_pairs(header: Sequence[str]) -> list[Pair]:
    """Return the pairs of columns whose names make them an edge's ends, the likeliest first."""
    names = [plain(field) for field in header[:MAX_COLUMNS]]
    worded = [
        (column, name)
        for column, name in enumerate(names)
        if name in ("v1", "v2") or (not name.isdigit() and any(w in name for w in _END_WORDS))
    ]
    pairs = [
        (i, j)
        for i, first in worded
        for j, second in worded
        if i != j and _name_ends(first, second, i + j == 1)
    ]
    pairs += _found_pairs(_places(names), _WHOLE_NAMES)
    return sorted(pairs, key=lambda pair: (not is_source(names[pair[0]]), max(pair)))


def is_source(name: str) -> bool:
    """Say whether it leaves no doubt that an edge begins in this column."""
    return plain(name) in ("source", "from")


def is_noun(name: str) -> bool:
    """Say whether it is a word for a vertex, perhaps with `id`."""
    return plain(name) in _NOUNS or plain(name).removesuffix("id") in _NOUNS


def names_a_kind(name: str) -> bool:
    """Say whether it is a word for a kind of vertex, as `user_id` is and `id` is not."""
    return is_noun(name) and plain(name) not in _HANDLES


def describe_a_vertex(first: str, second: str) -> bool:
    """Say whether they head a table of vertices, as `id,label` and `node,weight` do."""
    return plain(first) in _HANDLES and (plain(second) in ("name", "label") or is_attribute(second))


def is_attribute(name: str) -> bool:
    return plain(name) in _ATTRIBUTES


def is_blank(name: str) -> bool:
    """Say whether it is empty, or what pandas or R puts for an index without a name."""
    return name in ("", "index", "...1") or name.startswith(("Unnamed: ", "__index_level_"))


def is_series(header: Sequence[str]) -> bool:
    """Say whether three or more columns are named alike, as V1, V2 and V3 are, and none else."""
    named = [plain(name) for name in header[:MAX_COLUMNS] if not is_blank(name)]
    return len(named) > 2 and len({name.rstrip("0123456789") for name in named}) == 1


def is_made_up(header: Sequence[str]) -> bool:
    """Say whether a program numbered these columns, as 0, 1 or V1, V2 or column_1, column_2."""
    names = [plain(name) for name in header[:MAX_COLUMNS] if not is_blank(name)]
    return any(
        names == [f"{stem}{number}" for number in range(first, first + len(names))]
        for stem in ("", "v", "x", "f", "c", "col", "column")
        for first in ((0, 1) if stem else (0,))
    )


def twin_of(name: str, header: Sequence[str]) -> str | None:
    """Return the name of the same thing for the other end: chrom2 for chrom1, or BP_B for BP_A."""
    for ending, other in (("1", "2"), ("_A", "_B"), ("_a", "_b"), (" A", " B"), (".x", ".y")):
        twin = name.removesuffix(ending) + other
        if name.endswith(ending) and twin in header:
            return twin
    return None


def _words_in(name: str) -> set[str]:
    words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)}
    return words | {plain(name).removesuffix("id")}


def things_in(name: str) -> set[str]:
    return {word.removesuffix("s") for word in _words_in(name)} & _THINGS


def is_id(name: str) -> bool:
    return not _IDS.isdisjoint(_words_in(name))
