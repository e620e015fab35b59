"""Steering gears: Ackermann's and Davis's."""
