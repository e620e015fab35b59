"""Cams: laws of motion, the analytic profile and the layouts."""
