"""Where results are written: standard output, a device, or a file, compressed by its suffix.

In the blocks of `open_output` and `open_live_output`, any OSError counts as a failure to write, and
becomes an `Error`, except for a closed pipe. "-" names standard output.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parmce._errors import Error, printable
from parmce._write.appending import Appender, Position, is_written_up_to, whole_lines
from parmce._write.compression import Compress, encoder_for
from parmce._write.destination import Destination, Unbuffered, explaining_failure, locate
from parmce._write.replacement import check_replaceable, replacing, sync, sync_folder


class Output(NamedTuple):
    """An open destination. `descriptor` is None where bytes must pass through `put`.

    If there is a `compress`, both take only the segments that it makes, and `put` a segment a call.
    """

    put: Callable[[bytes], object]
    descriptor: int | None
    compress: Compress | None = None
    is_terminal: bool = False
    begin: Callable[[], None] | None = None  # Cuts a live file back. Call it before any write.
    appender: Appender | None = None  # Of a live file that a later run may go on with.

    def write(self, text: bytes) -> None:
        """Write it, compressed if need be."""
        self.put(text if self.compress is None else self.compress(text))

    @property
    def target(self) -> int | Callable[[bytes], object]:
        """The fastest way in, for the writers in C++."""
        return self.put if self.descriptor is None else self.descriptor


@contextlib.contextmanager
def open_output(
    name: str, *, durable: bool = False, partial_name: str | None = None
) -> Iterator[Output]:
    """A regular file appears only when it is whole. The keywords are those of `replacing`."""
    with explaining_failure(name):
        destination, encoder = locate(name), encoder_for(name)
        with (
            replacing(destination, durable=durable, partial_name=partial_name)
            if destination.is_file
            else _open_in_place(destination)
        ) as file:
            if encoder is None:
                yield _uncompressed(file)
                return
            descriptor = file.fileno() if encoder.appends_as_is else None
            yield Output(
                lambda segment: file.write(encoder.append(segment)), descriptor, encoder.compress
            )
            # Not after a failure: an ending would make a cut-off archive look whole.
            file.write(encoder.ending())


@contextlib.contextmanager
def open_live_output(
    name: str, *, durable: bool, start: Position | None = None
) -> Iterator[Output]:
    """Each write can be read at once. A file stays as it was until the output's `begin`.

    With `durable`, it is then synced however the block ends. Given a `start`, which is only for a
    file, it goes on from there, and a later run can go on in turn.
    """
    with explaining_failure(name):
        destination, encoder = locate(name), encoder_for(name)
        if start and start.encoder and encoder:
            encoder.state = start.encoder
        if start and not is_written_up_to(start, destination.path, encoder):
            raise Error(
                f"{name} has changed since the earlier run wrote it; put it back as it was, or "
                "start afresh with a new folder for `resume`"
            )
        with (
            _open_in_place(destination) as file,
            contextlib.ExitStack() as unless_begun,
            contextlib.ExitStack() as once_begun,
        ):
            if destination.is_file and destination.status is None:
                unless_begun.callback(os.unlink, destination.path)
            ending: contextlib.AbstractContextManager[object]
            if encoder is None and start is None:
                output, ending = _uncompressed(file), whole_lines(file, destination)
            else:
                appender = Appender(
                    file, encoder, start or Position(), can_rewrite=destination.is_file
                )
                compress, kept = encoder.compress if encoder else None, appender if start else None
                output = Output(appender.put, None, compress, appender=kept)
                ending = appender.finishing()

            def begin() -> None:
                unless_begun.pop_all()
                file.truncate(start.size if start else 0)
                if durable:
                    once_begun.callback(sync_folder, destination.folder)
                    once_begun.callback(sync, file.fileno())
                once_begun.enter_context(ending)

            if destination.is_file:
                yield output._replace(begin=begin)
            else:
                with ending:
                    yield output


def check_writable(name: str) -> None:
    """Fail now, and not after a long run, if `open_output` would."""
    with explaining_failure(name):
        if (destination := locate(name)).is_file:
            check_replaceable(destination)


def _open_in_place(destination: Destination) -> Unbuffered:
    """It empties nothing."""
    if destination.descriptor is not None:  # Opened anew, it would have an offset of its own.
        return Unbuffered(destination.descriptor, "w", closefd=False)
    flags = os.O_WRONLY | os.O_CREAT | (os.O_APPEND if destination.borrowed else 0)
    return Unbuffered(os.open(destination.path, flags, 0o666), "w")


def _uncompressed(file: Unbuffered) -> Output:
    if not file.isatty():
        return Output(file.write, file.fileno())

    def show(lines: bytes) -> None:
        file.write(printable(lines.decode(errors="backslashreplace")).encode())

    return Output(show, None, is_terminal=True)
