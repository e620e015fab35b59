"""Forces in a linkage: free bodies, force polygons, inertia, virtual work and the engine."""
