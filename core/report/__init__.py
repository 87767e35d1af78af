"""All plotting."""
