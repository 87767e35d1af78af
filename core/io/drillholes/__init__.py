"""Drillhole tables in; composites, traces and findings out."""
