"""What NetworkX's documentation says of the backend `parmce`.

Every `import networkx` imports this, so it stands outside the package and loads nothing of it.
"""

_ORDER = {"additional_docs": "The cliques come in another order."}
_NUMBERS = {"additional_docs": "The cliques are numbered in the order of their labels."}


def backend_info() -> dict[str, object]:
    """The entry point `networkx.backend_info`."""
    return {
        "backend_name": "parmce",
        "project": "parmce",
        "package": "parmce",
        "short_summary": "Exact maximal cliques, on every core.",
        "functions": {
            "enumerate_all_cliques": {},
            "find_cliques": _ORDER,
            "find_cliques_recursive": _ORDER,
            "k_clique_communities": {"additional_docs": "The communities come in another order."},
            "make_clique_bipartite": _NUMBERS,
            "make_max_clique_graph": _NUMBERS,
            "max_weight_clique": {"additional_docs": "Of equal cliques, it may give another."},
            "node_clique_number": {},
        },
    }
