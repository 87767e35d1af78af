"""Solids, surfaces and block models, on arrays."""
