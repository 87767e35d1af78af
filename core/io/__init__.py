"""Reading and writing files. All rasterio, netCDF4, geopandas and pyproj code is here."""
