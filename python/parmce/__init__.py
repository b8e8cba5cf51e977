"""Exact, parallel maximal clique enumeration for static and changing graphs."""
