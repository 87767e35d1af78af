"""Hierarchical Gaussian cosimulation under inequality constraints.

`hierarchy` says which variable bounds which, `scales` turns values into scores, and `simulator`
draws the scores along a path and keeps them within the lines.
"""
