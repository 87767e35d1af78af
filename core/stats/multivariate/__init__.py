"""Several variables at once: their joint moments, their gaps, and ways to independent factors."""
