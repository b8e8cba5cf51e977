"""The backend against NetworkX itself."""

import itertools
import os
import random
import re
import subprocess
import sys
import warnings

import networkx as nx
import pytest

from support.oracle import moon_moser

NETWORKX = tuple(map(int, nx.__version__.split(".")[:2]))
LOGS_ITS_CHOICE = NETWORKX >= (3, 4)
logs_its_choice = pytest.mark.skipif(not LOGS_ITS_CHOICE, reason="needs NetworkX 3.4's log")
CHOSEN_FOR = re.compile("Using backend 'parmce' for call to ['`](.*?)'")


def both(function, *arguments, form=lambda result: result, **options):
    """Check that the backend's result, or its error, is NetworkX's. Returns it."""
    outcomes = []
    for backend in ({}, {"backend": "parmce"}):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                outcomes.append(form(function(*arguments, **options, **backend)))
        except (nx.NetworkXException, ValueError, TypeError) as error:
            outcomes.append((type(error), str(error)))
    assert outcomes[0] == outcomes[1]
    return outcomes[1]


def canonical(groups):
    return sorted((type(group).__name__, sorted(map(repr, group))) for group in groups)


def example(seed, kind=nx.Graph):
    graph = kind(nx.gnp_random_graph(15 * seed, 0.3, seed))
    graph.add_edges_from([(0, 0), (0, 1), (0, 1), ("a", (1, 2)), ((1, 2), 1)])
    graph.add_node(frozenset())
    return graph


GRAPHS = [
    nx.Graph(),
    *map(example, range(4)),
    example(3, nx.MultiGraph),
    example(4).subgraph(range(40)),
    example(1, nx.DiGraph),
]


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("function", [nx.find_cliques, nx.find_cliques_recursive])
def test_find_cliques(function, graph):
    if graph.is_directed() and function is nx.find_cliques_recursive and NETWORKX < (3, 6):
        # There NetworkX's own gives nonsense.
        with pytest.raises(nx.NetworkXNotImplemented, match="directed"):
            list(function(graph, backend="parmce"))
        return
    for nodes in [None, [], [0], [1, 0], [0, 0], [0, "a"], ["absent"], [frozenset()], [(1, 2)]]:
        both(function, graph, nodes=nodes, form=canonical)


@pytest.mark.parametrize("graph", GRAPHS)
def test_the_other_functions(graph):
    for nodes in [None, 0, (1, 2), [0, 1], [], ["absent"], 99]:
        if not graph.is_directed() or nodes in (None, 0):
            both(nx.node_clique_number, graph, nodes)
    both(nx.node_clique_number, graph, [0], cliques=[[0, 1, 2]])
    both(nx.max_weight_clique, graph, weight=None, form=lambda result: (len(result[0]), result[1]))
    for k in (1, 2, 3, 4):
        both(nx.community.k_clique_communities, graph, k, form=canonical)
        both(
            nx.community.k_clique_communities, graph, k, [(0, "a", 9), (0, "a", 8)], form=canonical
        )
    both(nx.enumerate_all_cliques, graph, form=list)
    both(nx.make_max_clique_graph, graph, form=lambda made: sorted(d for _, d in made.degree))
    both(
        nx.make_clique_bipartite,
        graph,
        form=lambda made: canonical(list(made[v]) for v in made if not made.nodes[v]["bipartite"]),
    )


def test_given_nodes_come_first_and_errors_are_as_lazy_as_in_networkx():
    assert list(nx.find_cliques(nx.complete_graph(3), [2], backend="parmce")) == [[2, 0, 1]]
    listing = nx.find_cliques(nx.path_graph(3), [0, 2], backend="parmce")
    with pytest.raises(ValueError, match="do not form a clique"):
        next(listing)


def test_it_is_lazy():
    assert len(next(nx.find_cliques(nx.Graph(moon_moser(30)), backend="parmce"))) == 30
    by_size = nx.enumerate_all_cliques(nx.complete_graph(200), backend="parmce")
    assert list(itertools.islice(by_size, 199, 202)) == [[199], [0, 1], [0, 2]]


def test_all_cliques_follow_the_order_of_the_nodes():
    graph = nx.Graph()
    graph.add_nodes_from(random.Random(1).sample(range(40), 40))
    graph.add_edges_from(nx.gnp_random_graph(40, 0.5, 1).edges)
    assert len(both(nx.enumerate_all_cliques, graph, form=list)) > 3000


def test_any_sets_that_are_given_percolate():
    rng = random.Random(1)
    for _ in range(150):
        nodes, k = range(rng.randint(8, 30)), rng.randint(2, 5)
        sets = [rng.sample(nodes, k=rng.randint(0, 8)) for _ in range(rng.randrange(40))]
        both(nx.community.k_clique_communities, nx.Graph(), k, sets + sets[:2], form=canonical)


def test_cliques_may_be_given_by_a_generator():
    graph = nx.gnp_random_graph(60, 0.25, 1)
    given = nx.community.k_clique_communities(graph, 4, nx.find_cliques(graph), backend="parmce")
    assert canonical(given) == both(nx.community.k_clique_communities, graph, 4, form=canonical)


def test_a_view_follows_its_base():
    base = nx.path_graph(3)
    view = base.subgraph([0, 1, 2])
    assert len(both(nx.find_cliques, view, form=canonical)) == 2
    base.add_edge(0, 2)
    assert len(both(nx.find_cliques, view, form=canonical)) == 1


@pytest.mark.parametrize("weight", ["weight", "w"])
def test_the_heaviest_clique_weighs_what_networkx_finds(weight):
    for seed in range(40):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(rng.randrange(25), rng.random(), seed)
        least = rng.choice([-9, 0, 1])
        nx.set_node_attributes(graph, {v: rng.randint(least, 9) for v in graph}, weight)
        clique, total = nx.max_weight_clique(graph, weight, backend="parmce")
        assert total == sum(graph.nodes[v][weight] for v in clique)
        assert all(graph.has_edge(u, v) for u in clique for v in clique if u != v)
        assert total == max(
            (sum(max(graph.nodes[v][weight], 0) for v in c) for c in nx.find_cliques(graph)),
            default=0,
        )


@pytest.mark.parametrize(("weights", "error"), [({0: 1}, KeyError), ({0: 1, 1: 0.5}, ValueError)])
def test_weights_are_refused_as_by_networkx(weights, error):
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, weights, "weight")
    with pytest.raises(error) as theirs:
        nx.max_weight_clique(graph)
    with pytest.raises(error) as ours:
        nx.max_weight_clique(graph, backend="parmce")
    assert str(ours.value) == str(theirs.value)


def test_iterators_that_have_not_started_raise_no_warning():
    graph = nx.path_graph(3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        lists = [nx.find_cliques(graph, backend="parmce") for _ in range(2)]
        lists += [nx.community.k_clique_communities(graph, 2, backend="parmce") for _ in range(2)]
    assert [len(list(each)) for each in lists] == [2, 2, 1, 1]


def test_networkx_knows_what_the_backend_answers():
    from networkx.utils import backends

    backend = backends.backends["parmce"].load()
    answered = {name for name in backends._registered_algorithms if hasattr(backend, name)}
    functions = backends._registered_algorithms.items()
    assert {name for name, function in functions if "parmce" in function.backends} == answered
    assert "parmce : Exact maximal cliques" in nx.find_cliques.__doc__


@logs_its_choice
def test_by_priority_it_takes_what_it_can_answer(caplog):
    graph = nx.gnp_random_graph(40, 0.3, 1)
    nx.set_node_attributes(graph, 2, "weight")
    expected = nx.number_of_cliques(graph), nx.max_weight_clique(graph)[1]
    with nx.config(backend_priority=["parmce"]), caplog.at_level("DEBUG", "networkx"):
        assert (nx.number_of_cliques(graph), nx.max_weight_clique(graph)[1]) == expected
    assert CHOSEN_FOR.findall(caplog.text) == ["find_cliques", "max_weight_clique"]


@logs_its_choice
@pytest.mark.parametrize(
    ("graph", "nodes", "is_taken"),
    [
        (nx.karate_club_graph(), None, False),
        (nx.star_graph(100), None, False),
        (nx.star_graph(200), None, True),
        (nx.complete_graph(25), None, True),
        (nx.complete_graph(25), [0], False),
        (nx.complete_graph(50), [0], True),
        (nx.path_graph(50).subgraph(range(20)), None, False),
        (nx.path_graph(50).subgraph(range(40)), None, True),
    ],
)
def test_by_priority_it_leaves_to_networkx_what_that_does_as_fast(graph, nodes, is_taken, caplog):
    with nx.config(backend_priority=["parmce"]), caplog.at_level("DEBUG", "networkx"):
        assert list(nx.find_cliques(graph, nodes=nodes))
    assert CHOSEN_FOR.findall(caplog.text) == ["find_cliques"] * is_taken


def test_networkx_own_tests_pass_on_the_backend(tmp_path):
    modules = ["tests.test_clique", "tests.test_max_weight_clique", "community.tests.test_kclique"]
    pytest_command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "--pyargs"]
    done = subprocess.run(
        [*pytest_command, "-rP", "--log-level=DEBUG"]
        + [f"networkx.algorithms.{module}" for module in modules],
        env={**os.environ, "NETWORKX_TEST_BACKEND": "parmce", "NETWORKX_FALLBACK_TO_NX": "True"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stdout[-5000:]
    if not LOGS_ITS_CHOICE:
        return
    # With the fallback on, they would also pass if nothing reached the backend.
    assert set(CHOSEN_FOR.findall(done.stdout)) == {
        "enumerate_all_cliques",
        "find_cliques",
        "find_cliques_recursive",
        "k_clique_communities",
        "make_clique_bipartite",
        "make_max_clique_graph",
        "max_weight_clique",
        "node_clique_number",
    }
