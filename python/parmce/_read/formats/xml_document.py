"""Reads a graph in XML with expat. No entity is ever expanded or fetched."""

from __future__ import annotations

from collections.abc import Iterable
from xml.parsers import expat

from parmce._core.reading import MAX_NESTING
from parmce._errors import InputError
from parmce._read.feeding import Reading
from parmce._read.formats.named_graph import NamedGraph
from parmce._read.options import InputOptions

# Expat holds an unfinished tag or comment whole, and scans it again for each chunk.
MAX_TAG_BYTES = 4 << 20


class XmlDocument:
    """Calls `start` and `end` for each element, by its name without any prefix."""

    def __init__(self, options: InputOptions) -> None:
        self.options = options
        self.graph = NamedGraph(options)
        self.weight_name = str(options.weight_column or "weight")
        self._has_graph = False
        self.open_tags: list[str] = []
        self.parser = expat.ParserCreate("utf-8")  # It is by now, whatever it declares.
        self.parser.buffer_text = True
        # If expat put off a whole tag, it would count against the limit as an unfinished one.
        if hasattr(self.parser, "SetReparseDeferralEnabled"):
            self.parser.SetReparseDeferralEnabled(False)
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self._refuse_entity

    def start(self, tag: str, parent: str | None, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str, parent: str | None) -> None:
        raise NotImplementedError

    def read(self, chunks: Iterable[bytes]) -> Reading:
        self._parse(chunks)
        if not self._has_graph:
            raise InputError("the file has no <graph> element")
        return self.graph.build(self.weight_name)

    def open_graph(self) -> None:
        if self._has_graph:
            raise InputError("a second graph; a file may hold only one")
        self._has_graph = True

    def is_weight(self, attribute: str) -> bool:
        return self.options.weighs and attribute.casefold() == self.weight_name.casefold()

    def ends(self, edge: dict[str, str]) -> tuple[int, int]:
        mention, line = self.graph.mention, self.parser.CurrentLineNumber
        return mention(edge.get("source"), line), mention(edge.get("target"), line)

    def _parse(self, chunks: Iterable[bytes]) -> None:
        parser, fed = self.parser, 0
        try:
            for chunk in chunks:
                rest = memoryview(chunk if fed else chunk.lstrip())
                while rest:
                    # No further than the limit, or a longer tag could end unseen within a chunk.
                    room = MAX_TAG_BYTES - (fed - max(parser.CurrentByteIndex, 0))
                    if room <= 0:
                        raise InputError("a tag is longer than the limit of 4 MiB")
                    piece, rest = rest[:room], rest[room:]
                    parser.Parse(piece, False)
                    fed += len(piece)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = f"the XML is broken or cut short: {expat.ErrorString(error.code)}"
            raise InputError(f"line {error.lineno}: {cause}") from None
        except InputError as error:
            raise InputError(f"line {parser.CurrentLineNumber}: {error}") from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, tags = tag.rpartition(":")[2], self.open_tags
        parent = tags[-1] if tags else None
        tags.append(tag)
        if len(tags) > MAX_NESTING:
            raise InputError(f"elements are nested deeper than the limit of {MAX_NESTING}")
        self.start(tag, parent, attributes)

    def _end(self, _: str) -> None:
        tags = self.open_tags
        self.end(tags.pop(), tags[-1] if tags else None)

    @staticmethod
    def _refuse_entity(*_: object) -> None:
        raise InputError("XML entities other than the standard ones are not allowed")
