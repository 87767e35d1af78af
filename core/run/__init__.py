"""Running a fitted method: threads, Dask, memory, resuming and cross-validation."""
