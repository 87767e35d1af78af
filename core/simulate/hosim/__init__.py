"""High-order sequential simulation, on points and on blocks.

It follows Machuca-Mory and Dimitrakopoulos (2013), and de Carvalho et al. (2019) for blocks.

`training` turns an image into normal scores at both supports, and `correction` gives it the
two-point statistics of the samples, among which `sample_pairs` finds replicates. `ground` holds all
that for a zone, and `basis` has the orthonormal functions. There are two estimators:

- `series` is the papers' own, and `series_simulator` walks its path.
- `simulator` draws from the closest replicates, by the steps in `nodes`: `templates` kriges the
  neighbours, `replicates` scans as hard as `effort` says, `steering` leads a realization to its
  histogram, and `spread` keeps its roughness.
"""
