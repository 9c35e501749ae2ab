"""Fillet and butt welds."""
