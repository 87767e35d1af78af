"""High-order sequential simulation, on points and on blocks.

It follows Machuca-Mory and Dimitrakopoulos (2013), and de Carvalho et al. (2019) for blocks.

`training` turns an image into normal scores, and `correction` gives it the two-point
statistics of the samples, whose own replicates `sample_pairs` finds. `layers` lays the image out
at both supports. `simulator` walks the path, `nodes` follows the papers' steps at each node,
`templates` kriges its neighbours, `replicates` scans as hard as `effort` says, and `basis` holds
the orthogonal series. `tally` leads a realization to the target that `steering` sets, `spread`
keeps its roughness, and `copies` measures what was pasted.
"""
