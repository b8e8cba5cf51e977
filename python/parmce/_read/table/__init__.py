"""Describes a table from its first rows and the options, or stops.

What is declared wins: an option, or a header of known names. Otherwise the rows must confirm the
ordinary reading, and no second one. docs/input-formats.md states the rules.
"""
