"""Bolted and welded connections under the steel codes."""
