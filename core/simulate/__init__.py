"""Simulation methods on arrays, and the runner that they share."""
