"""One writer a format. A writer knows nothing of mechanisms."""
