"""What the lines of cliques need, whether the graph is static or changes."""

from __future__ import annotations

from parmce import _core
from parmce._graph import Graph


def tokens_for(graph: Graph, output_format: str) -> _core.listing.Tokens:
    """Each vertex's label as `output_format` spells it."""
    return _core.listing.Tokens(graph._text_labels(), output_format)


def sort_folder() -> str:
    """Where a sort keeps what does not fit in memory."""
    import tempfile

    try:
        return tempfile.gettempdir()
    except FileNotFoundError:  # Most sorts need none, and one that does will say so.
        return "/tmp"
