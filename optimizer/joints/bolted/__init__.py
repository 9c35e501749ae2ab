"""Bolts, alone and in groups."""
