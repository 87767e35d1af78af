"""Models of rock bodies: massive ones by signed distances, and thin ones by two walls."""
