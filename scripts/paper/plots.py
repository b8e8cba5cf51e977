"""The one kind of picture that the experiments need: labelled lines or points."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path


def draw(
    path: Path, series: Mapping[str, Mapping[float, float]], style: str = "-", **axis: str
) -> None:
    """`axis` takes matplotlib's title, xlabel, ylabel, xscale and yscale."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for label, points in series.items():
        axes.plot(list(points), list(points.values()), style, label=label, markersize=4)
    axes.set(**axis)
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
    figure.savefig(path, dpi=120)
    print(f"\nDrew {path}")
