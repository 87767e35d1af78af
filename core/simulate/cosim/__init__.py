"""Hierarchical Gaussian cosimulation under inequality constraints.

`hierarchy` says which variable bounds which, and `steps` holds the cokriging weights along a
path. `simulator` draws the scores, `truncation` redraws those beyond a line, and `scales` turns
scores into values.
"""
