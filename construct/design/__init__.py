"""Synthesis of four-bars, and the power screw."""
