from collections.abc import Callable, Iterable, Sequence

from .graph import Labels

class Column:
    @staticmethod
    def of_labels(labels: Labels, /) -> Column: ...
    @staticmethod
    def of_texts(texts: Sequence[str], /) -> Column: ...
    @staticmethod
    def of_numbers(numbers: Iterable[int], /) -> Column: ...
    def __len__(self) -> int: ...
    def labelled(self, labels: Labels, /) -> Column:
        """The labels of a column of vertex numbers."""
    def numbers(self) -> list[int]: ...
    def as_int64(self) -> bytes | None:
        """None if a cell is a label, or does not fit."""
    def as_texts(self) -> Labels: ...

def write(
    names: Sequence[str],
    columns: Sequence[Column],
    output_format: str,
    output: int | Callable[[bytes], object],
    compress: Callable[[memoryview], bytes] | None,
    threads: int,
    /,
) -> None: ...
