"""Thresholds on weights that are already numbers, by the rules of cpp/io/weights.hpp."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parmce._errors import InputError
from parmce._read.options import InputOptions


def kept_weights(weights: NDArray[Any], options: InputOptions) -> tuple[NDArray[np.bool_], int]:
    """Return which pass, and how many are missing."""
    if weights.dtype.kind == "c" and options.weighs and not options.absolute:
        raise InputError("the weights are complex, so a threshold needs --absolute")
    if weights.dtype.kind not in "fc":
        weights = weights.astype(np.float64)
    if options.absolute:
        weights = np.abs(weights)
    kept = ~np.isnan(weights)
    missing = kept.size - int(np.count_nonzero(kept))
    # The bounds are rounded like the weights, so that a float32 of 0.9 is not below 0.9.
    with np.errstate(over="ignore"):
        if options.min_weight is not None:
            kept &= weights >= weights.dtype.type(options.min_weight)
        if options.max_weight is not None:
            kept &= weights <= weights.dtype.type(options.max_weight)
    return kept, missing


def kept_entries(entries: NDArray[Any], options: InputOptions) -> tuple[NDArray[np.bool_], int]:
    """The same for those of a matrix, where a zero is a weight only among distances."""
    kept, missing = kept_weights(entries, options)
    return kept if options.max_weight is not None else kept & (entries != 0), missing
