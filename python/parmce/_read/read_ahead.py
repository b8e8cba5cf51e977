"""Draws from an iterator on a thread of its own, ahead of its reader."""

from __future__ import annotations

import contextlib
import queue
import threading
import time
from collections.abc import Iterator
from typing import Generic, TypeVar

T = TypeVar("T")

cpu_seconds = 0.0  # Of all such threads that have ended, for a profile.


class Ahead(Generic[T]):
    """Gives the same items and raises the same. `close` waits for the item under way."""

    def __init__(self, items: Iterator[T], depth: int) -> None:
        self._items = items
        self._ready: queue.Queue[T | BaseException] = queue.Queue(depth)
        self._ending: BaseException | None = None
        self._is_closed = False
        self._thread = threading.Thread(target=self._draw, daemon=True)
        with contextlib.suppress(RuntimeError):  # The system may have no room for one.
            self._thread.start()

    def get(self, timeout: float | None = None) -> T:
        """Raises queue.Empty if the time runs out, and StopIteration at the end."""
        if self._thread.ident is None:
            return next(self._items)
        item = self._ending or self._ready.get(timeout=timeout)
        if isinstance(item, BaseException):
            self._ending = item
            raise item
        return item

    def close(self) -> None:
        self._is_closed = True
        while self._thread.is_alive():
            with contextlib.suppress(queue.Empty):
                self._ready.get_nowait()  # It may be waiting for room.
            self._thread.join(0.001)

    def _draw(self) -> None:
        global cpu_seconds
        try:
            while not self._is_closed:
                self._ready.put(next(self._items))
        except BaseException as ending:
            cpu_seconds += time.thread_time()
            self._ready.put(ending)
