"""A vertex weight as an exact fraction."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction

from parmce._errors import InputError

# A longer number could only pass the limit, and would take long to refuse.
_DECIMAL = re.compile(r"[-+]?(\d{1,400}\.?\d{0,400}|\.\d{1,400})([eE][-+]?\d{1,3})?", re.ASCII)
_FRACTION = re.compile(r"\d{1,400}/[1-9]\d{0,400}", re.ASCII)


def parse_weight(text: str) -> tuple[int, int]:
    """A numerator and a denominator, which may have common factors."""
    whole, _, fraction = text.partition(".")
    if (digits := whole + fraction).isdigit() and text.isascii() and len(text) < 40:
        return int(digits), 10 ** len(fraction)
    text = text.strip()
    if _FRACTION.fullmatch(text):
        return Fraction(text).as_integer_ratio()
    if _DECIMAL.fullmatch(text) and (number := Decimal(text)) >= 0:
        return number.as_integer_ratio()
    raise InputError(f"a weight must be a number of zero or more, not {text[:60]!r}")
