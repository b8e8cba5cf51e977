"""A sparse matrix from SciPy's `save_npz`."""

from __future__ import annotations

import re

from parmce._read.content import Content, Reading
from parmce._read.formats import THRESHOLD, Format
from parmce._read.options import InputOptions


def _is_npz(head: bytes) -> bool:
    name = head[30 : 30 + int.from_bytes(head[26:28], "little")]
    return head.startswith(b"PK\x03\x04") and re.fullmatch(rb"[^/]*\.npy", name) is not None


def _read(content: Content, options: InputOptions) -> Reading:
    from parmce._read.formats.npz_matrix import read_npz

    return read_npz(content.file, options)


FORMAT = Format(_read, options=THRESHOLD, seeks=True, needs="scipy", magic=_is_npz)
