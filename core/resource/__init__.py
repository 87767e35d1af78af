"""What is computed from an ensemble: tonnes and metal, classes, blocks and maps."""
