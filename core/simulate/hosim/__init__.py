"""High-order sequential simulation (Machuca-Mory and Dimitrakopoulos 2013).

`simulator` prepares a run, `nodes` follows the paper's steps at each node, `replicates`
scans the training image, and `basis` holds the orthogonal series.
"""
