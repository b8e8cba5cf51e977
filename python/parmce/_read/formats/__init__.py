"""A module for each format that is no table, with its `read`, and what they share."""
