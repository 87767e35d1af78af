"""Statistics on arrays: declustering, histograms, ranks and anisotropy."""
