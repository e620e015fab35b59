"""Graphical differentiation of a displacement curve, by rays from a pole."""
