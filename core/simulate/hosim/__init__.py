"""High-order sequential simulation, on points and on blocks.

It follows Machuca-Mory and Dimitrakopoulos (2013), and de Carvalho et al. (2019) for blocks.

`training` turns an image into normal scores at both supports, and `correction` gives it the
two-point statistics of the samples, among which `sample_pairs` finds replicates. `simulator` walks
the path, and `nodes` follows the papers' steps at each node: `templates` kriges its neighbours,
`replicates` scans as hard as `effort` says, and `basis` holds the orthogonal series. `steering`
leads a realization to its histogram, and `spread` keeps its roughness.
"""
