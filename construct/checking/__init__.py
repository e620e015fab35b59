"""Judging hand-drawn answers: pencil tolerances, classic slips, photos and classes."""
