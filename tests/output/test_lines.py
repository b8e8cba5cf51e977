"""How cliques are spelled and ordered."""

import csv
import io
import json
import random
from collections import defaultdict

import pytest

from support import oracle
from support.commands import run
from support.searching import KERNELS, Prepared, graph_of, written

# In label order.
LABELS = ["0", "7", "10", "123456789012345678901234567890", "-1", "007", "B", "a b", 'a"b', "a,b"]
LABELS += ["back\\slash", "long" * 30, "tab\there", "x\u00a0y", "é", "日本"]
UNEVEN_PARTS = (1, 3, 1, 2, 2, 1, 3, 2, 1)


def as_csv(edges):
    text = io.StringIO()
    csv.writer(text).writerows([("source", "target"), *edges])
    return text.getvalue()


def read_back(text, output_format):
    if output_format == "jsonl":
        return [json.loads(line) for line in text.split("\n")[:-1]]
    if output_format == "text":
        return list(csv.reader(io.StringIO(text), delimiter=" "))
    members = defaultdict(list)
    for row in csv.DictReader(io.StringIO(text)):
        members[row["clique"]].append(row["vertex"])
    return list(members.values())


@pytest.mark.sanitized(parts=[UNEVEN_PARTS])
@pytest.mark.parametrize("output_format", ["text", "jsonl", "csv"])
@pytest.mark.parametrize("parts", [(1,) * 16, (2,) * 8, UNEVEN_PARTS])
def test_odd_labels_come_back_in_label_order(output_format, parts):
    edges = oracle.multipartite(parts)
    expected = [[LABELS[v] for v in clique] for clique in oracle.maximal_cliques(edges)]
    stdin = as_csv((LABELS[v], LABELS[u]) for u, v in reversed(edges))
    arguments = ["enumerate", "--output-format", output_format]
    assert sorted(read_back(run(*arguments, stdin=stdin).stdout, output_format)) == sorted(expected)
    assert read_back(run(*arguments, "--sorted", stdin=stdin).stdout, output_format) == expected


def test_only_white_space_and_quotes_are_quoted_in_text():
    stdin = as_csv([("a,b", 'say "hi"'), ("a,b", "x\u2003y"), ("a,b", "é#")])
    assert run("enumerate", "--sorted", stdin=stdin).stdout == (
        'a,b "say ""hi"""\na,b "x\u2003y"\na,b é#\n'
    )


def test_csv_labels_do_not_become_formulas():
    guarded = ["=1+1", "+A1", "-", "-2+3", "@home", "-1e", " =x", "'=1+1", "=a,b", "-inf"]
    bare = ["-1", "+2.5", "-.5e-3", "a=b", "'tis", "x;=1"]
    stdin = "# parmce graph 1\n" + "".join(f'"{label}"\n' for label in guarded + bare)
    written = run("enumerate", "--output-format", "csv", stdin=stdin).stdout
    assert sorted(read_back(written, "csv")) == sorted(
        [[f"'{label}"] for label in guarded] + [[label] for label in bare]
    )
    assert '"x;=1"' in written


def test_text_output_reads_back_as_groups():
    labels = [*LABELS, "#", "%", "#tag", "%5", "a;b", "+", "=x"]
    edges = [(labels[u], labels[v]) for u, v in oracle.random_graph(len(labels), 0.15, 3)]
    edges += [("#", "zz"), ("%", "zzz")]
    lines = "".join(" ".join('"' + v.replace('"', '""') + '"' for v in e) + "\n" for e in edges)
    first = run("enumerate", "--sorted", stdin="# parmce graph 1\n" + lines).stdout
    assert '"#" zz\n' in first
    assert run("enumerate", "--sorted", "--format", "groups", stdin=first).stdout == first


def test_by_vertex_has_a_row_for_each_vertex():
    stdin = as_csv([("b", "a a"), ("b", "10"), ("10", "a a"), ("b", "9")])
    assert run("count", "--by", "vertex", stdin=stdin).stdout == (
        '9\t1\t2\n10\t1\t3\n"a a"\t1\t3\nb\t2\t3\n'
    )
    assert run("count", "--by", "vertex", "--min-size", 3, stdin=stdin).stdout.startswith(
        "9\t0\t0\n"
    )


@pytest.mark.sanitized(kernel=KERNELS[-1:], longest=[70])
@pytest.mark.parametrize("kernel", [KERNELS[0], KERNELS[-1]])
@pytest.mark.parametrize("longest", [3, 12, 31, 70])
def test_large_families_with_labels_of_any_length(kernel, longest, monkeypatch):
    monkeypatch.setenv("PARMCE_KERNEL", kernel)
    rng = random.Random(longest)
    # In the second, the vertices that vary lie at both ends of a word.
    far_apart = oracle.complement(65, [(v, 64 - v) for v in range(7)])
    for edges in (oracle.random_graph(45, 0.75, 1), far_apart, oracle.near_clique(100, 10, 2)):
        labels = [f"v{v:02}".ljust(rng.randint(3, longest), "x") for v in range(100)]
        prepared = Prepared(
            graph_of((labels[u], labels[v]) for u, v in edges), {"block_bytes": 900}
        )
        expected = [[labels[v] for v in clique] for clique in oracle.maximal_cliques(edges)]
        for output_format in ("text", "jsonl"):
            text, _ = written(prepared, output_format=output_format)
            assert sorted(read_back(text.decode(), output_format)) == expected
