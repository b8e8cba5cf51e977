"""Character references, with which GML and Pajek write what is not plain ASCII."""

from __future__ import annotations

import re


def unescape(text: str) -> str:
    """Unlike `html.unescape`, it wants the semicolon, and drops or remaps no character."""
    from html.entities import html5

    def character(reference: re.Match[str]) -> str:
        decimal, hexadecimal, name = reference.groups()
        if name:
            return html5.get(name, reference[0])
        code = int(decimal) if decimal else int(hexadecimal, 16)
        return chr(code) if 0 < code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else reference[0]

    return re.sub(r"&(?:#([0-9]{1,7});|#[xX]([0-9a-fA-F]{1,6});|(\w+;))", character, text)
