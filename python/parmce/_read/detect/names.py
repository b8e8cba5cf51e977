"""What columns are called."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

# Every pair of columns is tried, and the ends of an edge are never far to the right.
MAX_NAMED_COLUMNS = 40


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Alone or with the same rest, as in from_id and to_id, these name the two ends of an edge.
_ENDS = [
    (_words("source src from origin orig"), _words("target tgt trg dst dest destination to")),
    (_words("sender caller"), _words("receiver recipient callee")),
    (_words("follower"), _words("followee followed following")),
    (_words("citing"), _words("cited")),
    (_words("ego"), _words("alter")),
    (_words("bait"), _words("prey")),
    (_words("parent"), _words("child")),
    (_words("head"), _words("tail")),
    (_words("subject"), _words("object")),
]
# These name the ends only together with a word for a vertex, as in start_node or protein1.
_ORDINALS = [("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("x", "y"), ("start", "end"),
             ("first", "second"), ("left", "right"), ("one", "two")]  # fmt: skip
_VERTEX_WORDS = _words(
    "node vertex id name label protein gene interactor user person author actor character item "
    "word term entity member player team city country station airport page paper species drug "
    "sample account company student individual participant symbol endpoint var variable snp"
)
_END_WORDS = _VERTEX_WORDS.union(*(words for pair in _ENDS for words in pair))
# Two of these side by side are more likely a header than an edge.
_HEADER_WORDS = _VERTEX_WORDS | _words(
    "source target src dst from to friend partner neighbor neighbour contact coauthor movie "
    "product customer group employee manager colleague quelle ziel von nach origen destino cible"
)
_WEIGHT_WORDS = _words("weight weights w value score count combinedscore correlation similarity")
_SCORE_WORDS = _words(
    "weight score correlation corr cor r r2 rho similarity distance dist identity pident kinship "
    "pihat phi relatedness jaccard cosine strength rating confidence probability value pvalue pval "
    "p qvalue evalue fdr padj"
)
_ID_WORDS = _words("id iid fid eid uid suid uuid pmid taxid index accession")
_COUNT_WORDS = _words("n count counts number num nobs nsnp length size total")
_TIME_WORDS = _words("time timestamp date datetime t ts year day createdat")
_INDEX_WORDS = _words("id index idx row rowid rownames no nr n x edge edgeid key unnamed0")
_RELATION_WORDS = _words("type interaction interactiontype relation relationship predicate")
_SIGN_WORDS = _words("sign op operation action change")


def plain(name: str) -> str:
    """Return `name` in lower case, with its letters and digits only."""
    return "".join(filter(str.isalnum, name.casefold()))


def _rests(name: str, words: Iterable[str]) -> set[str]:
    """Return what is left of `name` without one of `words` at its start or its end."""
    cuts = (str.removeprefix, str.removesuffix)
    return {cut(name, word) for word in words for cut in cuts} - {name}


def _is_about_vertices(rest: str) -> bool:
    return rest.endswith(tuple(_VERTEX_WORDS)) or rest == "v"


def _may_name_an_end(name: str) -> bool:
    return any(word in name for word in _END_WORDS) or (len(name) == 2 and "v" in name)


def _name_ends(first: str, second: str, leading: bool) -> bool:
    for sources, targets in _ENDS:
        rests = _rests(first, sources) & _rests(second, targets)
        if any(leading or not rest or _is_about_vertices(rest) for rest in rests):
            return True
    for one, other in _ORDINALS:
        if any(map(_is_about_vertices, _rests(first, [one]) & _rests(second, [other]))):
            return True
    # As in node1_id and node2_id.
    around = first.partition("1")
    return around[0] in _VERTEX_WORDS and second == f"{around[0]}2{around[2]}" and bool(around[1])


def endpoint_pairs(fields: Sequence[str]) -> list[tuple[int, int]]:
    """Return the pairs of columns whose names make them an edge's ends, the likeliest first."""
    names = [plain(field) for field in fields[:MAX_NAMED_COLUMNS]]
    worded = [(i, name) for i, name in enumerate(names) if _may_name_an_end(name)]
    pairs = [
        (i, j)
        for i, first in worded
        for j, second in worded
        if i != j and _name_ends(first, second, i + j == 1)
    ]
    return sorted(pairs, key=lambda pair: (names[pair[0]] != "source", max(pair)))


def stem(name: str) -> str:
    """Return "node" for node1, and "gene" for gene_B."""
    return re.sub(r"(\d+|[a-z])$", "", plain(name))


def is_series(fields: Sequence[str]) -> bool:
    """Say whether three or more columns are named alike, as V1, V2 and V3 are, and none else."""
    named = [field for field in fields if not is_blank_name(field)][:MAX_NAMED_COLUMNS]
    return len(named) > 2 and len({stem(name) for name in named}) == 1


def has_named_ends(fields: Sequence[str]) -> bool:
    """Say whether two columns are named like an edge's ends, and not just as two of a series."""
    return bool(endpoint_pairs(fields)) and not is_series(fields)


def is_source_name(name: str) -> bool:
    """Say whether it leaves no doubt that an edge begins in this column."""
    return plain(name) in ("source", "from")


def is_made_up(fields: Sequence[str]) -> bool:
    """Say whether a program numbered these columns, for want of names."""
    return all(re.fullmatch(r"(|v|x|f|c|col|column)\d+", plain(field)) for field in fields)


def is_blank_name(name: str) -> bool:
    """Say whether it is empty, or what pandas or R puts for an empty one."""
    return re.fullmatch(r"|Unnamed: \d+|\.\.\.\d+", name) is not None


def _words_in(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*", name)]


def is_score_name(name: str) -> bool:
    return plain(name) in _SCORE_WORDS or not _SCORE_WORDS.isdisjoint(_words_in(name)[-1:])


def is_count_name(name: str) -> bool:
    """Say whether it counts observations. A bare `count` is the weight of a multigraph."""
    counts = not _COUNT_WORDS.isdisjoint(_words_in(name))
    return counts and plain(name) not in _WEIGHT_WORDS and not is_score_name(name)


def is_time_name(name: str) -> bool:
    return plain(name) in _TIME_WORDS


def twin_of(name: str, header: Sequence[str]) -> str | None:
    """Return the name of the same thing for the other end: chrom2 for chrom1, or BP_B for BP_A."""
    for ending, other in (("1", "2"), ("_A", "_B"), ("_a", "_b"), (" A", " B"), (".x", ".y")):
        twin = name.removesuffix(ending) + other
        if name.endswith(ending) and twin in header:
            return twin
    return None


def is_id_name(name: str) -> bool:
    words = {word.rstrip("0123456789") for word in _words_in(name)}
    numbering = is_index_name(name) and plain(name) not in ("n", "x")
    return (numbering or not words.isdisjoint(_ID_WORDS)) and not is_score_name(name)


def is_header_word(name: str) -> bool:
    return plain(name).removesuffix("id") in _HEADER_WORDS or plain(name) == "id"


def is_index_name(name: str) -> bool:
    return not plain(name) or plain(name) in _INDEX_WORDS


def is_sign_name(name: str) -> bool:
    return plain(name) in _SIGN_WORDS


def is_attribute_name(name: str) -> bool:
    """Say whether a column of this name describes an edge, and cannot be one of its ends."""
    return (
        len(name) > 1 and plain(name) in _WEIGHT_WORDS | _TIME_WORDS | _RELATION_WORDS | _SIGN_WORDS
    )
