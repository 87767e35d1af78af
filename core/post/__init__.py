"""What is computed from an ensemble."""
