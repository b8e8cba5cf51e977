"""Decompresses on a thread of its own, so that the one which checks and feeds the text need not."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Generator, Iterator

_FIRST_BYTES = 4 << 20  # A small file does not repay a thread.
_CHUNKS_AHEAD = 32  # Enough to go on while a block of the parser is handed over.

cpu_seconds = 0.0  # Of all such threads that have ended, for a profile.


def read_ahead(chunks: Iterator[bytes]) -> Generator[bytes, None, None]:
    """Yield the same, and raise the same. Closing it waits for a chunk, so they must not block."""
    size = 0
    for chunk in chunks:
        yield chunk
        if (size := size + len(chunk)) >= _FIRST_BYTES:
            yield from _on_a_thread(chunks)
            return


def _on_a_thread(chunks: Iterator[bytes]) -> Iterator[bytes]:
    import queue
    import threading

    ready: queue.Queue[bytes | BaseException | None] = queue.Queue(_CHUNKS_AHEAD)
    is_closed = False

    def produce() -> None:
        global cpu_seconds
        ending = None
        try:
            for chunk in chunks:
                ready.put(chunk)
                if is_closed:
                    return
        except BaseException as failure:
            ending = failure
        cpu_seconds += time.thread_time()
        ready.put(ending)

    thread = threading.Thread(target=produce, daemon=True)
    try:
        thread.start()
    except RuntimeError:  # The system has no room for one.
        yield from chunks
        return
    try:
        while (item := ready.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item
    finally:
        is_closed = True
        with contextlib.suppress(queue.Empty):
            while True:
                ready.get_nowait()
        thread.join()
