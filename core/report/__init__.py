"""Plots, and the HTML reports of `study` and `validate`."""
