from typing_extensions import Buffer

class Graph:
    def __init__(
        self,
        offsets: Buffer,
        targets: Buffer,
        self_loops: int,
        duplicate_edges: int,
        exponent: int | None = None,
        low: Buffer = b"",
        high: Buffer = b"",
    ) -> None:
        """Copy and check what `arrays`, `edge_weight_exponent` and `weight_arrays` gave."""
    @property
    def vertex_count(self) -> int: ...
    @property
    def edge_count(self) -> int: ...
    @property
    def self_loops(self) -> int: ...
    @property
    def duplicate_edges(self) -> int: ...
    @property
    def weight_texts(self) -> Labels: ...
    def arrays(self) -> tuple[memoryview, memoryview]:
        """Read-only bytes, not copied: the uint64 offsets and the uint32 neighbours."""
    @property
    def edge_weight_exponent(self) -> int | None:
        """Edge weights are whole multiples of this power of ten. None if they were not kept."""
    def weight_arrays(self) -> tuple[memoryview, ...]:
        """The low and the high uint64 of each entry's weight, or nothing without weights.

        The high ones are left out if all are 0.
        """
    def edges(self) -> bytearray:
        """The two uint32 ends of each edge."""
    def subgraph(self, vertices: list[int], threads: int, /) -> Graph: ...

class Labels:
    def __init__(self, offsets: Buffer, text: Buffer, /) -> None:
        """Copy and check what `arrays` gave."""
    def __len__(self) -> int: ...
    def __getitem__(self, vertex: int, /) -> str: ...
    def arrays(self) -> tuple[memoryview, memoryview]:
        """Read-only bytes, not copied: the uint64 offsets and the UTF-8 text."""
    def find(self, label: str, /) -> int | None: ...
    def to_list(self) -> list[str]: ...
