"""Turns the bytes of a file into valid UTF-8."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

from parmce._errors import InputError
from parmce._read import unsupported
from parmce._read.options import is_text_encoding

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]
_XML_ENCODING = rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)"""
_ADVICE = "name the file's encoding with `encoding`, such as cp1252, cp1251, gbk or shift_jis"
_NOT_TEXT = (
    "this is not a text file: it holds a NUL byte; if it is UTF-16, give `encoding='utf-16'`"
)


def decode(
    head: bytes, rest: Iterable[bytes], encoding: str | None, verbatim: bool = False
) -> Iterator[bytes]:
    """Yield `head` and `rest` as UTF-8. Before a fault is raised, all that precedes it is yielded.

    The text is UTF-8 unless it declares, or `encoding` names, another. With `verbatim`, it is
    UTF-8 and may hold any character.
    """
    marked = next(((mark, name) for mark, name in _MARKS if head.startswith(mark)), None)
    if marked:
        head, encoding = head[len(marked[0]) :], marked[1]
    elif verbatim:
        encoding = "utf-8"
    elif encoding is None:
        unsupported.refuse_binary(head)
        encoding = _declared_encoding(head) or "utf-8"
    elif (name := codecs.lookup(encoding).name) in ("utf-16", "utf-32"):
        encoding = name + ("-be" if head.startswith(b"\0") else "-le")  # There is no mark to say.
    codec, tidier = codecs.lookup(encoding), _Tidier()
    decoder = codec.incrementaldecoder()

    def convert(chunk: bytes, last: bool = False) -> Iterator[bytes]:
        text, fault, state = chunk, None, decoder.getstate()
        if codec.name != "utf-8" or state[0] or not chunk.isascii():  # Or else it needs no copy.
            try:
                text = decoder.decode(chunk, last).encode()
            except UnicodeError as error:
                text = _text_before(error, decoder, state, chunk)
                fault = f"the text is not valid {codec.name.upper()}; {_ADVICE}"
        if not verbatim:
            if b"\0" in text:
                text, fault = text[: text.index(b"\0")], _NOT_TEXT
            text = tidier.tidy(text)
        if text:
            yield text
        if fault:
            raise InputError(fault)

    yield from convert(head)
    for chunk in rest:
        yield from convert(chunk)
    yield from convert(b"", last=True)


def _text_before(
    error: UnicodeError, decoder: codecs.IncrementalDecoder, state: tuple[bytes, int], chunk: bytes
) -> bytes:
    """So that a message can name the line. `state` is the decoder's before the chunk."""
    if not isinstance(error, UnicodeDecodeError):
        return b""
    data = state[0] + chunk
    decoder.setstate((b"", state[1]))
    decoder.errors = "replace"
    good = data[: max(0, len(data) - len(error.object) + error.start)]
    return decoder.decode(good).encode(errors="replace") if good else b""


def _declared_encoding(head: bytes) -> str | None:
    declared = re.match(_XML_ENCODING, head) if b"<?xml" in head[:100] else None
    if declared is None:
        return None
    name = declared[1].decode()
    if not is_text_encoding(name):
        raise InputError(f"the declared encoding {name} is unknown; {_ADVICE}")
    # The declaration could be read, so one of a wide encoding is a leftover.
    return name if "<?xml".encode(name).endswith(b"<?xml") else None


class _Tidier:
    """Drops the marks that joined files leave at the start of a line: a BOM, or DOS's Ctrl-Z."""

    def __init__(self) -> None:
        self._previous = b"\n"

    def tidy(self, text: bytes) -> bytes:
        if b"\x1a" in text or b"\xef" in text:
            marks = rb"(?<=[\r\n])(?:\x1a|\xef\xbb\xbf)+|\x1a\Z"
            text = re.sub(marks, b"", self._previous + text)[1:]
        self._previous = text[-1:] or self._previous
        return text
