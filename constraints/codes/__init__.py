"""The rules of each code."""
