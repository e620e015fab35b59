"""Plane geometry and the recorder of steps. Knows nothing of paper or mechanisms."""
