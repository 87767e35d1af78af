"""Domains and surfaces, from polygons, meshes, block tables and rasters."""
