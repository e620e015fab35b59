"""Graphical constructions."""
