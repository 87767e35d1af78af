"""Ensembles and other rasters, in GeoTIFF and NetCDF."""
