"""Gear pairs and gear trains."""
