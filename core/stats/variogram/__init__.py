"""Variograms: the model that kriging and simulation share, its measurement and its fitting."""
