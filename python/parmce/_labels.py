"""The labels of a graph's vertices, and the order that numbers them."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from parmce import _core
from parmce._errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

StoredLabels: TypeAlias = "_core.graph.Labels | NDArray[Any] | Sequence[Hashable]"

# Labels of these types are never missing, and any mix of them has an order.
ALWAYS_ORDERED = {int, str}


class LabelTable:
    """Holds labels in the compact form they came in, and makes the other forms on demand."""

    came_from_a_set = False

    def __init__(self, stored: StoredLabels) -> None:
        self.stored = stored
        if type(stored) is tuple:
            self.objects = stored

    def __reduce__(self) -> tuple[type[LabelTable], tuple[StoredLabels]]:
        return LabelTable, (self.stored,)

    @cached_property
    def objects(self) -> tuple[Any, ...]:
        stored = self.stored
        if isinstance(stored, _core.graph.Labels):
            return tuple(stored.to_list())
        return tuple(stored if isinstance(stored, Sequence) else stored.tolist())

    @cached_property
    def array(self) -> NDArray[Any]:
        """Read-only, of integers if the labels are integers that fit, and otherwise of objects."""
        import numpy as np

        if isinstance(self.stored, np.ndarray):
            array = self.stored.view()
        else:
            labels = self.objects
            fits = (
                set(map(type, labels)) == {int} and -(2**63) <= min(labels) <= max(labels) < 2**63
            )
            array = np.fromiter(labels, np.int64 if fits else object, len(labels))
        array.flags.writeable = False
        return array

    @cached_property
    def unsorted_count(self) -> int:
        """How many of the last labels have an order that depends on how they came."""
        if not isinstance(self.stored, list | tuple):
            return 0
        from numbers import Real

        other = {kind for kind in set(map(type, self.stored)) if not issubclass(kind, Real | str)}
        rest = [label for label in self.stored if type(label) in other] if other else []
        try:  # `sorted` takes frozensets without complaint, though most pairs have no order.
            return 0 if all(map(operator.lt, rest, rest[1:])) else len(rest)
        except TypeError:
            return len(rest)

    def labels_of(self, vertices: Sequence[int]) -> tuple[Any, ...]:
        """Without making an object for every label."""
        labels = self.stored if isinstance(self.stored, _core.graph.Labels) else self.objects
        return tuple(labels[v] for v in vertices)

    def vertices_of(self, labels: Iterable[Hashable]) -> list[int]:
        """Ascending, and each once."""
        return sorted(set(map(self.vertex_of, labels)))

    def vertex_of(self, label: Hashable) -> int:
        hint = ""
        if not isinstance(self.stored, _core.graph.Labels):
            try:
                return self._vertices[label]
            except (KeyError, TypeError):
                pass
        elif not isinstance(label, str):
            hint = "; labels from a file are strings"
        # A label that came as undecodable bytes is in no graph, and has no UTF-8 to search for.
        elif label == label.encode(errors="replace").decode():
            vertex = self.stored.find(label)
            if vertex is not None:
                return vertex
        raise InputError(f"the graph has no vertex {label!r}{hint}")

    @cached_property
    def _vertices(self) -> dict[Hashable, int]:
        return dict(zip(self.objects, range(len(self.objects)), strict=True))


def in_label_order(labels: Sequence[Any]) -> list[Any]:
    """Numbers by value, then strings as in a file, then the rest: sorted if they can be."""
    if (plain := _core.objects.sorted_if_plain(list(labels))) is not None:
        return plain
    from numbers import Real

    kinds = set(map(type, labels))
    numeric = {kind for kind in kinds if issubclass(kind, Real)}
    textual = {kind for kind in kinds if issubclass(kind, str)}
    other = kinds - numeric - textual
    numbers, texts, rest = (
        [label for label in labels if type(label) in group] if group else []
        for group in (numeric, textual, other)
    )
    return [*_sorted_if_possible(numbers), *in_label_order(texts), *_sorted_if_possible(rest)]


def present_in_label_order(labels: Sequence[Any]) -> list[Any]:
    check_present(labels)
    return in_label_order(labels)


def _sorted_if_possible(labels: list[Any]) -> list[Any]:
    try:
        return sorted(labels)
    except TypeError:
        return labels


def check_present(labels: Sequence[Any]) -> None:
    """Refuse None, NaN and their like, which stand for a label that is not there."""
    if set(map(type, labels)) <= ALWAYS_ORDERED:
        return
    for label in filter(is_missing, labels):
        raise missing_label(label)


def is_missing(label: Any) -> bool:
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas.NA has no truth value.
        return True


def check_usable(labels: Sequence[Any]) -> None:
    """Refuse those that cannot be a vertex."""
    for label in labels:
        try:
            hash(label)
        except TypeError:
            raise InputError(f"labels must be hashable, unlike {label!r:.60}") from None
    check_present(labels)


def missing_label(stand_in: object) -> InputError:
    name = "NaN" if str(stand_in) == "nan" else str(stand_in)
    return InputError(f"a label is missing: found {name} in its place")
