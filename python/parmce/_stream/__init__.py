"""Changing graphs. Rows go into a `Stream`, and its batches leave as lines or as tuples.

`parmce incremental`, `parmce.changes` and `DynamicCliques` are all thin users of it.
"""
