"""Ready figures for lecture notes. Each is one view, named "figure"."""
