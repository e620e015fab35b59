"""From a construction in real units to pages of primitives in paper millimetres."""
