"""The files that a command names, checked together before any is opened."""

from __future__ import annotations

from parmce._errors import OptionError
from parmce._write import check_writable
from parmce._write.collisions import Named, refuse_collisions


def check_files(
    source: str,
    output: str,
    *,
    plot: str | None,
    resume: str | None = None,
    vertex_weights: str | None = None,
    initial: str | None = None,
    save_graph: str | None = None,
) -> None:
    """Refuse an output that would destroy another file, or that would fail only at the end."""
    inputs: list[Named] = [("the input", source), ("--initial", initial)]
    inputs.append(("--vertex-weights", vertex_weights))
    if source == vertex_weights == "-":
        raise OptionError("the graph and --vertex-weights cannot both be standard input")
    if resume:
        from parmce._execution.folder import paths_of

        inputs += [("the state of --resume", path) for path in paths_of(resume)]
    written_last = [("--save-graph", save_graph), ("--plot", plot)]
    refuse_collisions(
        inputs, [("--output", output), *written_last], allowed=[("--save-graph", "--initial")]
    )
    for _, name in written_last:
        if name is not None:
            check_writable(name)
