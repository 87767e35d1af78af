"""Drillholes on arrays: their paths, their intervals and their composites."""
