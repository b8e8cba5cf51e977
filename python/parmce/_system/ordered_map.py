"""Work on several Python threads, for libraries that release the GIL."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from parmce import _core

_BYTES_PER_THREAD = 256 << 20  # Of address space: its stack, its heap and its items.

Item = TypeVar("Item")
Result = TypeVar("Result")


def ordered_map(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """Like `map`, but an item a thread ahead. `function` must be harmless to repeat."""
    items = iter(items)
    if (room := _core.free_address_space()) is not None:
        threads = min(threads, room // _BYTES_PER_THREAD)
    if threads > 1:
        waiting: deque[Future[Result]] = deque()
        unstarted = []
        with ThreadPoolExecutor(threads) as pool:
            for item in items:
                try:
                    waiting.append(pool.submit(function, item))
                except RuntimeError:  # The system has no room for another thread.
                    unstarted.append(item)
                    break
                if len(waiting) > threads:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        yield from map(function, unstarted)
    yield from map(function, items)
