"""Hooke's joint, single and double."""
