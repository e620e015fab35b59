"""Planar linkages: one general model, its analytic solver and its constructions."""
