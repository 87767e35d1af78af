"""Sequential simulation by kriging: what Gaussian and indicator simulation share.

`path` lays out the multigrid path, `neighbours` searches along it, and `steps` holds the
kriging weights of its nodes. `gaussian` and `indicator` draw the values.
"""
