"""Riveted seams, splices and groups."""
