"""Eurocode 3: EN 1993-1-8:2005, with the cross-sections of part 1-1."""
