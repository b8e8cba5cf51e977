"""A stream of rows on an initial graph, from its opening to the saving of its last graph."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from parmce import _core
from parmce._errors import Error
from parmce._graph import contents_of
from parmce._labelled_graph import LabelledGraph
from parmce._options import OF_FILES, OF_ROWS, Options, among
from parmce._read import open_rows
from parmce._read.options import InputOptions
from parmce._read.rows import RowReader
from parmce._stream import sources
from parmce._stream.engine import RowSource, Stream
from parmce._stream.initial_graph import InitialGraph
from parmce._stream.intake import Intake
from parmce._stream.objects import stored_label
from parmce._stream.query import StreamQuery
from parmce._stream.saved_graph import SavedGraph
from parmce._stream.time_order import InTimeOrder

if TYPE_CHECKING:
    from typing_extensions import Self

    from parmce._stream.resume.journal import Journal

# The options that a resumed run may change, since they change no batch. The initial graph is
# compared by its content.
_FREE = (
    *("resume", "initial", "threads", "algorithm", "subsumed", "max_wait", "save_graph"),
    "in_order",  # It only decides the order of the rows, and those are compared.
    *("command", "source", "output", "output_format", "plot", "stats", "progress", "quiet"),
)


class StreamJob:
    """Make it from checked options, and `start` it with what `initial_graph` gives.

    Entering it opens the rows and the folder. Leaving it saves the graph, if the options say so.
    """

    stream: Stream | None = None  # Once it has started.
    saved: SavedGraph | None = None
    journal: Journal | None = None
    intake: Intake
    resumed_batches = 0
    _initial_file: InitialGraph | None = None

    def __init__(self, rows: Any, options: Options, note: Callable[[str], None]) -> None:
        self.options, self.query, self._note = options, StreamQuery.of(options), note
        self.threads: int = options.get("threads") or _core.usable_cpus()
        self._rows, self._opened = rows, contextlib.ExitStack()
        self._reading = among(options, (*OF_FILES, *OF_ROWS))
        self._check_text = sources.text_check(reason) if (reason := self._why_text()) else None
        self.is_timed = "time_column" in options or self.query.needs_times
        self._drawn = None
        if not sources.is_file(rows):
            self._drawn = sources.object_rows(rows, self._reading, self.query, self._check_text)

    def _why_text(self) -> str:
        """Why the labels must be such as a file can hold, if they must."""
        if sources.is_file(self._rows):
            return "the rows are a file"
        if "save_graph" in self.options:
            return "`save_graph` writes a file"
        return "`initial` is a file" if sources.is_file(self.options.get("initial")) else ""

    def __enter__(self) -> Self:
        if "save_graph" in self.options:
            self.saved = SavedGraph(self.options["save_graph"], self._note)
        with contextlib.ExitStack() as opened:
            self._source = opened.enter_context(self._open_rows())
            if "resume" in self.options:
                from parmce._stream.resume.folder import StreamFolder

                self._folder = StreamFolder(self.options["resume"])
                opened.callback(self._folder.close)
            self._opened = opened.pop_all()
        return self

    def _open_rows(self) -> contextlib.AbstractContextManager[RowSource]:
        if self._drawn is not None:
            return sources.drawing(self._drawn, self.query, patient="max_wait" not in self.options)
        settings = {"threads": self.threads, "may_grow": "resume" in self.options}
        return open_rows(self._rows, note=self._note, **settings, **self._reading)

    def __exit__(self, failure: object, *_details: object) -> None:
        with contextlib.ExitStack() as ending:
            if self.saved is not None and self.stream is not None:
                early = failure is not None
                ending.callback(self.saved.save, self.stream, self.resumed_batches, early=early)
            ending.enter_context(self._opened)
            if self.journal is not None:
                # After a failure the folder is sound as it is, and the first cause is the news.
                with contextlib.suppress(*[Error] * (failure is not None)):
                    self.journal.finish(has_ended=failure is None)

    def initial_graph(self, progress: Callable[[int], object] | None = None) -> LabelledGraph:
        """A file is read with the input options of the rows, if those are a file too."""
        graph = self._read_initial(self.options.pop("initial", None), progress)
        if "resume" in self.options:
            from parmce._execution.job_folder import fingerprint

            self._fingerprint = fingerprint(graph)
        return graph

    def _read_initial(
        self, initial: Any, progress: Callable[[int], object] | None
    ) -> LabelledGraph:
        if initial is None:
            return LabelledGraph.empty()
        if not sources.is_file(initial):
            graph = contents_of(initial, {}, self.threads)
            if self._check_text is not None:
                self._check_text(graph.labels.objects)
            for label in graph.labels.objects if "resume" in self.options else ():
                stored_label(label)  # It refuses what it cannot store.
            return graph
        self._initial_file = file = InitialGraph(initial)
        given = among(self._reading, OF_FILES) if self._drawn is None else {}
        return file.read(given, threads=self.threads, note=self._note, progress=progress)

    def take_initial_times(self, stream: Stream) -> None:
        """Tell a stream that was made from the initial graph what its file says of the window."""
        if self._initial_file is not None and self.query.window is not None:
            self._initial_file.resume_window(stream, self._note, in_order=self.query.in_order)
        self._initial_file = None

    def start(
        self,
        stream: Stream,
        output: Options,
        progress: Callable[[int], object] = lambda _rows: None,
    ) -> None:
        """Go on with that stream, from the folder if there is one.

        `output` says where and how the changes are written, which a folder's runs must agree on.
        While rows are read to be sorted by time, `progress` is told their number.
        """
        rows = source = self._source
        is_file = isinstance(source, RowReader)
        if isinstance(source, RowReader) and self.is_timed and not self.query.in_order:
            rows = InTimeOrder(
                source, progress, self._note
            )  # Objects are sorted as they are drawn.
        label = source.label if isinstance(source, RowReader) else str
        self.intake = intake = Intake(stream, self.query, rows, self._note, label)
        intake.max_wait = self.options.get("max_wait")
        intake.needs_unit = self.query.needs_times and "time_unit" not in self.options
        if "resume" in self.options:
            self._restore(stream, rows if is_file else sources.AsStored(rows), output)
        self.stream = stream

    def _restore(self, stream: Stream, rows: RowSource, output: Options) -> None:
        from parmce._stream.resume.held_rows import AfterHeld
        from parmce._stream.resume.journal import Journal

        journal, intake = Journal(self._folder, stream), self.intake
        journal.restore(self._fingerprint, {**self._stored_options(), **output}, self._note)
        self.journal = intake.journal = journal
        self.resumed_batches = stream.totals().batches
        intake.rows = rows
        if not journal.held.rows:
            return
        is_pipe = not isinstance(self._source, RowReader) or self._source.is_pipe
        intake.rows = after = AfterHeld(rows, journal.held, self._folder.name, is_pipe=is_pipe)
        intake.needs_unit = False
        if "stats" in self.options:  # An empty pipe then only asks how many rows are held.
            intake.closes_at_end = lambda: not after.is_empty_pipe
            journal.is_only_asked = lambda: after.is_empty_pipe

    def _stored_options(self) -> Options:
        """Each in one spelling, as JSON has it."""
        reading = vars(InputOptions(**self._reading))
        given = {name: reading.get(name, value) for name, value in self.options.items()}
        return {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in given.items()
            if name not in _FREE and value != ()
        }

    def runs(self, between: Callable[[], object] = lambda: None) -> Iterator[None]:
        """Take in the rows. At each yield the caller runs and delivers one batch or more.

        `between` is called whenever no batch is whole.
        """
        assert self.stream is not None
        for _ in self.intake.arrivals():
            while self.stream.core.has_batch():
                if self.saved is not None:
                    self.saved.keep_room(self.stream)
                yield
                if self.journal is not None:
                    self.journal.delivered()
            if self.journal is not None:
                self.journal.tick()
            between()

    def meanwhile(self) -> None:
        """Call it often while batches run on other threads."""
        self.intake.read_ahead()
        if self.journal is not None:
            self.journal.tick()
